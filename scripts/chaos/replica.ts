import { fork, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import type { Assignment } from "../../services/runtime/kafka/assigner.js";
import { COMMAND } from "../bootstrap.js";

const PRELOADS = ["failpoints.js", "heap-probe.js"].flatMap((name) => [
  "--import",
  new URL(name, import.meta.url).href,
]);

/** What a replica does to itself at its next call of this name to Kafka, Redis or PostgreSQL. */
export interface Failpoint {
  readonly call: string;
  readonly moment: "before" | "sent" | "answered";
  readonly action: "SIGKILL" | "SIGSTOP" | "cut";
}

export const SAFEGUARDS = ["fencing", "transaction", "commit-order", "stable-offsets"] as const;
export type Safeguard = (typeof SAFEGUARDS)[number];

export interface ReplicaOptions {
  readonly failpoint?: Failpoint;
  readonly without?: Safeguard;
  readonly onLog: (line: string) => void;
}

/** The built `serve` or `forward` command, in a process of its own. */
export class Replica {
  /** The exit code, or null where a signal ended the process. */
  readonly exited: Promise<number | null>;
  hasExited = false;
  hasHitFailpoint = false;
  /** What `serve` logged when it last joined the group. */
  joined: { readonly memberId: string; readonly assignment: Assignment } | undefined;
  lastLine = "";
  /** What each thread held after a collection, at the last SIGUSR2. */
  readonly liveBytesByThread = new Map<number, number>();
  private url = "";
  private readonly child: ChildProcess;

  constructor(args: readonly string[], { failpoint, without, onLog }: ReplicaOptions) {
    const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("SIGNALBOX_"));
    const env = {
      ...Object.fromEntries(inherited),
      CHAOS_FAILPOINT: JSON.stringify(failpoint),
      CHAOS_WITHOUT: without,
    };
    this.child = fork(COMMAND, args, { env, execArgv: PRELOADS, silent: true });
    this.child.stdout!.on("data", () => (this.hasHitFailpoint = true));
    createInterface(this.child.stderr!).on("line", (line) => {
      this.url ||= /"url":"(.*?)"/.exec(line)?.[1] ?? "";
      if (line.includes('"assignment":')) this.joined = JSON.parse(line) as Replica["joined"];
      const [, thread, bytes] = /"threadId":(\d+),"liveBytes":(\d+)/.exec(line) ?? [];
      if (thread) this.liveBytesByThread.set(Number(thread), Number(bytes));
      onLog((this.lastLine = line));
    });
    const kill = (): void => this.signal("SIGKILL");
    process.once("exit", kill);
    this.exited = once(this.child, "close").then(([code]) => {
      process.off("exit", kill);
      this.hasExited = true;
      return code as number | null;
    });
  }

  /** The partitions that it was last given, each as "TOPIC PARTITION". */
  get partitions(): string[] {
    const owned = Object.entries(this.joined?.assignment ?? {});
    return owned.flatMap(([topic, partitions]) => partitions.map((partition) => `${topic} ${partition}`));
  }

  arm(failpoint: Failpoint): void {
    this.hasHitFailpoint = false;
    this.child.send(failpoint);
  }

  signal(name: NodeJS.Signals): void {
    this.child.kill(name);
  }

  async hasRecovered(): Promise<boolean> {
    return (await fetch(`${this.url}/readyz?require=recovered`, { method: "HEAD" })).ok;
  }

  /** The sum of a metric's samples. */
  async metric(name: string): Promise<number> {
    const text = await (await fetch(`${this.url}/metrics`)).text();
    const values = text.match(new RegExp(`(?<=^signalbox_${name}(\\{.*\\})? )\\S+$`, "gm"));
    if (!values) throw new Error(`A replica has no metric called signalbox_${name}.`);
    return values.reduce((sum, value) => sum + Number(value), 0);
  }
}
