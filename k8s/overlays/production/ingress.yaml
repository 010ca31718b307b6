# The page and /v1. The network policy admits a controller in the namespace ingress-nginx.
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: signalbox
  annotations:
    # A signal stream must be passed on as it comes, and stay open.
    nginx.ingress.kubernetes.io/proxy-buffering: "off"
    nginx.ingress.kubernetes.io/proxy-read-timeout: "3600"
    nginx.ingress.kubernetes.io/proxy-http-version: "1.1"
    # The service has its own limits, and a model is larger than nginx's.
    nginx.ingress.kubernetes.io/proxy-body-size: "0"
    # A browser's stream has its token in the query, which would be logged.
    nginx.ingress.kubernetes.io/enable-access-log: "false"
spec:
  ingressClassName: nginx
  tls:
    - hosts: [signalbox.example.com]
      secretName: signalbox-tls
  rules:
    - host: signalbox.example.com
      http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service: { name: signalbox, port: { name: http } }
          - path: /metrics
            pathType: Prefix
            backend:
              service: { name: signalbox-nowhere, port: { name: http } }
---
# Metrics need no token and show positions, so the Ingress sends their path to this Service, which has no pods.
apiVersion: v1
kind: Service
metadata:
  name: signalbox-nowhere
spec:
  ports:
    - { name: http, port: 8080 }
