# See docs/commands.md. The group and the partitions must agree with scaling.yaml.
group: signalbox
partitions: 12

# For a secured cluster, with the Secret signalbox-kafka-login. See docs/security.md.
# kafkaSasl: scram-sha-512
# kafkaUsername: signalbox
# kafkaPasswordFile: /etc/secrets/kafka/password
# kafkaCa: /etc/secrets/kafka/ca.crt
