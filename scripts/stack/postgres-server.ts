import { execFileSync } from "node:child_process";
import { chownSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import pg from "pg";
import { freePort, LOOPBACK, ServerProcess } from "./server-process.js";
import { ensurePrograms, pathOf } from "./system-packages.js";

const SUPERUSER = "postgres";

export interface PostgresOptions {
  readonly port?: number;
  /** Lines of postgresql.conf. */
  readonly config?: readonly string[];
}

/** A PostgreSQL on loopback that asks for passwords, with an empty database called signalbox. */
export class PostgresServer extends ServerProcess {
  readonly password = "stack-only-password";
  /** PostgreSQL refuses to run as root. */
  private readonly account = process.getuid?.() === 0 ? accountOf("nobody") : undefined;

  static async start({ port, config = [] }: PostgresOptions = {}): Promise<PostgresServer> {
    ensurePrograms("postgres");
    const server = new PostgresServer(port ?? (await freePort()));
    server.initialise(config);
    await server.restart();
    await server.createDatabase("signalbox");
    return server;
  }

  private constructor(readonly port: number) {
    super("postgres");
  }

  get url(): string {
    return this.urlOf("signalbox");
  }

  urlOf(database: string, user = SUPERUSER, password = this.password): string {
    return `postgres://${user}:${encodeURIComponent(password)}@${LOOPBACK}:${this.port}/${database}`;
  }

  /** Returns the new database's URL. */
  async createDatabase(name: string): Promise<string> {
    await this.query(`CREATE DATABASE ${pg.escapeIdentifier(name)}`, [], "postgres");
    return this.urlOf(name);
  }

  /** Runs a statement as the superuser, on a connection of its own. */
  async query<Row extends object = Record<string, unknown>>(
    sql: string,
    values: unknown[] = [],
    database = "signalbox",
  ): Promise<Row[]> {
    const client = new pg.Client(this.urlOf(database)).on("error", () => undefined);
    await client.connect();
    try {
      return (await client.query<Row>(sql, values)).rows;
    } finally {
      await client.end();
    }
  }

  async restart(): Promise<void> {
    await this.kill();
    // The lock file names shared memory that a dying backend may still hold.
    rmSync(join(this.folder, "data", "postmaster.pid"), { force: true });
    await this.launch(pathOf("postgres"), ["-D", "data"], "ready to accept connections", this.account);
  }

  /** Kills the backends too, since each is a process that would go on serving its connection. */
  override async kill(): Promise<void> {
    const { pid } = this;
    if (pid === undefined) return;
    process.kill(pid, "SIGSTOP");
    for (const child of childrenOf(pid)) process.kill(child, "SIGKILL");
    await super.kill();
  }

  /** SIGTERM would wait for every client to leave. */
  override stop(): Promise<void> {
    return super.stop("SIGINT");
  }

  private initialise(config: readonly string[]): void {
    const { folder, account } = this;
    writeFileSync(join(folder, "password"), this.password, { mode: 0o644 });
    if (account) chownSync(folder, account.uid, account.gid);
    const flags = ["--no-sync", "--auth=scram-sha-256", "--pwfile=password", "--encoding=UTF8", "--locale=C"];
    execFileSync(pathOf("initdb"), ["-D", "data", "-U", SUPERUSER, ...flags], { cwd: folder, ...account });
    // Without fsync a commit survives the death of every process, though not of the machine.
    const lines = [`listen_addresses = '${LOOPBACK}'`, `port = ${this.port}`, "unix_socket_directories = ''"];
    const memory = ["shared_memory_type = mmap", "dynamic_shared_memory_type = mmap"];
    writeFileSync(join(folder, "data", "postgresql.conf"), [...lines, ...memory, "fsync = off", ...config].join("\n"));
  }
}

function accountOf(user: string): { uid: number; gid: number } {
  const idOf = (flag: string): number => Number(execFileSync("id", [flag, user]));
  return { uid: idOf("-u"), gid: idOf("-g") };
}

function childrenOf(pid: number): number[] {
  const listed =
    process.platform === "linux"
      ? readdirSync("/proc").filter((name) => /^\d+$/.test(name) && parentOf(name) === pid)
      : execFileSync("pgrep", ["-P", String(pid)], { encoding: "utf8" }).match(/\d+/g);
  return (listed ?? []).map(Number);
}

function parentOf(pid: string): number | undefined {
  try {
    return Number(/^PPid:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1]);
  } catch {
    // The process has ended since it was listed.
    return undefined;
  }
}
