# sh deploy/make-secrets.sh
# docker compose --file deploy/compose.yaml up --build
# Grafana is then at http://127.0.0.1:3000. Every port is on loopback.
name: signalbox

x-signalbox: &signalbox
  build:
    context: ..
    dockerfile: deploy/Dockerfile
  restart: unless-stopped
  init: true
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  environment: &environment
    SIGNALBOX_CONFIG: /etc/signalbox/signalbox.yaml
    SIGNALBOX_BROKERS: kafka:19092
    SIGNALBOX_REDIS: redis://redis:6379
  volumes:
    - ./signalbox.yaml:/etc/signalbox/signalbox.yaml:ro

# Prometheus expects such a container from its first start, by its hostname, which must be the service's name.
x-expected: &expected
  <<: *signalbox
  entrypoint: [sh, /etc/signalbox/expect-container.sh, /expected, node, /app/dist/cli/main.js]
  volumes:
    - ./signalbox.yaml:/etc/signalbox/signalbox.yaml:ro
    - ./expect-container.sh:/etc/signalbox/expect-container.sh:ro
    - expected:/expected

x-feed: &feed
  <<: *expected
  environment:
    <<: *environment
    SIGNALBOX_METRICS_PORT: "8080"
  # Prometheus finds every feed by this one name.
  networks:
    default: { aliases: [feeds] }
  depends_on:
    signalbox: { condition: service_healthy }

x-forwarder: &forwarder
  <<: *expected
  environment:
    <<: *environment
    SIGNALBOX_TO_FILE: /run/secrets/postgres-url
    SIGNALBOX_METRICS_PORT: "8080"
  secrets: [postgres-url]
  # Prometheus finds every forwarder by this one name.
  networks:
    default: { aliases: [forwarders] }
  depends_on:
    signalbox: { condition: service_healthy }
    postgres: { condition: service_healthy }

services:
  kafka:
    image: apache/kafka:4.3.1
    restart: unless-stopped
    ports: ["127.0.0.1:9092:9092"]
    environment:
      CLUSTER_ID: c2lnbmFsYm94LWxvY2FsIQ
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: HOST://:9092,STACK://:19092,CONTROLLER://:29093
      KAFKA_ADVERTISED_LISTENERS: HOST://127.0.0.1:9092,STACK://kafka:19092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: HOST:PLAINTEXT,STACK:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: STACK
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:29093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: "0"
      # A topic that a client made by accident would have one partition and finite retention.
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      # A year, so that a stack left off for a week still finds its offsets.
      KAFKA_OFFSETS_RETENTION_MINUTES: "525600"
      KAFKA_LOG_DIRS: /var/lib/kafka/data
    volumes: ["kafka:/var/lib/kafka/data"]
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, "kafka:19092", --list]
      interval: 15s
      timeout: 15s
      start_period: 2m

  redis:
    image: redis:8.2.9
    restart: unless-stopped
    # An evicted snapshot would cost a replay of the whole log.
    command: [redis-server, --appendonly, "yes", --maxmemory-policy, noeviction]
    volumes: ["redis:/data"]
    healthcheck:
      test: [CMD, redis-cli, -e, ping]
      interval: 5s

  postgres:
    image: postgres:17.6-bookworm
    restart: unless-stopped
    environment:
      POSTGRES_DB: signalbox
      POSTGRES_USER: signalbox
      POSTGRES_PASSWORD_FILE: /run/secrets/postgres-password
    env_file: [secrets/postgres-reader.env]
    secrets: [postgres-password]
    volumes:
      - ./postgres:/docker-entrypoint-initdb.d:ro
      - postgres:/var/lib/postgresql/data
    # Over TCP, which the server does not offer until it has made its roles.
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, signalbox]
      interval: 5s
      start_period: 1m

  signalbox:
    <<: *signalbox
    command: [serve, market, rail, daily, listings]
    environment:
      <<: *environment
      SIGNALBOX_TOKEN_FILE: /run/secrets/token
      SIGNALBOX_READ_TOKEN_FILE: /run/secrets/read-token
    secrets: [token, read-token]
    stop_grace_period: 15s
    # A range, so that replicas can be added.
    ports: ["127.0.0.1:8080-8083:8080"]
    depends_on:
      kafka: { condition: service_healthy }
      redis: { condition: service_healthy }

  simulated-market:
    <<: *feed
    hostname: simulated-market
    # These prices have a PLANTED EDGE, so that the strategy has something to trade. Its gains say nothing of real markets.
    command: [feed, market, simulated, --follow, --minutes, "3000", --set, market.plantedEdge=-0.15]

  simulated-rail:
    <<: *feed
    hostname: simulated-rail
    command: [feed, rail, simulated, --follow, --minutes, "1440"]

  simulated-daily:
    <<: *feed
    hostname: simulated-daily
    command: [feed, daily, simulated, --follow]

  simulated-listings:
    <<: *feed
    hostname: simulated-listings
    command: [feed, listings, simulated, --follow]

  live-market:
    <<: *feed
    hostname: live-market
    profiles: [live]
    command: [feed, market, "${LIVE_MARKET:-binance:BTCUSDT,ETHUSDT}"]
    # For a provider's keys, as SIGNALBOX_API_KEY and SIGNALBOX_API_SECRET.
    env_file: [secrets/feed.env]

  forward-market:
    <<: *forwarder
    hostname: forward-market
    command: [forward, market, --from-beginning, --reader-role, grafana, --retention-days, "30"]

  forward-rail:
    <<: *forwarder
    hostname: forward-rail
    command: [forward, rail, --from-beginning, --reader-role, grafana, --retention-days, "30"]

  forward-daily:
    <<: *forwarder
    hostname: forward-daily
    command: [forward, daily, --from-beginning, --reader-role, grafana]

  forward-listings:
    <<: *forwarder
    hostname: forward-listings
    command: [forward, listings, --from-beginning, --reader-role, grafana]

  chat:
    <<: *forwarder
    hostname: chat
    profiles: [chat]
    command:
      - forward
      - market
      - --changes=position
      - "--template={symbol}: {action} at {close}, to a position of {position:2}"
      - --group=signalbox-forward-chat
      - --data-dir=/data
    environment:
      <<: *environment
      SIGNALBOX_TO_FILE: /run/secrets/chat-url
      SIGNALBOX_METRICS_PORT: "8080"
    secrets: [chat-url]
    volumes:
      - ./signalbox.yaml:/etc/signalbox/signalbox.yaml:ro
      - ./expect-container.sh:/etc/signalbox/expect-container.sh:ro
      - expected:/expected
      - chat:/data
    depends_on:
      signalbox: { condition: service_healthy }

  alertmanager:
    image: prom/alertmanager:v0.34.1
    restart: unless-stopped
    command:
      [--config.file=/etc/alertmanager/alertmanager.yaml, --storage.path=/alertmanager, --cluster.listen-address=]
    ports: ["127.0.0.1:9093:9093"]
    secrets: [alert-url]
    volumes:
      - ./alertmanager:/etc/alertmanager:ro
      - alertmanager:/alertmanager

  prometheus:
    image: prom/prometheus:v3.13.1
    restart: unless-stopped
    command: [--config.file=/etc/prometheus/prometheus.yaml, --storage.tsdb.path=/prometheus]
    ports: ["127.0.0.1:9090:9090"]
    volumes:
      - ./prometheus:/etc/prometheus:ro
      - expected:/expected
      - prometheus:/prometheus
    healthcheck:
      test: [CMD, promtool, check, ready]
      interval: 10s

  grafana:
    image: grafana/grafana:13.1.0
    restart: unless-stopped
    ports: ["127.0.0.1:3000:3000"]
    # Anyone on this machine may look, and there is no account whose password could be guessed.
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_AUTH_ANONYMOUS_ORG_ROLE: Viewer
      GF_AUTH_BASIC_ENABLED: "false"
      GF_AUTH_DISABLE_LOGIN_FORM: "true"
      GF_SECURITY_DISABLE_INITIAL_ADMIN_CREATION: "true"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/market.json
      POSTGRES_HOST: postgres:5432
      POSTGRES_DATABASE: signalbox
      POSTGRES_READER_USER: grafana
    env_file: [secrets/postgres-reader.env]
    volumes:
      - ../grafana/provisioning/dashboards:/etc/grafana/provisioning/dashboards:ro
      - ../grafana/provisioning/datasources:/etc/grafana/provisioning/datasources:ro
      - ../grafana/dashboards:/etc/grafana/dashboards:ro
      - grafana:/var/lib/grafana
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:3000/api/health"]
      interval: 10s
      start_period: 1m
    depends_on:
      prometheus: { condition: service_healthy }
      postgres: { condition: service_healthy }

secrets:
  token: { file: secrets/token }
  read-token: { file: secrets/read-token }
  postgres-password: { file: secrets/postgres-password }
  postgres-url: { file: secrets/postgres-url }
  alert-url: { file: secrets/alert-url }
  chat-url: { file: secrets/chat-url }

volumes:
  # In memory, so that nothing is expected any more once the whole stack has stopped.
  expected:
    driver_opts: { type: tmpfs, device: tmpfs, o: "size=1m,mode=0777" }
  postgres:
  chat:
  alertmanager:
  kafka:
  redis:
  prometheus:
  grafana:
