# signalbox with a Kafka, a Redis and a PostgreSQL of its own, for trying things. It needs Secrets: see docs/deployment.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: signalbox-development
resources:
  - ../../base
  - namespace.yaml
  - kafka.yaml
  - redis.yaml
  - postgres.yaml
  - network-policy.yaml
configMapGenerator:
  - name: signalbox-kafka
    literals: ["brokers=kafka:9092"]
  - name: postgres-roles
    files: [reader-role.sql]
secretGenerator:
  - name: signalbox-redis
    literals: ["url=redis://redis:6379"]
