import { chmodSync } from "node:fs";
import { dirname } from "node:path";
import { PostgresServer } from "../stack/postgres-server.js";
import type { Cluster } from "./cluster.js";
import type { Differences } from "./compare.js";
import type { Replica } from "./replica.js";
import type { Workload } from "./workloads.js";

// A short log keeps a crash's recovery short.
const POSTGRES = { config: ["max_wal_size = 128MB"] };
// A forwarder has no Redis, so the next one waits out a killed one's session.
const SESSION_SECONDS = 3;

/** A PostgreSQL, with a forwarder for each pipeline that is forwarded. */
export class Forwarding {
  /** Keyed by pipeline. */
  readonly forwarders = new Map<string, Replica>();
  readonly pipelines: readonly string[];

  static async start(cluster: Cluster): Promise<Forwarding> {
    return new Forwarding(cluster, await PostgresServer.start(POSTGRES));
  }

  private constructor(
    private readonly cluster: Cluster,
    readonly postgres: PostgresServer,
  ) {
    this.pipelines = cluster.options.workloads.flatMap(({ pipeline, forwarded }) => (forwarded ? pipeline : []));
    for (const pipeline of this.pipelines) this.startForwarder(pipeline);
  }

  startForwarder(pipeline: string): void {
    const args = ["forward", pipeline, "--to", this.postgres.url, "--from-beginning"];
    const flags = ["--group", this.groupOf(pipeline), "--session-seconds", String(SESSION_SECONDS)];
    this.forwarders.set(pipeline, this.cluster.launch([...args, ...flags]));
  }

  async caughtUp(): Promise<void> {
    const { cluster } = this;
    for (const pipeline of this.pipelines) {
      const check = cluster.progress.catchingUp(this.groupOf(pipeline), [cluster.topic(pipeline, "signals")]);
      await cluster.until(`${pipeline} is forwarded`, check);
    }
  }

  /** Adds a partition's replayed signals to those that the tables should hold. The server reads the file itself. */
  async expect({ pipeline }: Workload, file: string): Promise<void> {
    chmodSync(dirname(file), 0o755);
    chmodSync(file, 0o644);
    // No line of JSON holds these control characters, so each line is read as one field.
    const format = "FORMAT csv, QUOTE e'\\x01', DELIMITER e'\\x02'";
    await this.postgres.query(`
      CREATE UNLOGGED TABLE IF NOT EXISTS replayed_${pipeline} (place serial, signal jsonb);
      COPY replayed_${pipeline} (signal) FROM '${file.replaceAll("'", "''")}' (${format})`);
  }

  /** A row has changed if its signal, its order within its key, or its count of details is not the replay's. */
  async differences({ pipeline, forwarded }: Workload): Promise<Differences> {
    const { keyField, details, detailCount } = forwarded!;
    const [differences] = await this.postgres.query<Differences>(`
      WITH replayed AS (
        SELECT signal->>'id' AS id, signal->>'${keyField}' AS key, place, md5(signal::text) AS digest,
          coalesce(${detailCount}, 0) AS details FROM replayed_${pipeline}
      ), stored AS (
        SELECT id, forwarded_order, md5(signal::text) AS digest, coalesce(details, 0) AS details FROM ${pipeline}_signals
        LEFT JOIN (SELECT signal_id AS id, count(*) AS details FROM ${details} GROUP BY 1) AS counted USING (id)
      ), paired AS (
        SELECT place, forwarded_order, stored.details > replayed.details AS has_repeats,
          stored.digest = replayed.digest AND stored.details >= replayed.details
            AND forwarded_order > lag(forwarded_order, 1, 0) OVER (PARTITION BY key ORDER BY place) AS is_same
        FROM replayed FULL JOIN stored USING (id)
      )
      SELECT count(place)::int AS expected, count(*) FILTER (WHERE forwarded_order IS NULL)::int AS lost,
        count(*) FILTER (WHERE has_repeats)::int AS repeated,
        count(*) FILTER (WHERE place IS NULL OR NOT is_same)::int AS changed
      FROM paired`);
    return differences!;
  }

  async remove(): Promise<void> {
    for (const forwarder of this.forwarders.values()) forwarder.signal("SIGKILL");
    await this.postgres.remove();
  }

  private groupOf(pipeline: string): string {
    return `${this.cluster.options.prefix}forward-${pipeline}`;
  }
}
