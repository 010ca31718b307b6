# Never run by its schedule. It is the template for: kubectl create job rebuild --from=cronjob/signalbox-rebuild
apiVersion: batch/v1
kind: CronJob
metadata:
  name: signalbox-rebuild
spec:
  suspend: true
  schedule: "@yearly"
  jobTemplate:
    spec:
      backoffLimit: 2
      ttlSecondsAfterFinished: 86400
      template:
        metadata:
          labels:
            app.kubernetes.io/name: signalbox-rebuild
        spec:
          restartPolicy: Never
          automountServiceAccountToken: false
          enableServiceLinks: false
          securityContext:
            runAsNonRoot: true
            runAsUser: 1000
            runAsGroup: 1000
            fsGroup: 1000
            seccompProfile: { type: RuntimeDefault }
          containers:
            - name: signalbox
              image: signalbox:0.1.0
              args: [rebuild, market, rail, daily, listings]
              env:
                - { name: SIGNALBOX_CONFIG, value: /etc/signalbox/signalbox.yaml }
                - { name: SIGNALBOX_REDIS_FILE, value: /etc/secrets/redis/url }
                - name: SIGNALBOX_BROKERS
                  valueFrom:
                    configMapKeyRef: { name: signalbox-kafka, key: brokers }
              resources:
                requests: { cpu: "1", memory: 1Gi }
                limits: { memory: 2Gi }
              securityContext:
                allowPrivilegeEscalation: false
                readOnlyRootFilesystem: true
                capabilities: { drop: [ALL] }
              volumeMounts:
                - { name: settings, mountPath: /etc/signalbox, readOnly: true }
                - { name: redis, mountPath: /etc/secrets/redis, readOnly: true }
                - { name: kafka, mountPath: /etc/secrets/kafka, readOnly: true }
          volumes:
            - name: settings
              configMap: { name: signalbox-settings }
            - name: redis
              secret: { secretName: signalbox-redis, defaultMode: 288 }
            - name: kafka
              secret: { secretName: signalbox-kafka-login, defaultMode: 288, optional: true }
