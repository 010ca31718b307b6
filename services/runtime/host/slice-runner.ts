import { setImmediate } from "node:timers/promises";
import { messageOf } from "../../core/errors.js";
import { PipelineFailed, type RecordFailure } from "../failures/record-failure.js";
import { OutOfTime, withinTimeLimit } from "../failures/time-limit.js";
import { MAX_MESSAGE_CHARACTERS } from "../processing/limits.js";
import type { Outcome, Processor } from "../processing/processor.js";
import type { History } from "../recovery/history.js";
import { maxKeysOf, periodsOf, type Period } from "../recovery/periods.js";
import { asSkipped, type LogRecord } from "./partition-log.js";

// Watching a slice's time limit starts a thread, so a quick pipeline gets as many records as it does in about SLICE_MS.
const SLICE_RECORDS = { least: 250, most: 1500 };
const SLICE_MS = 20;
// With many keys a slice is longer, so that a pipeline can take several events of a key together.
const RECORDS_A_KEY = 8;
const MAX_KEY_BYTES = 800;

export interface SliceRunnerOptions {
  readonly history: History;
  /** The records before this offset have been committed, and are only replayed. */
  readonly resumeAt: number;
  readonly stuckMs: number;
  /** The last attempt's failure. Its records are run one at a time, to find the one at fault. */
  readonly suspects: RecordFailure | undefined;
}

/**
 * Runs a partition's records through its processor as its history says: with the limit on keys that held at each
 * offset, and without the skipped records. It works in slices, between which heartbeats, scrapes and commits get a turn.
 */
export class SliceRunner {
  private readonly periods: readonly Period[];
  private readonly skipped: ReadonlySet<number>;
  private readonly takeoverOffset: number;
  private sliceRecords = SLICE_RECORDS.least;

  constructor(
    readonly processor: Processor,
    private readonly options: SliceRunnerOptions,
  ) {
    this.periods = periodsOf(options.history);
    this.skipped = new Set(options.history.skipped);
    this.takeoverOffset = options.history.policy?.offset ?? 0;
  }

  /** Passes each slice's outcome to `take`. If the pipeline or `take` fails, it throws `PipelineFailed`. */
  async run(records: readonly LogRecord[], take?: (outcome: Outcome) => void, signal?: AbortSignal): Promise<void> {
    const { processor } = this;
    const guard = <Result>(work: () => Promise<Result>): Promise<Result> => withinTimeLimit(this.options.stuckMs, work);
    for (let start = 0; start < records.length;) {
      if (start > 0) await setImmediate();
      signal?.throwIfAborted();
      const slice = this.sliceAt(records, start);
      processor.store.maxKeys = maxKeysOf(this.periods.findLast(({ fromOffset }) => fromOffset <= slice[0]!.offset)!);
      const startedMs = performance.now();
      try {
        const isPast = slice[0]!.offset < this.takeoverOffset;
        const outcome = await processor.process(slice, { collectsPlots: take !== undefined, isPast, guard });
        take?.(outcome);
      } catch (error) {
        throw new PipelineFailed(this.failureOf(slice, error), { cause: error });
      }
      start += slice.length;
      const fitting = Math.floor((slice.length * SLICE_MS) / (performance.now() - startedMs));
      this.sliceRecords = Math.min(Math.max(fitting, SLICE_RECORDS.least), SLICE_RECORDS.most);
    }
  }

  private sliceAt(records: readonly LogRecord[], start: number): LogRecord[] {
    const endOffset = this.nextBoundaryAfter(records[start]!.offset);
    const length = Math.max(this.sliceRecords, RECORDS_A_KEY * this.processor.store.size);
    let slice = records.slice(start, start + length);
    if (slice.at(-1)!.offset >= endOffset) slice = slice.filter(({ offset }) => offset < endOffset);
    if (this.skipped.size === 0) return slice;
    return slice.map((record) => (this.skipped.has(record.offset) ? asSkipped(record) : record));
  }

  /** A slice lies within one period, and holds a suspect record alone. */
  private nextBoundaryAfter(offset: number): number {
    const { suspects } = this.options;
    const periodEnd = this.periods.find(({ fromOffset }) => fromOffset > offset)?.fromOffset ?? Infinity;
    if (!suspects || offset > suspects.lastOffset) return periodEnd;
    return Math.min(periodEnd, Math.max(suspects.offset, offset + 1));
  }

  private failureOf(slice: readonly LogRecord[], error: unknown): RecordFailure {
    const { offset, key } = slice[0]!;
    const { suspects } = this.options;
    const isStuck = error instanceof OutOfTime;
    // A process that was frozen runs out of time too, so a record counts as stuck only the second time.
    const wasSuspect = suspects !== undefined && suspects.offset <= offset && offset <= suspects.lastOffset;
    return {
      offset,
      lastOffset: slice.at(-1)!.offset,
      key: key?.toString("utf8", 0, MAX_KEY_BYTES) ?? null,
      cause: messageOf(error).slice(0, MAX_MESSAGE_CHARACTERS).toWellFormed(),
      isBlocking: slice.length === 1 && (wasSuspect || !isStuck),
      isStuck,
      isInReplay: offset < this.options.resumeAt,
      timeMs: Date.now(),
    };
  }
}
