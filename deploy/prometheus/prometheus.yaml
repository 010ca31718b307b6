global:
  scrape_interval: 15s
  evaluation_interval: 15s
rule_files:
  - alerts.yaml
alerting:
  alertmanagers:
    - static_configs:
        - targets: ["alertmanager:9093"]
scrape_configs:
  # The name has an address for each replica, so `docker compose up --scale signalbox=3` needs no change here.
  - job_name: signalbox
    dns_sd_configs:
      - names: [signalbox]
        type: A
        port: 8080
  # Every forwarder, and every feed, has one of these names as an alias. A profile that is off adds no target.
  - job_name: signalbox-forward
    dns_sd_configs:
      - names: [forwarders]
        type: A
        port: 8080
  - job_name: signalbox-feed
    dns_sd_configs:
      - names: [feeds]
        type: A
        port: 8080
  # Each feed and forwarder leaves a file here as it starts, so it stays a target after DNS has forgotten it.
  - job_name: expected-containers
    file_sd_configs:
      - files: [/expected/*.yaml]
        refresh_interval: 30s
    # The jobs above have its metrics, so this one keeps only `up`.
    metric_relabel_configs:
      - { source_labels: [__name__], regex: .+, action: drop }
