import { join } from "node:path";
import { inShortBatches } from "../host/batches.js";
import type { Batch, Bounds, Committed, LogRecord, Outputs, PartitionLog, SignalLog } from "../host/partition-log.js";
import type { LogKind } from "../service.js";
import type { Entry, Frame } from "./frames.js";
import { endOf, Journal } from "./journal.js";

export const JOURNALS = ["events", "results"] as const;

/** The entry keys that tell signals, rejections and positions apart in the results journal. */
const KEYS = { signals: Buffer.from("s"), rejected: Buffer.from("r"), position: Buffer.from("p") };

/**
 * A pipeline's one partition, in two journals. A commit is one frame of the results: a batch's signals and rejections,
 * and last the position that it reached.
 */
export class JournalLog implements PartitionLog {
  readonly signals: SignalLog = {
    bounds: () => this.bounds("signals"),
    read: (fromOffset) => this.read(fromOffset, "signals"),
  };
  private position: Committed | undefined;

  static async open(folder: string, pipeline: string, limitBytes?: number): Promise<JournalLog> {
    const [events, results] = await Promise.all(JOURNALS.map((name) => Journal.open(join(folder, name), limitBytes)));
    return new JournalLog(pipeline, events!, results!);
  }

  private constructor(
    private readonly pipeline: string,
    readonly events: Journal,
    private readonly results: Journal,
  ) {
    const last = results.lastEntry?.value.toString();
    this.position = last === undefined ? undefined : (JSON.parse(last) as Committed);
  }

  committed(): Promise<Committed | undefined> {
    return Promise.resolve(this.position);
  }

  bounds(kind: LogKind = "events"): Promise<Bounds> {
    return Promise.resolve(this.journalOf(kind).bounds);
  }

  highWatermark(): Promise<number> {
    return Promise.resolve(this.events.bounds.endOffset);
  }

  assertNoPartitionsAdded(): Promise<void> {
    return Promise.resolve();
  }

  async *read(fromOffset: number, kind: LogKind = "events"): AsyncGenerator<Batch> {
    const journal = this.journalOf(kind);
    let nextOffset = fromOffset;
    for await (const frames of journal.read(fromOffset)) {
      const records = frames
        .flatMap((frame) => this.recordsOf(frame, kind))
        .filter(({ key, offset }) => offset >= fromOffset && (kind === "events" || KEYS[kind].equals(key!)));
      if (frames.length > 0) nextOffset = endOf(frames.at(-1)!);
      yield* inShortBatches({ records, nextOffset, endOffset: journal.bounds.endOffset });
    }
  }

  async commit({ signals, rejected }: Outputs, position: Required<Committed>): Promise<void> {
    const entries: Entry<string | Uint8Array>[] = [];
    signals.forEach(({ value }) => entries.push({ key: KEYS.signals, value }));
    rejected.forEach(({ value }) => entries.push({ key: KEYS.rejected, value }));
    entries.push({ key: KEYS.position, value: JSON.stringify(position) });
    await this.results.append(entries);
    this.position = position;
  }

  /** Deletes old segments. Call it only once a snapshot at that offset is durable. */
  async trim(snapshotOffset: number): Promise<void> {
    await this.events.trim(snapshotOffset);
    await this.results.trim(Infinity);
  }

  /** Waits for a commit that is under way, so that whoever acquires the log next sees its outcome. */
  close(): Promise<void> {
    return this.results.append([]);
  }

  private journalOf(kind: LogKind): Journal {
    return kind === "events" ? this.events : this.results;
  }

  private recordsOf({ entries, firstOffset, timestampMs }: Frame, kind: LogKind): LogRecord[] {
    const topic = `${this.pipeline}.${kind}`;
    return entries.map(({ key, value }, index) => {
      const offset = firstOffset + index;
      return {
        kind: "message",
        source: { topic, partition: 0, offset: String(offset) },
        offset,
        key,
        value,
        timestampMs,
      };
    });
  }
}
