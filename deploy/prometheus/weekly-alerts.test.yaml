# Cases that span a week, which are evaluated hourly to keep them quick.
rule_files:
  - alerts.yaml
evaluation_interval: 1h
tests:
  - name: a replica has forgotten the hours that it learned, and the feed stops at last week's close
    interval: 1h
    input_series:
      - series: 'signalbox_market_open{job="signalbox",instance="a",pipeline="market",partition="0",hours="learned"}'
        values: 1x7 0x159 1x12
      - series: 'signalbox_market_bar_overdue_seconds{job="signalbox",instance="a",pipeline="market",partition="0",hours="learned"}'
        values: 0x175 3600+3600x4
    alert_rule_test:
      - { eval_time: 178h, alertname: SignalboxFeedSilent, exp_alerts: [] }

  - name: the same feed stops five hours before last week's close
    interval: 1h
    input_series:
      - series: 'signalbox_market_open{job="signalbox",instance="a",pipeline="market",partition="0",hours="learned"}'
        values: 1x7 0x159 1x12
      - series: 'signalbox_market_bar_overdue_seconds{job="signalbox",instance="a",pipeline="market",partition="0",hours="learned"}'
        values: 0x170 3600+3600x8
    alert_rule_test:
      - eval_time: 173h
        alertname: SignalboxFeedSilent
        exp_alerts:
          - exp_labels: { severity: critical, job: signalbox, pipeline: market, hours: learned }
            exp_annotations:
              summary: No bars or train reports are coming, at a time when they should.
              runbook: docs/runbook.md#signalboxfeedsilent
