# A chat message whenever a position changes. client-pod.yaml has the rest of the pod.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: signalbox-chat
spec:
  # An overlay switches it on.
  replicas: 0
  serviceName: signalbox-forward
  selector:
    matchLabels: &labels
      app.kubernetes.io/name: signalbox-forward
      app.kubernetes.io/instance: chat
  template:
    metadata:
      labels: *labels
    spec:
      containers:
        - name: signalbox
          args:
            - forward
            - market
            - --changes=position
            - "--template={symbol}: {action} at {close}, to a position of {position:2}"
            - --group=signalbox-forward-chat
            - --data-dir=/data
          env:
            - { name: SIGNALBOX_TO_FILE, value: /etc/secrets/chat/url }
          volumeMounts:
            - { name: chat, mountPath: /etc/secrets/chat, readOnly: true }
            - { name: data, mountPath: /data }
      volumes:
        - name: chat
          secret: { secretName: signalbox-chat, defaultMode: 288 }
  # For the signals that it sets aside, and the last position of each symbol.
  volumeClaimTemplates:
    - metadata: { name: data }
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: { storage: 1Gi }
