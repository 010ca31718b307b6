import type { MessageRecord } from "../../core/contract/input-record.js";
import type { History } from "../recovery/history.js";

/** One partition's log, held by its only writer. After any failure it must be closed, and a new one acquired. */
export interface PartitionLog {
  /** Whether the committed offset is lost unless it is committed again from time to time. */
  readonly doOffsetsExpire?: boolean;
  readonly signals: SignalLog;
  committed(): Promise<Committed | undefined>;
  /** Returns the range of offsets that can be read. */
  bounds(): Promise<Bounds>;
  /** Returns the end of what is written. An open transaction can keep readers from getting that far. */
  highWatermark(): Promise<number>;
  /** Throws if partitions were added, since keys then move away from their state. */
  assertNoPartitionsAdded(): Promise<void>;
  /** Follows the log for ever. While nothing arrives it yields an empty batch about twice a second. */
  read(fromOffset: number): AsyncIterable<Batch>;
  /** Stores the outputs and the position atomically. */
  commit(outputs: Outputs, position: Required<Committed>): Promise<void>;
  /** Waits until a commit could start at once, in a log that prepares for each. */
  readyToCommit?(): Promise<void>;
  close(): Promise<void>;
}

/** What can be done with a log without fencing its owner. */
export type ReadOnlyLog = Pick<PartitionLog, "signals" | "committed" | "bounds" | "read" | "close">;

/** The signals that a partition has sent, from which a new policy takes over. */
export interface SignalLog {
  /** Its end lies past every signal that has been committed. */
  bounds(): Promise<Bounds>;
  read(fromOffset: number): AsyncIterable<Batch>;
}

export interface Committed {
  /** The offset of the next record to process. */
  readonly offset: number;
  /** The history is absent if another tool set the offset. */
  readonly history?: History;
}

export interface Bounds {
  readonly startOffset: number;
  readonly endOffset: number;
}

export interface Batch {
  readonly records: readonly LogRecord[];
  /** The offset to read from next. It can lie past the last record, because transactions leave gaps. */
  readonly nextOffset: number;
  readonly endOffset: number;
}

export interface LogRecord extends MessageRecord {
  readonly offset: number;
}

/** Names each field, because a Kafka record's are getters, which a spread would leave out. */
export function asSkipped({ kind, source, key, value, timestampMs, offset }: LogRecord): LogRecord {
  return { kind, source, key, value, timestampMs, offset, isSkipped: true };
}

export interface Outputs {
  readonly signals: OutputMessages;
  readonly rejected: OutputMessages;
}

/** An array will do. */
export interface OutputMessages {
  readonly length: number;
  forEach(take: (message: OutputMessage) => void): void;
}

export const NO_OUTPUTS: Outputs = { signals: [], rejected: [] };

export interface OutputMessage {
  readonly key: string | null;
  readonly value: string | Uint8Array;
}
