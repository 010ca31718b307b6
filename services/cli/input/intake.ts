import type { InputRecord } from "../../core/contract/input-record.js";
import type { Pipeline } from "../../core/contract/pipeline.js";
import { SignalboxError } from "../../core/errors.js";
import type { Persistent } from "../../core/state/archive.js";
import { count, percent } from "../../core/text/number-format.js";
import { blaming } from "../../runtime/processing/failure-site.js";
import type { Rejection } from "../../runtime/processing/rejection.js";
import type { LogPiece } from "../../runtime/replay/event-log.js";
import { isEventLog } from "./read-files.js";

/** One kind of rejection is worth explaining when it takes this share of the input, and is no lone bad row. */
const NOTABLE_SHARE = 0.05;
const NOTABLE_COUNT = 2;
const FILES_NAMED = 3;

type Cures = Readonly<Partial<Record<string, string>>>;

const TABLE_CURES: Cures = {
  malformed: "The rows have more or fewer cells than the header, as when a number's commas are not in quotes.",
  invalid: "A column may have been misread: see --columns, --decimal and --date-order.",
  future:
    "The times lie ahead of now. Pass --timezone if they are local, or --date-order if day and month are swapped.",
};
const LOG_CURES: Cures = {
  malformed: "A log has one JSON object on each line. A table must not be named .jsonl, nor come on standard input.",
  invalid: "The events may be another pipeline's, or lack a field: signalbox schemas shows their form.",
  future: "The times lie ahead of now. Check their offsets, and that epochs are in milliseconds.",
};
const KEY_CURES: Cures = {
  "too-many-keys": "The wrong column may be taken for the key. If there are truly so many, raise --max-keys.",
};

/** Compares what a job read from its files with what it rejected, to explain a poor yield and to fail an empty one. */
export class Intake {
  private readonly readCounts = new Map<string, number>();
  private readonly rejectedCounts = new Map<string, number>();
  private readonly byCode = new Map<string, { count: number; isOfLog: boolean }>();
  private directCount = 0;

  /** The events of `sideTables` only add to others, so a job that accepts them alone has accepted nothing. */
  constructor(
    private readonly pipeline: Pick<Pipeline, "name" | "inputGuide">,
    private readonly files: readonly string[],
    private readonly sideTables: readonly string[] = [],
  ) {}

  get readCount(): number {
    return this.totalOf(this.readCounts) + this.directCount;
  }

  get acceptedCount(): number {
    return Math.max(0, this.readCount - this.totalOf(this.rejectedCounts));
  }

  /** Counts the rejections that a service may not make, because it has seen earlier events. */
  get uncertainCount(): number {
    const codes = this.pipeline.inputGuide?.codesNeedingHistory ?? [];
    return codes.reduce((sum, code) => sum + (this.byCode.get(code)?.count ?? 0), 0);
  }

  async *counted(pieces: AsyncIterable<LogPiece>): AsyncGenerator<LogPiece> {
    for await (const piece of pieces) {
      if (!("kind" in piece)) this.addRecords(piece);
      yield piece;
    }
  }

  /** Counts rows that a reader accepted without making records of them. */
  addDirect(rowCount: number): void {
    this.directCount += rowCount;
  }

  addRejections(rejections: readonly Rejection[]): void {
    for (const { code, source } of rejections) {
      if (!("file" in source)) continue;
      increase(this.rejectedCounts, source.file, 1);
      const kind = this.byCode.get(code) ?? { count: 0, isOfLog: isEventLog(source.file) };
      kind.count++;
      this.byCode.set(code, kind);
    }
  }

  /** Returns sentences on whatever took much of the input, each with its likely cause and cure. */
  advice(states: readonly Persistent[]): string[] {
    if (this.readCount === 0 && this.files.every(isEventLog)) return ["The log is empty."];
    const { name, inputGuide } = this.pipeline;
    return [...this.floods(), ...this.lostFiles(), ...(blaming(name, () => inputGuide?.adviseOn?.(states)) ?? [])];
  }

  /** Returns why the job has failed, if it accepted nothing. An empty log is no failure, since a new service exports one. */
  failure(): string | undefined {
    if (this.acceptedCount > 0) return undefined;
    if (this.readCount > 0) return "Nothing was accepted.";
    const table = this.files.find((file) => !isEventLog(file));
    return table && `Nothing was accepted: ${table} has no rows, or none that gives an event.`;
  }

  /** Returns `summary` with any advice below it, or throws both if the job accepted nothing. */
  conclude(summary: string, states: readonly Persistent[], mayFail = true): string {
    const text = [summary, ...this.advice(states)].join("\n");
    const failure = mayFail ? this.failure() : undefined;
    if (failure) throw new SignalboxError("nothing-accepted", this.readCount > 0 ? `${failure} ${text}` : failure);
    return text;
  }

  private addRecords(records: readonly InputRecord[]): void {
    let [file, runLength] = ["", 0];
    for (const record of records) {
      if (!("file" in record.source) || (record.kind === "row" && record.isAdded)) continue;
      if (record.source.file !== file) {
        increase(this.readCounts, file, runLength);
        [file, runLength] = [record.source.file, 0];
      }
      runLength++;
    }
    increase(this.readCounts, file, runLength);
  }

  private floods(): string[] {
    const total = [...this.readCounts.values()].reduce((sum, each) => sum + each, this.directCount);
    return [...this.byCode].flatMap(([code, { count: rejectedCount, isOfLog }]) => {
      if (rejectedCount < Math.max(NOTABLE_SHARE * total, Math.min(NOTABLE_COUNT, total))) return [];
      const own = this.pipeline.inputGuide?.cures?.[code];
      const cure = (isOfLog ? (LOG_CURES[code] ?? own) : (own ?? TABLE_CURES[code])) ?? KEY_CURES[code];
      const finding = `Rejected ${percent(rejectedCount / total)} of the input as ${code}.`;
      return cure ? `${finding} ${cure}` : finding;
    });
  }

  /** Names the files that gave nothing, which among many others would be too small a share to notice. */
  private lostFiles(): string[] {
    if (this.acceptedCount === 0 || this.directCount > 0) return [];
    const lost = [...this.rejectedCounts].filter(([file, rejected]) => rejected >= this.readCounts.get(file)!);
    if (lost.length === 0) return [];
    const names = lost.slice(0, FILES_NAMED).map(([file]) => file);
    const others = lost.length > FILES_NAMED ? ` and ${count(lost.length - FILES_NAMED, "other file")}` : "";
    return [`Every event of ${names.join(", ")}${others} was rejected.`];
  }

  private totalOf(counts: ReadonlyMap<string, number>): number {
    return [...counts].reduce((sum, [file, each]) => (this.sideTables.includes(file) ? sum : sum + each), 0);
  }
}

function increase(counts: Map<string, number>, file: string, amount: number): void {
  if (amount > 0) counts.set(file, (counts.get(file) ?? 0) + amount);
}
