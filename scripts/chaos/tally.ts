import { createHash } from "node:crypto";
import { appendFileSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../bootstrap.js";
import { isExact } from "./compare.js";
import type { RoundResult } from "./round.js";
import { EXAMPLE_FILES } from "./workloads.js";

/** One line of a tally's file. A round that could not finish has an `error` in place of a result. */
export interface TalliedRound {
  /** What was tested. Rounds add up only if they agree on it. */
  readonly subject: string;
  readonly seed: number;
  readonly kafka: string;
  readonly seconds: number;
  readonly result?: RoundResult;
  readonly error?: string;
}

export interface Totals {
  readonly faults: number;
  readonly events: number;
}

/** The rounds of one run, which a file carries from one start of the command to the next. */
export class Tally {
  readonly rounds: TalliedRound[];

  constructor(
    private readonly subject: string,
    private readonly file?: string,
  ) {
    const lines = file !== undefined && existsSync(file) ? readFileSync(file, "utf8").split("\n") : [];
    this.rounds = lines.filter((line) => line !== "").map((line) => JSON.parse(line) as TalliedRound);
    const other = this.rounds.find((round) => round.subject !== subject);
    if (other) throw new Error(`${file} holds rounds of ${other.subject}, and this is ${subject}. Name a new --tally.`);
  }

  get results(): RoundResult[] {
    return this.rounds.flatMap(({ result }) => result ?? []);
  }

  get isExact(): boolean {
    return this.results.every(({ outputs }) => Object.values(outputs).every(isExact));
  }

  /** The size of the next round, or undefined once the goal is reached or a round has differed from its replay. */
  nextRound(goal: Totals, maxFaults: number): Totals | undefined {
    const faultsLeft = this.results.reduce((left, { pauses }) => left - pauses.length, goal.faults);
    const eventsLeft = this.results.reduce((left, { eventCount }) => left - eventCount, goal.events);
    if (!this.isExact || (faultsLeft <= 0 && eventsLeft <= 0)) return undefined;
    const faults = Math.min(maxFaults, Math.max(1, faultsLeft));
    return { faults, events: Math.max(0, Math.ceil((eventsLeft * faults) / Math.max(1, faultsLeft))) };
  }

  add(round: Omit<TalliedRound, "subject">): void {
    this.rounds.push({ subject: this.subject, ...round });
    if (this.file !== undefined) appendFileSync(this.file, `${JSON.stringify(this.rounds.at(-1))}\n`);
  }
}

/** A digest of the code that the replicas run: the build, its dependencies' versions and the examples. */
export function codeDigest(): string {
  const names = readdirSync(join(ROOT, "dist"), { recursive: true, encoding: "utf8" });
  const built = names.filter((name) => /\.(js|wasm)$/.test(name)).map((name) => join(ROOT, "dist", name));
  const hash = createHash("sha256");
  for (const file of [...built.sort(), join(ROOT, "package-lock.json"), ...EXAMPLE_FILES])
    hash.update(readFileSync(file));
  return hash.digest("hex").slice(0, 12);
}
