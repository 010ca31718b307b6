# Grafana fills these from its environment. The user must be able only to read, since Grafana runs any SQL that it is sent.
apiVersion: 1
datasources:
  - name: PostgreSQL
    uid: signalbox-postgres
    type: grafana-postgresql-datasource
    access: proxy
    url: $POSTGRES_HOST
    user: $POSTGRES_READER_USER
    secureJsonData:
      # Written ${NAME}, a value with a dollar sign in it would be expanded twice.
      password: $POSTGRES_READER_PASSWORD
    jsonData:
      database: $POSTGRES_DATABASE
      sslmode: disable
      postgresVersion: 1500
      maxOpenConns: 10
