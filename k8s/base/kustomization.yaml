apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - deployment.yaml
  - service.yaml
  - disruption-budget.yaml
  - network-policy.yaml
  - forwarders.yaml
  - chat.yaml
  - live-feeds.yaml
  - rebuild.yaml
patches:
  - path: client-pod.yaml
    target: { name: "signalbox-(forward-.*|feed-.*|chat)" }
  - path: database-target.yaml
    target: { kind: Deployment, name: "signalbox-forward-.*" }
configMapGenerator:
  - name: signalbox-settings
    files: [signalbox.yaml]
