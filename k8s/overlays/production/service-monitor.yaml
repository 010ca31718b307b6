apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  name: signalbox
spec:
  selector:
    matchLabels:
      app.kubernetes.io/name: signalbox
  endpoints:
    - { port: http, path: /metrics, interval: 15s }
---
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  name: signalbox-forward
spec:
  selector:
    matchLabels:
      app.kubernetes.io/name: signalbox-forward
  endpoints:
    - { port: http, path: /metrics, interval: 15s }
---
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  name: signalbox-feed
spec:
  selector:
    matchLabels:
      app.kubernetes.io/name: signalbox-feed
  endpoints:
    - { port: http, path: /metrics, interval: 15s }
