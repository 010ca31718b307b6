apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: signalbox
spec:
  podSelector:
    matchExpressions:
      - { key: app.kubernetes.io/name, operator: In, values: [signalbox, signalbox-rebuild] }
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector: {}
        - namespaceSelector:
            matchLabels:
              kubernetes.io/metadata.name: monitoring
        - namespaceSelector:
            matchLabels:
              kubernetes.io/metadata.name: ingress-nginx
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
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: signalbox-forwarders-and-feeds
spec:
  podSelector:
    matchExpressions:
      - { key: app.kubernetes.io/name, operator: In, values: [signalbox-forward, signalbox-feed] }
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels:
              kubernetes.io/metadata.name: monitoring
      ports:
        - { port: http }
  egress:
    - ports:
        - { port: 53, protocol: UDP }
        - { port: 53, protocol: TCP }
        - { port: 9092, endPort: 9096, protocol: TCP }
        - { port: 5432, protocol: TCP }
        # Webhooks and providers. Binance streams on 9443.
        - { port: 443, protocol: TCP }
        - { port: 9443, protocol: TCP }
