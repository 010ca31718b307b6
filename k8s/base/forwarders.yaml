# client-pod.yaml has the rest of each pod, and database-target.yaml the address of PostgreSQL.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: signalbox-forward-market
  labels: &labels
    app.kubernetes.io/name: signalbox-forward
    app.kubernetes.io/instance: forward-market
spec:
  selector:
    matchLabels: *labels
  template:
    metadata:
      labels: *labels
    spec:
      containers:
        - name: signalbox
          args: [forward, market, --from-beginning, --reader-role, grafana, --retention-days, "30"]
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: signalbox-forward-rail
  labels: &labels
    app.kubernetes.io/name: signalbox-forward
    app.kubernetes.io/instance: forward-rail
spec:
  selector:
    matchLabels: *labels
  template:
    metadata:
      labels: *labels
    spec:
      containers:
        - name: signalbox
          args: [forward, rail, --from-beginning, --reader-role, grafana, --retention-days, "30"]
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: signalbox-forward-daily
  labels: &labels
    app.kubernetes.io/name: signalbox-forward
    app.kubernetes.io/instance: forward-daily
spec:
  selector:
    matchLabels: *labels
  template:
    metadata:
      labels: *labels
    spec:
      containers:
        - name: signalbox
          args: [forward, daily, --from-beginning, --reader-role, grafana]
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: signalbox-forward-listings
  labels: &labels
    app.kubernetes.io/name: signalbox-forward
    app.kubernetes.io/instance: forward-listings
spec:
  selector:
    matchLabels: *labels
  template:
    metadata:
      labels: *labels
    spec:
      containers:
        - name: signalbox
          args: [forward, listings, --from-beginning, --reader-role, grafana]
---
# For Prometheus alone, which names the job after it.
apiVersion: v1
kind: Service
metadata:
  name: signalbox-forward
  labels:
    app.kubernetes.io/name: signalbox-forward
spec:
  clusterIP: None
  selector:
    app.kubernetes.io/name: signalbox-forward
  ports:
    - { name: http, port: 8080, targetPort: http }
