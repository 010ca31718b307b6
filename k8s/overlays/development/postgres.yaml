apiVersion: v1
kind: Service
metadata:
  name: postgres
spec:
  selector:
    app.kubernetes.io/name: postgres
  ports:
    - { name: postgres, port: 5432 }
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: postgres
spec:
  serviceName: postgres
  selector:
    matchLabels: &labels
      app.kubernetes.io/name: postgres
  template:
    metadata:
      labels: *labels
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 999
        fsGroup: 999
        # PostgreSQL refuses a data folder that its group can write to.
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: postgres
          image: postgres:17.6-bookworm
          env:
            - { name: POSTGRES_DB, value: signalbox }
            - { name: POSTGRES_USER, value: signalbox }
            - name: POSTGRES_PASSWORD
              valueFrom:
                secretKeyRef: { name: signalbox-postgres, key: password }
            # Below the volume's root, where initdb would refuse the lost+found folder.
            - { name: PGDATA, value: /var/lib/postgresql/data/cluster }
          envFrom:
            - secretRef: { name: signalbox-postgres-reader }
          ports:
            - { name: postgres, containerPort: 5432 }
          readinessProbe:
            exec:
              command: [pg_isready, --host, 127.0.0.1, --username, signalbox]
          resources:
            requests: { cpu: 100m, memory: 256Mi }
            limits: { memory: 1Gi }
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: data, mountPath: /var/lib/postgresql/data }
            - { name: roles, mountPath: /docker-entrypoint-initdb.d, readOnly: true }
      volumes:
        - name: roles
          configMap: { name: postgres-roles }
  volumeClaimTemplates:
    - metadata: { name: data }
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: { storage: 10Gi }
