apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: signalbox
spec:
  scaleTargetRef:
    name: signalbox
  minReplicaCount: 2
  # The partition count. Any further replica would have nothing to do.
  maxReplicaCount: 12
  # While KEDA cannot read the lag.
  fallback: { failureThreshold: 3, replicas: 3 }
  advanced:
    horizontalPodAutoscalerConfig:
      # Each change moves partitions, which pauses their signals and so adds lag of its own.
      behavior:
        scaleUp:
          stabilizationWindowSeconds: 30
          policies: [{ type: Pods, value: 2, periodSeconds: 60 }]
        scaleDown: { stabilizationWindowSeconds: 1800 }
  # A threshold is the lag for each replica, so a third comes at a little over twice it.
  triggers:
    - type: kafka
      authenticationRef: { name: signalbox-kafka }
      metadata:
        bootstrapServers: set-by-kustomization
        consumerGroup: signalbox
        topic: market.events
        lagThreshold: "4000"
        offsetResetPolicy: earliest
        # KEDA speaks the protocol of Kafka 1.0 by default, parts of which Kafka 4 has dropped.
        version: 2.8.0
    - type: kafka
      authenticationRef: { name: signalbox-kafka }
      metadata:
        bootstrapServers: set-by-kustomization
        consumerGroup: signalbox
        topic: rail.events
        lagThreshold: "2000"
        offsetResetPolicy: earliest
        version: 2.8.0
    - type: kafka
      authenticationRef: { name: signalbox-kafka }
      metadata:
        bootstrapServers: set-by-kustomization
        consumerGroup: signalbox
        topic: daily.events
        lagThreshold: "20000"
        offsetResetPolicy: earliest
        version: 2.8.0
    - type: kafka
      authenticationRef: { name: signalbox-kafka }
      metadata:
        bootstrapServers: set-by-kustomization
        consumerGroup: signalbox
        topic: listings.events
        lagThreshold: "2000"
        offsetResetPolicy: earliest
        version: 2.8.0
---
# KEDA has its own spelling: sasl is none, plaintext, scram_sha256 or scram_sha512, and tls is enable or disable.
apiVersion: keda.sh/v1alpha1
kind: TriggerAuthentication
metadata:
  name: signalbox-kafka
spec:
  secretTargetRef:
    - { parameter: sasl, name: signalbox-kafka-login, key: sasl }
    - { parameter: tls, name: signalbox-kafka-login, key: tls }
    - { parameter: username, name: signalbox-kafka-login, key: username }
    - { parameter: password, name: signalbox-kafka-login, key: password }
    - { parameter: ca, name: signalbox-kafka-login, key: ca.crt }
