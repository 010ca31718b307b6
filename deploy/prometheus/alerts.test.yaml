rule_files:
  - alerts.yaml
evaluation_interval: 5m
tests:
  - name: a replica that stops answering
    interval: 1m
    input_series:
      - series: 'up{job="signalbox",instance="a"}'
        values: 1x20 0x20
    alert_rule_test:
      - { eval_time: 20m, alertname: SignalboxDown, exp_alerts: [] }
      - eval_time: 35m
        alertname: SignalboxDown
        exp_alerts:
          - exp_labels: { severity: critical, job: signalbox, instance: a }
            exp_annotations: &down
              summary: A replica of signalbox does not answer, or there is none.
              runbook: docs/runbook.md#signalboxdown

  - name: no replica at all
    interval: 1m
    input_series:
      - series: 'up{job="other"}'
        values: 1x20
    alert_rule_test:
      - eval_time: 10m
        alertname: SignalboxDown
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations: *down

  - name: lag that grows, and then drains
    interval: 1m
    input_series:
      - series: 'signalbox_lag_records{job="signalbox",instance="a",pipeline="market",partition="0"}'
        values: 0+500x40 20000-300x40
    alert_rule_test:
      - eval_time: 35m
        alertname: SignalboxLagGrowing
        exp_alerts:
          - exp_labels: { severity: critical, job: signalbox, pipeline: market }
            exp_annotations: &laggrowing
              summary: The pipeline is falling further behind its log.
              runbook: docs/runbook.md#signalboxlaggrowing
      - { eval_time: 70m, alertname: SignalboxLagGrowing, exp_alerts: [] }

  - name: a moving partition counts once
    interval: 1m
    input_series:
      - series: 'signalbox_lag_records{job="signalbox",instance="a",pipeline="market",partition="0"}'
        values: 600+5x40
      - series: 'signalbox_lag_records{job="signalbox",instance="b",pipeline="market",partition="0"}'
        values: 600+5x40
    alert_rule_test:
      - { eval_time: 35m, alertname: SignalboxLagGrowing, exp_alerts: [] }

  - name: New Year's Day, on which these tests begin, for a market that closes at night
    interval: 5m
    input_series:
      - series: 'signalbox_market_open{job="signalbox",instance="a",pipeline="market",partition="0",hours="learned"}'
        values: 0x12 1x24
      - series: 'signalbox_market_bar_overdue_seconds{job="signalbox",instance="a",pipeline="market",partition="0",hours="learned"}'
        values: 0x12 300+300x24
    alert_rule_test:
      - { eval_time: 2h, alertname: SignalboxFeedSilent, exp_alerts: [] }

  - name: a railway sends only weather overnight, and still does when its trains are due after 2 hours
    interval: 1m
    input_series:
      - series: 'signalbox_events_total{job="signalbox",instance="a",pipeline="rail"}'
        values: 100+1x200
      - series: 'signalbox_rail_next_due_timestamp_seconds{job="signalbox",instance="a",pipeline="rail",partition="0",network="south"}'
        values: 7200x200
    alert_rule_test:
      - { eval_time: 110m, alertname: SignalboxFeedSilent, exp_alerts: [] }
      - eval_time: 150m
        alertname: SignalboxFeedSilent
        exp_alerts:
          - exp_labels: { severity: critical, job: signalbox, pipeline: rail, network: south }
            exp_annotations: &feedsilent
              summary: No bars or train reports are coming, at a time when they should.
              runbook: docs/runbook.md#signalboxfeedsilent

  - name: clocks free a silent railway's journeys after 7 hours, a train reports after 9, and then the railway closes
    interval: 1m
    input_series:
      - series: 'signalbox_events_total{job="signalbox",instance="a",pipeline="rail"}'
        values: 100+1x700
      - series: 'signalbox_rail_next_due_timestamp_seconds{job="signalbox",instance="a",pipeline="rail",partition="0",network="south"}'
        values: 300x420 stale
      - series: 'signalbox_rail_last_call_timestamp_seconds{job="signalbox",instance="a",pipeline="rail",partition="0",network="south"}'
        values: 0x539 32400x160
    alert_rule_test:
      - eval_time: 8h
        alertname: SignalboxFeedSilent
        exp_alerts:
          - exp_labels: { severity: critical, job: signalbox, pipeline: rail, network: south }
            exp_annotations: *feedsilent
      - { eval_time: 11h, alertname: SignalboxFeedSilent, exp_alerts: [] }

  - name: late events count, and duplicates do not
    interval: 1m
    input_series:
      - series: 'signalbox_events_total{job="signalbox",instance="a",pipeline="market"}'
        values: 0+100x80
      - series: 'signalbox_rejected_total{job="signalbox",instance="a",pipeline="market",code="duplicate"}'
        values: 0+50x80
      - series: 'signalbox_rejected_total{job="signalbox",instance="a",pipeline="market",code="late"}'
        values: 0+1x40 40+10x40
    alert_rule_test:
      - { eval_time: 35m, alertname: SignalboxRejectionsHigh, exp_alerts: [] }
      - eval_time: 75m
        alertname: SignalboxRejectionsHigh
        exp_alerts:
          - exp_labels: { severity: warning, job: signalbox, pipeline: market }
            exp_annotations: &rejectionshigh
              summary: Over 5% of events are being rejected.
              runbook: docs/runbook.md#signalboxrejectionshigh

  - name: one failed snapshot, and then many
    interval: 1m
    input_series:
      - series: 'signalbox_snapshots_total{job="signalbox",instance="a",pipeline="market",result="failed"}'
        values: 0x9 1x30 2+12x30
      - series: 'signalbox_snapshots_total{job="signalbox",instance="a",pipeline="market",result="written"}'
        values: 0+1x70
    alert_rule_test:
      - { eval_time: 20m, alertname: SignalboxSnapshotsFailing, exp_alerts: [] }
      - eval_time: 65m
        alertname: SignalboxSnapshotsFailing
        exp_alerts:
          - exp_labels: { severity: warning, job: signalbox, instance: a }
            exp_annotations: &snapshotsfailing
              summary: A replica cannot write its snapshots.
              runbook: docs/runbook.md#signalboxsnapshotsfailing

  - name: one outage, and then a loop of them
    interval: 1m
    input_series:
      - series: 'signalbox_interruptions_total{job="signalbox",instance="a",pipeline="market"}'
        values: 0x9 4x30 5+6x30
    alert_rule_test:
      - { eval_time: 20m, alertname: SignalboxRecoveryLooping, exp_alerts: [] }
      - eval_time: 65m
        alertname: SignalboxRecoveryLooping
        exp_alerts:
          - exp_labels: { severity: critical, job: signalbox, instance: a }
            exp_annotations: &recoverylooping
              summary: A replica keeps starting its recovery again.
              runbook: docs/runbook.md#signalboxrecoverylooping

  - name: one restart, and then a loop of them
    interval: 1m
    input_series:
      - series: 'signalbox_process_start_time_seconds{job="signalbox",instance="a"}'
        values: 1x9 600x30 2400+60x30
    alert_rule_test:
      - { eval_time: 20m, alertname: SignalboxRecoveryLooping, exp_alerts: [] }
      - eval_time: 65m
        alertname: SignalboxRecoveryLooping
        exp_alerts:
          - exp_labels: { severity: critical, job: signalbox, instance: a }
            exp_annotations: *recoverylooping

  - name: a record that blocks its partition until it is skipped
    interval: 1m
    input_series:
      - series: 'signalbox_partition_blocked{job="signalbox",instance="a",pipeline="market",partition="2"}'
        values: 1x10 0x10
    alert_rule_test:
      - { eval_time: 15m, alertname: SignalboxPartitionBlocked, exp_alerts: [] }
      - eval_time: 5m
        alertname: SignalboxPartitionBlocked
        exp_alerts:
          - exp_labels: { severity: critical, job: signalbox, pipeline: market, partition: "2" }
            exp_annotations:
              summary: The pipeline fails on a record, so its partition gives no signals.
              runbook: docs/runbook.md#signalboxpartitionblocked

  - name: a key that turns up on a second partition
    interval: 1m
    input_series:
      - series: 'signalbox_split_keys{job="signalbox",instance="a",pipeline="market",partition="0"}'
        values: 0x10 1x10
    alert_rule_test:
      - { eval_time: 5m, alertname: SignalboxKeyOnTwoPartitions, exp_alerts: [] }
      - eval_time: 15m
        alertname: SignalboxKeyOnTwoPartitions
        exp_alerts:
          - exp_labels: { severity: critical, job: signalbox, pipeline: market }
            exp_annotations: &keyontwopartitions
              summary: A key's events are going to two partitions, so its signals are wrong.
              runbook: docs/runbook.md#signalboxkeyontwopartitions

  - name: a market model that ties with the base rate, and then loses to it
    interval: 1m
    input_series:
      - series: 'signalbox_market_recent_brier_score{job="signalbox",instance="a",pipeline="market",partition="0",predictor="model"}'
        values: 0.251x90 0.27x90
      - series: 'signalbox_market_recent_brier_score{job="signalbox",instance="a",pipeline="market",partition="0",predictor="base-rate"}'
        values: 0.25x180
      - series: 'signalbox_market_recent_brier_score{job="signalbox",instance="a",pipeline="market",partition="0",predictor="close-in-range"}'
        values: 0.33x180
      - series: 'signalbox_market_recent_predictions{job="signalbox",instance="a",pipeline="market",partition="0"}'
        values: 1000x180
    alert_rule_test:
      - { eval_time: 85m, alertname: SignalboxModelLosing, exp_alerts: [] }
      - eval_time: 170m
        alertname: SignalboxModelLosing
        exp_alerts:
          - exp_labels: { severity: warning, job: signalbox, pipeline: market }
            exp_annotations: &modellosing
              summary: A model has been doing worse than a trivial rule for an hour.
              runbook: docs/runbook.md#signalboxmodellosing

  - name: a rail model that falls back briefly, and then for good
    interval: 1m
    input_series:
      - series: 'signalbox_rail_following_baseline{job="signalbox",instance="a",pipeline="rail",partition="0",network="south"}'
        values: 1x30 0x30 1x90
    alert_rule_test:
      - { eval_time: 30m, alertname: SignalboxModelLosing, exp_alerts: [] }
      - eval_time: 140m
        alertname: SignalboxModelLosing
        exp_alerts:
          - exp_labels: { severity: warning, job: signalbox, pipeline: rail }
            exp_annotations: *modellosing
