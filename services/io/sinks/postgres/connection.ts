import pg from "pg";
import { messageOf, SignalboxError } from "../../../core/errors.js";
import { MINUTE_MS, SECOND_MS } from "../../../core/time/units.js";
import type { PostgresAddress } from "./address.js";

const MAX_CONNECTIONS = 4;
const CONNECT_TIMEOUT_MS = 10 * SECOND_MS;
const QUERY_TIMEOUT_MS = 5 * MINUTE_MS;
// A commit that is answered before it is on disk could be lost behind the forwarder's place. The timeout frees the
// locks of a forwarder that has frozen.
const BEGIN = `BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL idle_in_transaction_session_timeout = '1min';
  SELECT set_config('synchronous_commit', 'local', true) WHERE current_setting('synchronous_commit') = 'off'`;

const LOG_IN = "Check the user and the password in --to, or PGPASSWORD.";
/** By SQLSTATE, the cures of faults that no retry mends. */
const CURES: Partial<Record<string, string>> = {
  "28P01": LOG_IN,
  "28000": "Check the user and the sslmode in --to, and the server's pg_hba.conf.",
  "3D000": "Create it, or check --to.",
  "3F000": "Create the schema, or check the user's search_path.",
  "42501": "Grant that right to the user in --to.",
  "42P10": "The table was not made by signalbox. Rename it, or use another database.",
  "0A000": "The forwarder writes by COPY, so under row-level security its user must own the table or have BYPASSRLS.",
  "42703": "The table was changed, or was not made by signalbox. Start again, or rename it.",
};
const CURES_BY_MESSAGE: readonly [RegExp, string][] = [
  [/password must be a/, LOG_IN],
  [/does not support SSL/, "Turn TLS on there, or put sslmode=disable in --to."],
  [/certificate|altnames/i, "Check sslmode and sslrootcert in --to."],
];

/** Connections to one database. */
export class Connection {
  private pool: pg.Pool;
  /** Whether the URL asks for TLS only where the server has it. pg itself would insist. */
  private mayDropTls: boolean;

  constructor(private readonly address: PostgresAddress) {
    const mode = address.url.searchParams.get("sslmode") ?? process.env.PGSSLMODE;
    this.mayDropTls = mode === "prefer" || mode === "allow";
    this.pool = this.poolWith(this.mayDropTls ? "prefer" : mode);
  }

  async transaction<Result>(work: (client: pg.ClientBase) => Promise<Result>): Promise<Result> {
    const client = await this.connect();
    try {
      await client.query(BEGIN);
      const result = await work(client);
      await client.query("COMMIT");
      client.release();
      return result;
    } catch (error) {
      // After a refusal the connection is sound. After anything else it is closed, which rolls back too.
      const isRefusal = isRefusedValue(error) || isDuplicateKey(error);
      const isSound = isRefusal && (await client.query("ROLLBACK").then(Boolean, () => false));
      client.release(!isSound);
      throw error;
    }
  }

  /** Returns the reason for a failure that may pass, and throws for one that needs a person. */
  reasonFor(error: unknown): string {
    if (error instanceof SignalboxError) throw error;
    const { code = "" } = error as { code?: string };
    const message = (messageOf(error) || code).replace(/\.$/, "");
    const cure =
      error instanceof pg.DatabaseError ? CURES[code] : CURES_BY_MESSAGE.find(([sign]) => sign.test(message))?.[1];
    const finding = `${this.address.name}: ${message.replace(/^SASL.*password must be a.*/, "it needs a password")}.`;
    if (code === "ENOENT" && (error as NodeJS.ErrnoException).syscall === "open")
      throw new SignalboxError("postgres-refused", `${finding} Check the files that --to names.`);
    if (cure) throw new SignalboxError("postgres-refused", `${finding} ${cure}`);
    return finding;
  }

  close(): Promise<void> {
    return this.pool.end();
  }

  private async connect(): Promise<pg.PoolClient> {
    const { pool } = this;
    try {
      return await pool.connect();
    } catch (error) {
      if (!messageOf(error).includes("does not support SSL")) throw error;
      if (this.mayDropTls) [this.pool, this.mayDropTls] = [this.poolWith("disable"), false];
      if (this.pool === pool) throw error;
      return this.pool.connect();
    }
  }

  private poolWith(sslMode: string | undefined): pg.Pool {
    const url = new URL(this.address.url);
    if (sslMode) url.searchParams.set("sslmode", sslMode === "no-verify" ? "require" : sslMode);
    if (sslMode === "verify-ca" && !url.searchParams.has("sslrootcert"))
      throw new SignalboxError("postgres-refused", "sslmode=verify-ca needs sslrootcert=FILE in --to.");
    // With this, each sslmode means what it does to psql.
    url.searchParams.set("uselibpqcompat", "true");
    const pool = new pg.Pool({
      connectionString: url.href,
      fallback_application_name: "signalbox",
      max: MAX_CONNECTIONS,
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
      query_timeout: QUERY_TIMEOUT_MS,
      keepAlive: true,
      keepAliveInitialDelayMillis: CONNECT_TIMEOUT_MS,
    });
    // A lost connection fails its next query too, and is reported then. Without listeners it would end the process.
    return pool.on("error", () => undefined).on("connect", (client) => client.on("error", () => undefined));
  }
}

/** Whether PostgreSQL has refused a value, or one of its size, as it will every time. */
export function isRefusedValue(error: unknown): boolean {
  return error instanceof pg.DatabaseError && /^(22|54)/.test(error.code ?? "");
}

export function isDuplicateKey(error: unknown): boolean {
  return error instanceof pg.DatabaseError && error.code === "23505";
}
