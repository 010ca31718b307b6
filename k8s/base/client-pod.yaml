# A patch with what the pods of all forwarders and live feeds have in common.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: any
spec:
  template:
    spec:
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
          env:
            - { name: SIGNALBOX_CONFIG, value: /etc/signalbox/signalbox.yaml }
            - { name: SIGNALBOX_METRICS_PORT, value: "8080" }
            - name: SIGNALBOX_BROKERS
              valueFrom:
                configMapKeyRef: { name: signalbox-kafka, key: brokers }
          ports:
            - { name: http, containerPort: 8080 }
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            timeoutSeconds: 5
          resources:
            requests: { cpu: 50m, memory: 192Mi }
            limits: { memory: 1Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: settings, mountPath: /etc/signalbox, readOnly: true }
            - { name: kafka, mountPath: /etc/secrets/kafka, readOnly: true }
      volumes:
        - name: settings
          configMap: { name: signalbox-settings }
        - name: kafka
          secret: { secretName: signalbox-kafka-login, defaultMode: 288, optional: true }
