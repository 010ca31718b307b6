import type { Fault } from "./pipeline.js";

/** One raw input to a host. Admission turns it into an event or a rejection. */
export type InputRecord = MessageRecord | LineRecord | RowRecord;

/** A message from a Kafka topic or a journal, which has a key and a timestamp of its own. */
export interface MessageRecord {
  readonly kind: "message";
  readonly source: Source;
  readonly key: Buffer | null;
  readonly value: Buffer | null;
  readonly timestampMs: number;
  /** Whether an operator has had the record skipped, because the pipeline failed on it. */
  readonly isSkipped?: boolean;
  /** Where the key and the value lie, if they are parts of a larger buffer and can be read there without a view of each. */
  readonly place?: MessagePlace;
}

/** A length of -1 stands for null. */
export interface MessagePlace {
  readonly bytes: Buffer;
  readonly keyAt: number;
  readonly keyBytes: number;
  readonly valueAt: number;
  readonly valueBytes: number;
}

/** One line of a JSON Lines input. */
export interface LineRecord {
  readonly kind: "line";
  readonly source: Source;
  readonly value: Buffer;
}

/** An event that is already decoded, such as a table's row, or the fault that kept the row from giving one. */
export interface RowRecord {
  readonly kind: "row";
  readonly source: Source;
  readonly event: unknown;
  /** The text of the row in its file, which a rejection quotes. */
  readonly raw?: string;
  readonly fault?: Fault;
  /** Whether the reader added the event itself, so that it counts for nothing when a job asks what was accepted. */
  readonly isAdded?: boolean;
}

/** Where a record came from, so that a rejection can point to it. */
export type Source =
  | { readonly topic: string; readonly partition: number; readonly offset: string }
  | { readonly file: string; readonly line: number };

const EVENTS_PER_BATCH = 250;

/** Batches events from memory as records, numbered as if they were the lines of a file called `name`. */
export function* recordsOf(events: Iterable<unknown>, name: string): Generator<RowRecord[]> {
  let batch: RowRecord[] = [];
  let line = 0;
  for (const event of events) {
    batch.push({ kind: "row", source: { file: name, line: ++line }, event });
    if (batch.length === EVENTS_PER_BATCH) {
      yield batch;
      batch = [];
    }
  }
  if (batch.length > 0) yield batch;
}

export function describeSource(source: Source): string {
  return "file" in source
    ? `${source.file} line ${source.line}`
    : `${source.topic} partition ${source.partition} offset ${source.offset}`;
}
