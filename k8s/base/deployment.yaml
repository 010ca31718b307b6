apiVersion: apps/v1
kind: Deployment
metadata:
  name: signalbox
  labels: &labels
    app.kubernetes.io/name: signalbox
spec:
  # A recovery that must replay a whole log can take this long.
  progressDeadlineSeconds: 3600
  selector:
    matchLabels: *labels
  strategy:
    rollingUpdate: { maxSurge: 1, maxUnavailable: 0 }
  template:
    metadata:
      labels: *labels
    spec:
      automountServiceAccountToken: false
      # The Service's own variables would include SIGNALBOX_PORT=tcp://…, which signalbox would take for a setting.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 30
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: *labels
      containers:
        - name: signalbox
          image: signalbox:0.1.0
          args: [serve, market, rail, daily, listings]
          env:
            - name: SIGNALBOX_CONFIG
              value: /etc/signalbox/signalbox.yaml
            - name: SIGNALBOX_BROKERS
              valueFrom:
                configMapKeyRef: { name: signalbox-kafka, key: brokers }
            - name: SIGNALBOX_REDIS_FILE
              value: /etc/secrets/redis/url
            - name: SIGNALBOX_TOKEN_FILE
              value: /etc/secrets/tokens/token
            - name: SIGNALBOX_READ_TOKEN_FILE
              value: /etc/secrets/tokens/read-token
          # Requests still come for a moment after a pod is told to stop, until every proxy has heard of it.
          lifecycle:
            preStop:
              exec: { command: [sleep, "10"] }
          ports:
            - { name: http, containerPort: 8080 }
          # /healthz answers throughout a recovery, so none is ever cut short. A replica takes requests meanwhile.
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: { path: "/readyz?require=serving", port: http }
            periodSeconds: 5
            timeoutSeconds: 5
          # No limit on the processor, because throttling would delay heartbeats.
          resources:
            requests: { cpu: 500m, memory: 1Gi }
            limits: { memory: 2Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: settings, mountPath: /etc/signalbox, readOnly: true }
            - { name: redis, mountPath: /etc/secrets/redis, readOnly: true }
            - { name: kafka, mountPath: /etc/secrets/kafka, readOnly: true }
            - { name: tokens, mountPath: /etc/secrets/tokens, readOnly: true }
            - { name: data, mountPath: /data }
      volumes:
        - name: settings
          configMap: { name: signalbox-settings }
        # 288 is 0440: readable by the pod's own group alone.
        - name: redis
          secret: { secretName: signalbox-redis, defaultMode: 288 }
        - name: tokens
          secret: { secretName: signalbox-tokens, defaultMode: 288 }
        - name: data
          emptyDir: {}
        - name: kafka
          secret: { secretName: signalbox-kafka-login, defaultMode: 288, optional: true }
