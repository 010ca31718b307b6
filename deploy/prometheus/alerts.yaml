# Each alert has an entry in docs/runbook.md. A scrape job's name must start with "signalbox". That of feeds must have
# "feed" in it, and that of forwarders "forward". The times assume a scrape every 15 seconds.
groups:
  - name: signalbox
    interval: 15s
    rules:
      # Days, in UTC, on which a market whose hours are learned is shut. One that never closes ignores them.
      # The setting market.closedDays does the same for any market.
      - record: signalbox:market_holiday
        expr: (month() == 1 and day_of_month() == 1) or (month() == 12 and day_of_month() == 25)

      - record: signalbox:events:rate15m
        expr: sum by (namespace, job, pipeline) (rate(signalbox_events_total[15m]))

      # Two replicas may report a partition while it moves, and it must count once.
      - record: signalbox:lag_records:sum
        expr: sum by (namespace, job, pipeline) (max by (namespace, job, pipeline, partition) (signalbox_lag_records))

      - record: signalbox:market_open:min
        expr: min by (namespace, job, pipeline, hours) (signalbox_market_open)

      # A feed is silent only if every partition waits for it.
      - record: signalbox:market_bar_overdue_seconds:min
        expr: min by (namespace, job, pipeline, hours) (signalbox_market_bar_overdue_seconds)

      - record: signalbox:market_quiet
        expr: (signalbox:market_bar_overdue_seconds:min > bool 30) + (1 - signalbox:market_open:min)

      - record: signalbox:rail_last_call_timestamp_seconds:max
        expr: max by (namespace, job, pipeline, network) (signalbox_rail_last_call_timestamp_seconds)

      - record: signalbox:rail_next_due_timestamp_seconds:min
        expr: min by (namespace, job, pipeline, network) (signalbox_rail_next_due_timestamp_seconds)

      - record: signalbox:rail_last_event_timestamp_seconds:max
        expr: max by (namespace, job, pipeline, network) (signalbox_rail_last_event_timestamp_seconds)

      # Alpaca's stream stays connected while its exchanges are shut. The other providers' markets never close.
      - record: signalbox:market_provider_connected
        expr: min by (namespace, pipeline) (signalbox_feed_connected{source=~"alpaca.*"}) == 1

      # A replica that cannot reach Kafka or Redis at its start exits, and so raises this alert.
      - alert: SignalboxDown
        expr: |
          up{job=~"signalbox.*", job!~".*(feed|forward).*"} == 0
          or absent(up{job=~"signalbox.*", job!~".*(feed|forward).*"})
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: A replica of signalbox does not answer, or there is none.
          runbook: docs/runbook.md#signalboxdown

      - alert: SignalboxKafkaDown
        expr: min by (namespace, job) (signalbox_dependency_up{dependency="kafka"}) == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: Kafka does not answer, so there are no signals.
          runbook: docs/runbook.md#signalboxkafkadown

      - alert: SignalboxRedisDown
        expr: min by (namespace, job) (signalbox_dependency_up{dependency="redis"}) == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: Redis does not answer, so no snapshot is written and no partition can recover.
          runbook: docs/runbook.md#signalboxredisdown

      - alert: SignalboxLagGrowing
        expr: signalbox:lag_records:sum > 1000 and deriv(signalbox:lag_records:sum[10m]) > 0
        for: 10m
        labels: { severity: critical }
        annotations:
          summary: The pipeline is falling further behind its log.
          runbook: docs/runbook.md#signalboxlaggrowing

      # A backlog that has shrunk by a fifth in two minutes will soon be gone.
      - alert: SignalboxLagHigh
        expr: |
          signalbox:lag_records:sum > 10000
          unless signalbox:lag_records:sum < 0.8 * signalbox:lag_records:sum offset 2m
        for: 3m
        labels: { severity: critical }
        annotations:
          summary: The pipeline is far behind its log, and is not catching up.
          runbook: docs/runbook.md#signalboxlaghigh

      - alert: SignalboxPartitionStalled
        expr: |
          (
            max by (namespace, job, pipeline, partition) (signalbox_lag_records) > 0
            and max by (namespace, job, pipeline, partition) (changes(signalbox_committed_offset[1m])) == 0
          )
          or (
            max by (namespace, job, pipeline, partition) (signalbox_partition_ready)
            unless max by (namespace, job, pipeline, partition) (signalbox_lag_records)
          )
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: A partition has records waiting and commits none, or its log is out of reach.
          runbook: docs/runbook.md#signalboxpartitionstalled

      # The parts, in order:
      # 1. A bar is overdue and none has come for two minutes, which lets a delayed feed pass. A replica forgets learned
      #    hours when it restarts, so a market also counts as closed if it was quiet at this time in the last two weeks.
      #    Learned hours know no first close and no holiday, so they give way to a feed whose provider is just quiet.
      # 2. The market was open, and its series have gone.
      # 3. Two trains are overdue, on a busy railway or on one that sends no other events either.
      # 4. Two trains are long overdue on a quiet railway, where they might at first just be late.
      # 5. A steady feed, such as one with clocks, has stopped, and trains are running or are due within the hour.
      # 6. Clock events free overdue journeys in time, so a railway's alert lasts until a train reports.
      - alert: SignalboxFeedSilent
        expr: |
          (
            (
              signalbox:market_bar_overdue_seconds:min > 60
              and resets(signalbox:market_bar_overdue_seconds:min[2m]) == 0
              unless (signalbox:market_quiet{hours=~"learned.*"} offset 1w > 0 unless signalbox:market_quiet offset 2w == 0)
              unless (min_over_time(signalbox:market_open:min{hours="learned"}[1w]) == 0 and on () signalbox:market_holiday)
              unless (signalbox:market_open:min{hours="learned"} and on (namespace, pipeline) signalbox:market_provider_connected)
            )
            or (
              last_over_time(signalbox:market_open:min[1h]) == 1
              unless on (namespace, job, pipeline) last_over_time(signalbox:market_open:min[2m])
            )
            or (
              time() - signalbox:rail_next_due_timestamp_seconds:min > 60
              and changes(signalbox:rail_last_call_timestamp_seconds:max[2m]) == 0
              and (
                signalbox:rail_next_due_timestamp_seconds:min - signalbox:rail_last_call_timestamp_seconds:max <= 120
                or signalbox:rail_next_due_timestamp_seconds:min
                  and on (namespace, job, pipeline) sum by (namespace, job, pipeline) (increase(signalbox_events_total[2m])) == 0
              )
            )
            or (
              time() - signalbox:rail_next_due_timestamp_seconds:min > 900
              unless changes(signalbox:rail_last_call_timestamp_seconds:max[2m]) > 0
            )
            or (
              time() - signalbox:rail_last_event_timestamp_seconds:max > 135
              and changes(signalbox:rail_last_event_timestamp_seconds:max[150s]) == 0
              and max by (namespace, job, pipeline, network) (signalbox_rail_feed_steady) == 1
              and (
                max by (namespace, job, pipeline, network) (signalbox_rail_running_journeys) > 0
                or signalbox:rail_next_due_timestamp_seconds:min - time() < 3600
              )
            )
            or (
              changes(signalbox:rail_last_call_timestamp_seconds:max[15m]) == 0
              and on (namespace, job, pipeline, network) ALERTS{alertname="SignalboxFeedSilent", alertstate="firing"}
            )
          ) unless on (namespace, job, pipeline) signalbox:lag_records:sum > 1000
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: No bars or train reports are coming, at a time when they should.
          runbook: docs/runbook.md#signalboxfeedsilent

      - alert: SignalboxFeedDown
        expr: |
          (up{job=~"signalbox.*feed.*"} == 0 or max by (namespace, job, pipeline, source) (signalbox_feed_connected) == 0)
          unless on (namespace, pipeline) max by (namespace, pipeline) (signalbox:market_open:min) == 0
        for: 3m
        labels: { severity: warning }
        annotations:
          summary: A live feed does not answer, or has lost its provider.
          runbook: docs/runbook.md#signalboxfeeddown

      - alert: SignalboxForwarderStalled
        expr: max by (namespace, job, pipeline, target) (signalbox_forward_stalled_seconds) > 60
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: A forwarder cannot read its signals, or cannot deliver them.
          runbook: docs/runbook.md#signalboxforwarderstalled

      # Service discovery forgets a container that has stopped, so its own series must be missed too.
      - alert: SignalboxForwarderDown
        expr: |
          up{job=~"signalbox.*forward.*"} == 0
          or (
            max by (namespace, job, pipeline, target) (last_over_time(signalbox_forward_stalled_seconds[1d]))
            unless max by (namespace, job, pipeline, target) (signalbox_forward_stalled_seconds)
          )
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: A forwarder does not answer, or has gone.
          runbook: docs/runbook.md#signalboxforwarderdown

      # Only Compose has this job. In Kubernetes a pod that keeps exiting is still a target, which is down.
      - alert: SignalboxContainerMissing
        expr: max by (namespace, compose_service) (up{job="expected-containers"}) == 0
        for: 90s
        labels: { severity: critical }
        annotations:
          summary: A feed or forwarder was started, and is not running.
          runbook: docs/runbook.md#signalboxcontainermissing

      - alert: SignalboxForwarderBehind
        expr: |
          sum by (namespace, job, pipeline, target) (signalbox_forward_lag_records) > 1000
          and sum by (namespace, job, pipeline, target) (deriv(signalbox_forward_lag_records[10m])) > 0
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: A forwarder delivers more slowly than signals come.
          runbook: docs/runbook.md#signalboxforwarderbehind

      - alert: SignalboxSignalsSetAside
        expr: sum by (namespace, job, pipeline, target) (increase(signalbox_forward_set_aside_total[15m])) > 0
        labels: { severity: warning }
        annotations:
          summary: A receiver has refused signals for good, and they have been set aside.
          runbook: docs/runbook.md#signalboxsignalssetaside

      # Duplicates are left out, because a feed that reconnects sends them and they do no harm.
      - alert: SignalboxRejectionsHigh
        expr: |
          sum by (namespace, job, pipeline) (rate(signalbox_rejected_total{code!="duplicate"}[5m]))
            / sum by (namespace, job, pipeline) (rate(signalbox_events_total[5m])) > 0.05
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: Over 5% of events are being rejected.
          runbook: docs/runbook.md#signalboxrejectionshigh

      - alert: SignalboxSnapshotsFailing
        expr: sum by (namespace, job, instance) (increase(signalbox_snapshots_total{result!="written"}[5m])) > 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: A replica cannot write its snapshots.
          runbook: docs/runbook.md#signalboxsnapshotsfailing

      - alert: SignalboxRecoveryLooping
        expr: |
          sum by (namespace, job, instance) (increase(signalbox_interruptions_total[5m])) > 2
          or max by (namespace, job, instance) (changes(signalbox_process_start_time_seconds[15m])) > 2
        for: 10m
        labels: { severity: critical }
        annotations:
          summary: A replica keeps starting its recovery again.
          runbook: docs/runbook.md#signalboxrecoverylooping

      - alert: SignalboxPartitionBlocked
        expr: max by (namespace, job, pipeline, partition) (signalbox_partition_blocked) > 0
        labels: { severity: critical }
        annotations:
          summary: The pipeline fails on a record, so its partition gives no signals.
          runbook: docs/runbook.md#signalboxpartitionblocked

      - alert: SignalboxKeyOnTwoPartitions
        expr: max by (namespace, job, pipeline) (signalbox_split_keys) > 0
        labels: { severity: critical }
        annotations:
          summary: A key's events are going to two partitions, so its signals are wrong.
          runbook: docs/runbook.md#signalboxkeyontwopartitions

      # The margin keeps a model that has rightly found nothing, as with most returns, from raising it.
      - alert: SignalboxModelLosing
        expr: |
          max by (namespace, job, pipeline) (
            (
              max by (namespace, job, pipeline, partition) (signalbox_market_recent_brier_score{predictor="model"})
                > 1.02 * min by (namespace, job, pipeline, partition) (signalbox_market_recent_brier_score{predictor!="model"})
              and on (namespace, job, partition) signalbox_market_recent_predictions >= 500
            )
            or signalbox_rail_following_baseline == 1
          )
        for: 1h
        labels: { severity: warning }
        annotations:
          summary: A model has been doing worse than a trivial rule for an hour.
          runbook: docs/runbook.md#signalboxmodellosing
