# Alerts go to the address in the file below, which is a secret. See docs/alerts-to-chat.md.
route:
  receiver: chat
  group_by: [alertname, namespace, pipeline]
  group_wait: 15s
  group_interval: 1m
  repeat_interval: 4h

# One cause makes one message.
inhibit_rules:
  - source_matchers: ['alertname="SignalboxKafkaDown"']
    target_matchers: ['alertname=~"Signalbox(FeedSilent|PartitionStalled|RecoveryLooping)"']
    equal: [namespace]
  - source_matchers: ['alertname="SignalboxRedisDown"']
    target_matchers: ['alertname="SignalboxSnapshotsFailing"']
    equal: [namespace]
  - source_matchers: ['alertname="SignalboxPartitionBlocked"']
    target_matchers: ['alertname="SignalboxPartitionStalled"']
    equal: [namespace, pipeline, partition]
  - source_matchers: ['alertname="SignalboxContainerMissing"', 'compose_service=~"forward-.*|chat"']
    target_matchers: ['alertname="SignalboxForwarderDown"']
    equal: [namespace]

receivers:
  # Slack's format, which Discord also takes at its webhook's address with /slack added, and so does Mattermost.
  - name: chat
    slack_configs:
      - api_url_file: /run/secrets/alert-url
        send_resolved: true
        title: "{{ .Status | toUpper }}: {{ .CommonLabels.alertname }} {{ .CommonLabels.pipeline }} {{ .CommonLabels.namespace }}"
        text: >-
          {{ range .Alerts }}{{ with .Labels.compose_service }}[{{ . }}] {{ end }}{{ end -}}
          {{ .CommonAnnotations.summary }} See {{ .CommonAnnotations.runbook }}
