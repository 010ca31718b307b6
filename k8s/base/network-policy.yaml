apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: signalbox
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: signalbox
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector: {}
        - namespaceSelector:
            matchLabels:
              kubernetes.io/metadata.name: monitoring
      ports:
        - { port: http }
  # By port alone, since Kafka and Redis may be outside the cluster.
  egress:
    - ports:
        - { port: 53, protocol: UDP }
        - { port: 53, protocol: TCP }
        - { port: 9092, endPort: 9096, protocol: TCP }
        - { port: 6379, endPort: 6380, protocol: TCP }
        - { port: 26379, protocol: TCP }
