-- Grafana's role. It owns nothing, and each forwarder grants it SELECT on its own tables.
\getenv password POSTGRES_READER_PASSWORD
CREATE ROLE grafana LOGIN PASSWORD :'password';
ALTER ROLE grafana SET default_transaction_read_only = on;
ALTER ROLE grafana SET statement_timeout = '30s';
