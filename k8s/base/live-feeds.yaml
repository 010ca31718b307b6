# client-pod.yaml has the rest of each pod.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: signalbox-feed-market
  labels: &labels
    app.kubernetes.io/name: signalbox-feed
    app.kubernetes.io/instance: feed-market
spec:
  # An overlay switches it on. Two at once would send everything twice.
  replicas: 0
  strategy: { type: Recreate }
  selector:
    matchLabels: *labels
  template:
    metadata:
      labels: *labels
    spec:
      containers:
        - name: signalbox
          args: [feed, market, "binance:BTCUSDT,ETHUSDT"]
          # For a provider's keys, as SIGNALBOX_API_KEY, SIGNALBOX_API_SECRET or SIGNALBOX_HEADER.
          envFrom:
            - secretRef: { name: signalbox-feed-market, optional: true }
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: signalbox-feed-rail
  labels: &labels
    app.kubernetes.io/name: signalbox-feed
    app.kubernetes.io/instance: feed-rail
spec:
  # An overlay switches it on. Two at once would send everything twice.
  replicas: 0
  strategy: { type: Recreate }
  selector:
    matchLabels: *labels
  template:
    metadata:
      labels: *labels
    spec:
      containers:
        - name: signalbox
          args: [feed, rail, "https://agency.example/estimated-timetable", --network, metro]
          # For a provider's keys, as SIGNALBOX_API_KEY, SIGNALBOX_API_SECRET or SIGNALBOX_HEADER.
          envFrom:
            - secretRef: { name: signalbox-feed-rail, optional: true }
---
# For Prometheus alone, which names the job after it.
apiVersion: v1
kind: Service
metadata:
  name: signalbox-feed
  labels:
    app.kubernetes.io/name: signalbox-feed
spec:
  clusterIP: None
  selector:
    app.kubernetes.io/name: signalbox-feed
  ports:
    - { name: http, port: 8080, targetPort: http }
