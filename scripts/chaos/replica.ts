import { fork, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { COMMAND } from "../bootstrap.js";

const FAILPOINTS = new URL("failpoints.js", import.meta.url).href;

/** What a replica does to itself at its next call of this name to Kafka or Redis. */
export interface Failpoint {
  readonly call: string;
  readonly moment: "before" | "sent" | "answered";
  readonly action: "SIGKILL" | "SIGSTOP" | "cut";
}

export const SAFEGUARDS = ["fencing", "transaction", "stable-offsets"] as const;
export type Safeguard = (typeof SAFEGUARDS)[number];

export interface ReplicaOptions {
  readonly failpoint?: Failpoint;
  readonly without?: Safeguard;
  readonly onLog: (line: string) => void;
}

/** The built `serve` command, in a process of its own. */
export class Replica {
  /** The exit code, or null where a signal ended the process. */
  readonly exited: Promise<number | null>;
  hasHitFailpoint = false;
  private url = "";
  private readonly child: ChildProcess;

  constructor(flags: readonly string[], { failpoint, without, onLog }: ReplicaOptions) {
    const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("SIGNALBOX_"));
    const env = {
      ...Object.fromEntries(inherited),
      CHAOS_FAILPOINT: JSON.stringify(failpoint),
      CHAOS_WITHOUT: without,
    };
    const execArgv = ["--import", FAILPOINTS];
    this.child = fork(COMMAND, ["serve", ...flags, "--port", "0"], { env, execArgv, silent: true });
    this.child.stdout!.on("data", () => (this.hasHitFailpoint = true));
    createInterface(this.child.stderr!).on("line", (line) => {
      this.url ||= /"url":"(.*?)"/.exec(line)?.[1] ?? "";
      onLog(line);
    });
    const kill = (): void => this.signal("SIGKILL");
    process.once("exit", kill);
    this.exited = once(this.child, "close").then(([code]) => {
      process.off("exit", kill);
      return code as number | null;
    });
  }

  arm(failpoint: Failpoint): void {
    this.hasHitFailpoint = false;
    this.child.send(failpoint);
  }

  signal(name: NodeJS.Signals): void {
    this.child.kill(name);
  }

  /** How many partitions the replica is processing, or 0 until it is ready. */
  async livePartitions(): Promise<number> {
    if (!(await fetch(`${this.url}/readyz?require=recovered`)).ok) return 0;
    return (await this.metrics()).match(/^signalbox_partition_ready\{.*\} 1$/gm)?.length ?? 0;
  }

  /** How many times the replica has recovered any partition. */
  async recoveryCount(): Promise<number> {
    const counts = (await this.metrics()).match(/(?<=^signalbox_recoveries_total\{.*\} )\d+$/gm);
    if (!counts) throw new Error("A replica's metrics do not count its recoveries.");
    return counts.reduce((sum, count) => sum + Number(count), 0);
  }

  private async metrics(): Promise<string> {
    return (await fetch(`${this.url}/metrics`)).text();
  }
}
