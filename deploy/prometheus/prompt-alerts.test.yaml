# The alerts that must come within five minutes. Each fault begins at 5m, and Alertmanager may take half a minute.
rule_files:
  - alerts.yaml
evaluation_interval: 15s
tests:
  - name: Kafka misses one scrape, and later dies
    interval: 15s
    input_series:
      - series: 'signalbox_dependency_up{job="signalbox",dependency="kafka"}'
        values: 1x7 0 1x12 0x20
    alert_rule_test:
      - { eval_time: 3m, alertname: SignalboxKafkaDown, exp_alerts: [] }
      - eval_time: 9m30s
        alertname: SignalboxKafkaDown
        exp_alerts:
          - exp_labels: { severity: critical, job: signalbox }
            exp_annotations: &SignalboxKafkaDown
              summary: Kafka does not answer, so there are no signals.
              runbook: docs/runbook.md#signalboxkafkadown

  - name: Redis misses one scrape, and later dies
    interval: 15s
    input_series:
      - series: 'signalbox_dependency_up{job="signalbox",dependency="redis"}'
        values: 1x7 0 1x12 0x20
    alert_rule_test:
      - { eval_time: 3m, alertname: SignalboxRedisDown, exp_alerts: [] }
      - eval_time: 9m30s
        alertname: SignalboxRedisDown
        exp_alerts:
          - exp_labels: { severity: critical, job: signalbox }
            exp_annotations: &SignalboxRedisDown
              summary: Redis does not answer, so no snapshot is written and no partition can recover.
              runbook: docs/runbook.md#signalboxredisdown

  - name: the replicas go, and a forwarder and a feed stay
    interval: 15s
    input_series:
      - series: 'up{job="signalbox"}'
        values: 1x19 stale
      - series: 'up{job="signalbox-forward"}'
        values: 1x40
      - series: 'up{job="signalbox-feed"}'
        values: 1x40
    alert_rule_test:
      - eval_time: 9m30s
        alertname: SignalboxDown
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations: &SignalboxDown
              summary: A replica of signalbox does not answer, or there is none.
              runbook: docs/runbook.md#signalboxdown

  - name: lag that is high and flat
    interval: 15s
    input_series:
      - series: 'signalbox_lag_records{job="signalbox",pipeline="market",partition="0"}'
        values: 0x19 500000x40
    alert_rule_test:
      - { eval_time: 4m, alertname: SignalboxLagHigh, exp_alerts: [] }
      - eval_time: 9m30s
        alertname: SignalboxLagHigh
        exp_alerts:
          - exp_labels: { severity: critical, job: signalbox, pipeline: market }
            exp_annotations: &SignalboxLagHigh
              summary: The pipeline is far behind its log, and is not catching up.
              runbook: docs/runbook.md#signalboxlaghigh

  - name: a backlog that drains
    interval: 15s
    input_series:
      - series: 'signalbox_lag_records{job="signalbox",pipeline="market",partition="0"}'
        values: 0x19 500000-15000x32
    alert_rule_test:
      - { eval_time: 9m30s, alertname: SignalboxLagHigh, exp_alerts: [] }

  - name: a small lag that moves, and then does not
    interval: 15s
    input_series:
      - series: 'signalbox_lag_records{job="signalbox",pipeline="market",partition="0"}'
        values: 5x40
      - series: 'signalbox_committed_offset{job="signalbox",pipeline="market",partition="0"}'
        values: 0+5x20 100x20
    alert_rule_test:
      - { eval_time: 5m, alertname: SignalboxPartitionStalled, exp_alerts: [] }
      - eval_time: 9m30s
        alertname: SignalboxPartitionStalled
        exp_alerts:
          - exp_labels: { severity: critical, job: signalbox, pipeline: market, partition: "0" }
            exp_annotations: &SignalboxPartitionStalled
              summary: A partition has records waiting and commits none, or its log is out of reach.
              runbook: docs/runbook.md#signalboxpartitionstalled

  - name: an idle partition whose lag becomes unknown
    interval: 15s
    input_series:
      - series: 'signalbox_lag_records{job="signalbox",pipeline="market",partition="0"}'
        values: 0x20 stale
      - series: 'signalbox_committed_offset{job="signalbox",pipeline="market",partition="0"}'
        values: 100x40
      - series: 'signalbox_partition_ready{job="signalbox",pipeline="market",partition="0"}'
        values: 1x40
    alert_rule_test:
      - { eval_time: 5m, alertname: SignalboxPartitionStalled, exp_alerts: [] }
      - eval_time: 9m30s
        alertname: SignalboxPartitionStalled
        exp_alerts:
          - exp_labels: { severity: critical, job: signalbox, pipeline: market, partition: "0" }
            exp_annotations: *SignalboxPartitionStalled

  - name: a market that has never closed goes silent on New Year's Day
    interval: 15s
    input_series:
      - series: 'signalbox_market_open{job="signalbox",pipeline="market",partition="0",hours="learned"}'
        values: 1x40
      - series: 'signalbox_market_bar_overdue_seconds{job="signalbox",pipeline="market",partition="0",hours="learned"}'
        values: 0x24 15+15x16
    alert_rule_test:
      - { eval_time: 5m, alertname: SignalboxFeedSilent, exp_alerts: [] }
      - eval_time: 9m30s
        alertname: SignalboxFeedSilent
        exp_alerts:
          - exp_labels: { severity: critical, job: signalbox, pipeline: market, hours: learned }
            exp_annotations: &SignalboxFeedSilent
              summary: No bars or train reports are coming, at a time when they should.
              runbook: docs/runbook.md#signalboxfeedsilent

  - name: a closed exchange does not hide a market that is always open
    interval: 15s
    input_series:
      - series: 'signalbox_market_open{job="signalbox",pipeline="market",partition="0",hours="always"}'
        values: 1x40
      - series: 'signalbox_market_bar_overdue_seconds{job="signalbox",pipeline="market",partition="0",hours="always"}'
        values: 0x24 15+15x16
      - series: 'signalbox_market_open{job="signalbox",pipeline="market",partition="0",hours="Mon-Fri 09:30-16:00"}'
        values: 0x40
      - series: 'signalbox_market_bar_overdue_seconds{job="signalbox",pipeline="market",partition="0",hours="Mon-Fri 09:30-16:00"}'
        values: 0x40
    alert_rule_test:
      - eval_time: 9m30s
        alertname: SignalboxFeedSilent
        exp_alerts:
          - exp_labels: { severity: critical, job: signalbox, pipeline: market, hours: always }
            exp_annotations: *SignalboxFeedSilent

  - name: one partition has only a delisted symbol
    interval: 15s
    input_series:
      - series: 'signalbox_market_open{job="signalbox",pipeline="market",partition="0",hours="always"}'
        values: 1x40
      - series: 'signalbox_market_bar_overdue_seconds{job="signalbox",pipeline="market",partition="0",hours="always"}'
        values: 0x40
      - series: 'signalbox_market_open{job="signalbox",pipeline="market",partition="1",hours="always"}'
        values: 1x40
      - series: 'signalbox_market_bar_overdue_seconds{job="signalbox",pipeline="market",partition="1",hours="always"}'
        values: 9000+15x40
    alert_rule_test:
      - { eval_time: 9m30s, alertname: SignalboxFeedSilent, exp_alerts: [] }

  - name: a feed that is always a quarter of an hour late
    interval: 15s
    input_series:
      - series: 'signalbox_market_open{job="signalbox",pipeline="market",partition="0",hours="always"}'
        values: 1x40
      - series: 'signalbox_market_bar_overdue_seconds{job="signalbox",pipeline="market",partition="0",hours="always"}'
        values: 840+15x3 840+15x3 840+15x3 840+15x3 840+15x3 840+15x3 840+15x3 840+15x3 840+15x3 840+15x3
    alert_rule_test:
      - { eval_time: 9m30s, alertname: SignalboxFeedSilent, exp_alerts: [] }

  - name: an open market's series vanish
    interval: 15s
    input_series:
      - series: 'signalbox_market_open{job="signalbox",pipeline="market",partition="0",hours="always"}'
        values: 1x19 stale
      - series: 'signalbox_market_bar_overdue_seconds{job="signalbox",pipeline="market",partition="0",hours="always"}'
        values: 0x19 stale
    alert_rule_test:
      - eval_time: 9m30s
        alertname: SignalboxFeedSilent
        exp_alerts:
          - exp_labels: { severity: critical, job: signalbox, pipeline: market, hours: always }
            exp_annotations: *SignalboxFeedSilent

  - name: a closed market's series vanish
    interval: 15s
    input_series:
      - series: 'signalbox_market_open{job="signalbox",pipeline="market",partition="0",hours="Mon-Fri 09:30-16:00"}'
        values: 0x19 stale
      - series: 'signalbox_market_bar_overdue_seconds{job="signalbox",pipeline="market",partition="0",hours="Mon-Fri 09:30-16:00"}'
        values: 0x19 stale
    alert_rule_test:
      - { eval_time: 9m30s, alertname: SignalboxFeedSilent, exp_alerts: [] }

  - name: a busy railway sends only clocks
    interval: 15s
    input_series:
      - series: 'signalbox_rail_last_call_timestamp_seconds{job="signalbox",pipeline="rail",network="south"}'
        values: 0+15x20 300x20
      - series: 'signalbox_rail_next_due_timestamp_seconds{job="signalbox",pipeline="rail",network="south"}'
        values: 30+15x20 330x20
      - series: 'signalbox_events_total{job="signalbox",pipeline="rail"}'
        values: 0+1x40
    alert_rule_test:
      - { eval_time: 5m, alertname: SignalboxFeedSilent, exp_alerts: [] }
      - eval_time: 9m30s
        alertname: SignalboxFeedSilent
        exp_alerts:
          - exp_labels: { severity: critical, job: signalbox, pipeline: rail, network: south }
            exp_annotations: *SignalboxFeedSilent

  - name: a quiet railway sends nothing, with trains due
    interval: 15s
    input_series:
      - series: 'signalbox_rail_last_call_timestamp_seconds{job="signalbox",pipeline="rail",network="south"}'
        values: 0x40
      - series: 'signalbox_rail_next_due_timestamp_seconds{job="signalbox",pipeline="rail",network="south"}'
        values: 300x40
      - series: 'signalbox_events_total{job="signalbox",pipeline="rail"}'
        values: 0+1x20 20x20
    alert_rule_test:
      - eval_time: 9m30s
        alertname: SignalboxFeedSilent
        exp_alerts:
          - exp_labels: { severity: critical, job: signalbox, pipeline: rail, network: south }
            exp_annotations: *SignalboxFeedSilent

  - name: a quiet railway's trains are ten minutes late
    interval: 15s
    input_series:
      - series: 'signalbox_rail_last_call_timestamp_seconds{job="signalbox",pipeline="rail",network="south"}'
        values: 0x60
      - series: 'signalbox_rail_next_due_timestamp_seconds{job="signalbox",pipeline="rail",network="south"}'
        values: 300x60
      - series: 'signalbox_events_total{job="signalbox",pipeline="rail"}'
        values: 0+1x60
    alert_rule_test:
      - { eval_time: 15m, alertname: SignalboxFeedSilent, exp_alerts: [] }

  - name: a railway's night
    interval: 15s
    input_series:
      - series: 'signalbox_rail_last_call_timestamp_seconds{job="signalbox",pipeline="rail",network="south"}'
        values: 0x120
      - series: 'signalbox_rail_next_due_timestamp_seconds{job="signalbox",pipeline="rail",network="south"}'
        values: 18000x120
      - series: 'signalbox_events_total{job="signalbox",pipeline="rail"}'
        values: 9x120
    alert_rule_test:
      - { eval_time: 30m, alertname: SignalboxFeedSilent, exp_alerts: [] }

  - name: a steady feed stops while one train is running
    interval: 15s
    input_series:
      - series: 'signalbox_rail_last_event_timestamp_seconds{job="signalbox",pipeline="rail",network="south"}'
        values: 0+15x20 300x20
      - series: 'signalbox_rail_feed_steady{job="signalbox",pipeline="rail",network="south"}'
        values: 1x40
      - series: 'signalbox_rail_running_journeys{job="signalbox",pipeline="rail",network="south"}'
        values: 1x40
    alert_rule_test:
      - { eval_time: 7m, alertname: SignalboxFeedSilent, exp_alerts: [] }
      - eval_time: 9m30s
        alertname: SignalboxFeedSilent
        exp_alerts:
          - exp_labels: { severity: critical, job: signalbox, pipeline: rail, network: south }
            exp_annotations: *SignalboxFeedSilent

  - name: it stops between trains, twenty minutes before the next two
    interval: 15s
    input_series:
      - series: 'signalbox_rail_last_event_timestamp_seconds{job="signalbox",pipeline="rail",network="south"}'
        values: 0+15x20 300x20
      - series: 'signalbox_rail_feed_steady{job="signalbox",pipeline="rail",network="south"}'
        values: 1x40
      - series: 'signalbox_rail_running_journeys{job="signalbox",pipeline="rail",network="south"}'
        values: 0x40
      - series: 'signalbox_rail_next_due_timestamp_seconds{job="signalbox",pipeline="rail",network="south"}'
        values: 1500x40
    alert_rule_test:
      - eval_time: 9m30s
        alertname: SignalboxFeedSilent
        exp_alerts:
          - exp_labels: { severity: critical, job: signalbox, pipeline: rail, network: south }
            exp_annotations: *SignalboxFeedSilent

  - name: it stops at night
    interval: 15s
    input_series:
      - series: 'signalbox_rail_last_event_timestamp_seconds{job="signalbox",pipeline="rail",network="south"}'
        values: 0+15x20 300x20
      - series: 'signalbox_rail_feed_steady{job="signalbox",pipeline="rail",network="south"}'
        values: 1x40
      - series: 'signalbox_rail_running_journeys{job="signalbox",pipeline="rail",network="south"}'
        values: 0x40
      - series: 'signalbox_rail_next_due_timestamp_seconds{job="signalbox",pipeline="rail",network="south"}'
        values: 18000x40
    alert_rule_test:
      - { eval_time: 10m, alertname: SignalboxFeedSilent, exp_alerts: [] }

  - name: a steady feed's events are always five minutes old
    interval: 15s
    input_series:
      - series: 'signalbox_rail_last_event_timestamp_seconds{job="signalbox",pipeline="rail",network="south"}'
        values: -300+15x40
      - series: 'signalbox_rail_feed_steady{job="signalbox",pipeline="rail",network="south"}'
        values: 1x40
      - series: 'signalbox_rail_running_journeys{job="signalbox",pipeline="rail",network="south"}'
        values: 3x40
      - series: 'signalbox_rail_next_due_timestamp_seconds{job="signalbox",pipeline="rail",network="south"}'
        values: 1500x40
    alert_rule_test:
      - { eval_time: 10m, alertname: SignalboxFeedSilent, exp_alerts: [] }

  - name: a feed with no clocks says nothing while its one train is between stops
    interval: 15s
    input_series:
      - series: 'signalbox_rail_last_event_timestamp_seconds{job="signalbox",pipeline="rail",network="south"}'
        values: 0+15x20 300x20
      - series: 'signalbox_rail_feed_steady{job="signalbox",pipeline="rail",network="south"}'
        values: 0x40
      - series: 'signalbox_rail_running_journeys{job="signalbox",pipeline="rail",network="south"}'
        values: 1x40
      - series: 'signalbox_rail_next_due_timestamp_seconds{job="signalbox",pipeline="rail",network="south"}'
        values: 1500x40
    alert_rule_test:
      - { eval_time: 10m, alertname: SignalboxFeedSilent, exp_alerts: [] }

  - name: an exchange closes for the first time, and its feed stays connected
    interval: 15s
    input_series:
      - series: 'signalbox_market_open{job="signalbox",pipeline="market",partition="0",hours="learned"}'
        values: 1x40
      - series: 'signalbox_market_bar_overdue_seconds{job="signalbox",pipeline="market",partition="0",hours="learned"}'
        values: 0x24 15+15x16
      - series: 'signalbox_feed_connected{job="signalbox-feed",pipeline="market",source="alpaca"}'
        values: 1x40
    alert_rule_test:
      - { eval_time: 10m, alertname: SignalboxFeedSilent, exp_alerts: [] }

  - name: the same bars stop because the feed has lost its provider
    interval: 15s
    input_series:
      - series: 'signalbox_market_open{job="signalbox",pipeline="market",partition="0",hours="learned"}'
        values: 1x40
      - series: 'signalbox_market_bar_overdue_seconds{job="signalbox",pipeline="market",partition="0",hours="learned"}'
        values: 0x24 15+15x16
      - series: 'signalbox_feed_connected{job="signalbox-feed",pipeline="market",source="alpaca"}'
        values: 1x19 0x20
    alert_rule_test:
      - eval_time: 9m30s
        alertname: SignalboxFeedSilent
        exp_alerts:
          - exp_labels: { severity: critical, job: signalbox, pipeline: market, hours: learned }
            exp_annotations: *SignalboxFeedSilent

  - name: they stop because the feed has died
    interval: 15s
    input_series:
      - series: 'signalbox_market_open{job="signalbox",pipeline="market",partition="0",hours="learned"}'
        values: 1x40
      - series: 'signalbox_market_bar_overdue_seconds{job="signalbox",pipeline="market",partition="0",hours="learned"}'
        values: 0x24 15+15x16
      - series: 'signalbox_feed_connected{job="signalbox-feed",pipeline="market",source="alpaca"}'
        values: 1x19 stale
    alert_rule_test:
      - eval_time: 9m30s
        alertname: SignalboxFeedSilent
        exp_alerts:
          - exp_labels: { severity: critical, job: signalbox, pipeline: market, hours: learned }
            exp_annotations: *SignalboxFeedSilent

  - name: a connected provider stalls within given hours
    interval: 15s
    input_series:
      - series: 'signalbox_market_open{job="signalbox",pipeline="market",partition="0",hours="Mon-Fri 09:30-16:00"}'
        values: 1x40
      - series: 'signalbox_market_bar_overdue_seconds{job="signalbox",pipeline="market",partition="0",hours="Mon-Fri 09:30-16:00"}'
        values: 0x24 15+15x16
      - series: 'signalbox_feed_connected{job="signalbox-feed",pipeline="market",source="alpaca"}'
        values: 1x40
    alert_rule_test:
      - eval_time: 9m30s
        alertname: SignalboxFeedSilent
        exp_alerts:
          - exp_labels: { severity: critical, job: signalbox, pipeline: market, hours: "Mon-Fri 09:30-16:00" }
            exp_annotations: *SignalboxFeedSilent

  - name: a connected provider that never closes stalls
    interval: 15s
    input_series:
      - series: 'signalbox_market_open{job="signalbox",pipeline="market",partition="0",hours="learned"}'
        values: 1x40
      - series: 'signalbox_market_bar_overdue_seconds{job="signalbox",pipeline="market",partition="0",hours="learned"}'
        values: 0x24 15+15x16
      - series: 'signalbox_feed_connected{job="signalbox-feed",pipeline="market",source="binance"}'
        values: 1x40
    alert_rule_test:
      - eval_time: 9m30s
        alertname: SignalboxFeedSilent
        exp_alerts:
          - exp_labels: { severity: critical, job: signalbox, pipeline: market, hours: learned }
            exp_annotations: *SignalboxFeedSilent

  - name: a daily feed restarts, and later stops
    interval: 15s
    input_series:
      - series: 'up{job="expected-containers",compose_service="simulated-daily"}'
        values: 1x3 0x3 1x11 0x20
    alert_rule_test:
      - { eval_time: 2m, alertname: SignalboxContainerMissing, exp_alerts: [] }
      - eval_time: 9m30s
        alertname: SignalboxContainerMissing
        exp_alerts:
          - exp_labels: { severity: critical, compose_service: simulated-daily }
            exp_annotations: &SignalboxContainerMissing
              summary: A feed or forwarder was started, and is not running.
              runbook: docs/runbook.md#signalboxcontainermissing

  - name: a forwarder exits before its first scrape, beside a profile that was never started
    interval: 15s
    input_series:
      - series: 'up{job="signalbox"}'
        values: 1x40
      - series: 'up{job="expected-containers",compose_service="forward-rail"}'
        values: _x20 0x20
    alert_rule_test:
      - { eval_time: 4m, alertname: SignalboxContainerMissing, exp_alerts: [] }
      - eval_time: 9m30s
        alertname: SignalboxContainerMissing
        exp_alerts:
          - exp_labels: { severity: critical, compose_service: forward-rail }
            exp_annotations: *SignalboxContainerMissing
      - { eval_time: 9m30s, alertname: SignalboxDown, exp_alerts: [] }

  - name: a feed loses its provider
    interval: 15s
    input_series:
      - series: 'signalbox_feed_connected{job="signalbox-feed",pipeline="market",source="alpaca"}'
        values: 1x19 0x20
      - series: 'signalbox_market_open{job="signalbox",pipeline="market",partition="0",hours="always"}'
        values: 1x40
      - series: 'signalbox_market_bar_overdue_seconds{job="signalbox",pipeline="market",partition="0",hours="always"}'
        values: 0x40
    alert_rule_test:
      - eval_time: 9m30s
        alertname: SignalboxFeedDown
        exp_alerts:
          - exp_labels: { severity: warning, job: signalbox-feed, pipeline: market, source: alpaca }
            exp_annotations: &SignalboxFeedDown
              summary: A live feed does not answer, or has lost its provider.
              runbook: docs/runbook.md#signalboxfeeddown

  - name: it does so while the market is closed
    interval: 15s
    input_series:
      - series: 'signalbox_feed_connected{job="signalbox-feed",pipeline="market",source="alpaca"}'
        values: 1x19 0x20
      - series: 'signalbox_market_open{job="signalbox",pipeline="market",partition="0",hours="Mon-Fri 09:30-16:00"}'
        values: 0x40
      - series: 'signalbox_market_bar_overdue_seconds{job="signalbox",pipeline="market",partition="0",hours="Mon-Fri 09:30-16:00"}'
        values: 0x40
    alert_rule_test:
      - { eval_time: 9m30s, alertname: SignalboxFeedDown, exp_alerts: [] }

  - name: a forwarder retries briefly, and later stalls
    interval: 15s
    input_series:
      - series: 'signalbox_forward_stalled_seconds{job="signalbox-forward",pipeline="market",target="postgres"}'
        values: 0+15x5 0x14 15+15x20
    alert_rule_test:
      - { eval_time: 2m, alertname: SignalboxForwarderStalled, exp_alerts: [] }
      - eval_time: 9m30s
        alertname: SignalboxForwarderStalled
        exp_alerts:
          - exp_labels: { severity: critical, job: signalbox-forward, pipeline: market, target: postgres }
            exp_annotations: &SignalboxForwarderStalled
              summary: A forwarder cannot read its signals, or cannot deliver them.
              runbook: docs/runbook.md#signalboxforwarderstalled

  - name: a forwarder is replaced, and later goes
    interval: 15s
    input_series:
      - series: 'signalbox_forward_stalled_seconds{job="signalbox-forward",pipeline="market",target="postgres",instance="a"}'
        values: 0x3 stale
      - series: 'signalbox_forward_stalled_seconds{job="signalbox-forward",pipeline="market",target="postgres",instance="b"}'
        values: _x6 0x13 stale
    alert_rule_test:
      - { eval_time: 4m, alertname: SignalboxForwarderDown, exp_alerts: [] }
      - eval_time: 9m30s
        alertname: SignalboxForwarderDown
        exp_alerts:
          - exp_labels: { severity: critical, job: signalbox-forward, pipeline: market, target: postgres }
            exp_annotations: &SignalboxForwarderDown
              summary: A forwarder does not answer, or has gone.
              runbook: docs/runbook.md#signalboxforwarderdown
      - eval_time: 15m
        alertname: SignalboxForwarderDown
        exp_alerts:
          - exp_labels: { severity: critical, job: signalbox-forward, pipeline: market, target: postgres }
            exp_annotations: *SignalboxForwarderDown

  - name: a forwarder never starts
    interval: 15s
    input_series:
      - series: 'up{job="signalbox-forward"}'
        values: 0x40
    alert_rule_test:
      - eval_time: 4m
        alertname: SignalboxForwarderDown
        exp_alerts:
          - exp_labels: { severity: critical, job: signalbox-forward }
            exp_annotations: *SignalboxForwarderDown

  - name: one forwarder falls behind, and another catches up
    interval: 15s
    input_series:
      - series: 'signalbox_forward_lag_records{job="signalbox-forward",pipeline="market",target="chat"}'
        values: 2000+10x80
      - series: 'signalbox_forward_lag_records{job="signalbox-forward",pipeline="market",target="postgres"}'
        values: 90000-100x80
    alert_rule_test:
      - { eval_time: 10m, alertname: SignalboxForwarderBehind, exp_alerts: [] }
      - eval_time: 17m
        alertname: SignalboxForwarderBehind
        exp_alerts:
          - exp_labels: { severity: warning, job: signalbox-forward, pipeline: market, target: chat }
            exp_annotations:
              summary: A forwarder delivers more slowly than signals come.
              runbook: docs/runbook.md#signalboxforwarderbehind

  - name: a signal is set aside
    interval: 15s
    input_series:
      - series: 'signalbox_forward_set_aside_total{job="signalbox-forward",pipeline="market",target="postgres"}'
        values: 0x19 1x20
    alert_rule_test:
      - { eval_time: 4m, alertname: SignalboxSignalsSetAside, exp_alerts: [] }
      - eval_time: 9m30s
        alertname: SignalboxSignalsSetAside
        exp_alerts:
          - exp_labels: { severity: warning, job: signalbox-forward, pipeline: market, target: postgres }
            exp_annotations: &SignalboxSignalsSetAside
              summary: A receiver has refused signals for good, and they have been set aside.
              runbook: docs/runbook.md#signalboxsignalssetaside
