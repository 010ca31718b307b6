# signalbox on your own Kafka, Redis and PostgreSQL. It needs the Prometheus Operator, KEDA, and Secrets: see docs/deployment.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: signalbox
resources:
  - ../../base
  - namespace.yaml
  - service-monitor.yaml
  - alert-rules.yaml
  - scaling.yaml
  - ingress.yaml
replicas:
  # KEDA scales nothing until it has reached Kafka once, so this many must run without it.
  - { name: signalbox, count: 2 }
  # Set a live feed's source by a patch of its args, and then its count to 1.
  - { name: signalbox-feed-market, count: 0 }
  - { name: signalbox-feed-rail, count: 0 }
  # This needs the Secret signalbox-chat.
  - { name: signalbox-chat, count: 0 }
images:
  - name: signalbox
    newName: registry.example.com/signalbox
configMapGenerator:
  - name: signalbox-kafka
    literals: ["brokers=kafka.example.com:9092"]
  - name: signalbox-settings
    behavior: replace
    files: [signalbox.yaml]
replacements:
  - source: { kind: ConfigMap, name: signalbox-kafka, fieldPath: data.brokers }
    targets:
      - select: { kind: ScaledObject }
        fieldPaths: [spec.triggers.*.metadata.bootstrapServers]
