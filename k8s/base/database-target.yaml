# A patch for each forwarder to PostgreSQL.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: any
spec:
  template:
    spec:
      containers:
        - name: signalbox
          env:
            - { name: SIGNALBOX_TO_FILE, value: /etc/secrets/postgres/url }
          volumeMounts:
            - { name: postgres, mountPath: /etc/secrets/postgres, readOnly: true }
      volumes:
        - name: postgres
          secret:
            secretName: signalbox-postgres
            defaultMode: 288
