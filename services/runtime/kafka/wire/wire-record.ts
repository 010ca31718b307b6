import type { MessagePlace, Source } from "../../../core/contract/input-record.js";
import type { LogRecord } from "../../host/partition-log.js";
import type { ByteCursor } from "./byte-cursor.js";

export interface TopicPartition {
  readonly topic: string;
  readonly partition: number;
}

/**
 * A record that makes its key, value and source only when asked. It is kept to one small object because thousands wait
 * at a time, and the garbage collector copies them all.
 */
export class WireRecord implements LogRecord, MessagePlace {
  readonly kind = "message";
  readonly keyBytes: number;
  readonly keyAt: number;
  readonly valueBytes: number;
  readonly valueAt: number;

  /** `cursor` must be at the record's key, and is left after its value. */
  constructor(
    private readonly topicPartition: TopicPartition,
    readonly offset: number,
    readonly timestampMs: number,
    private readonly cursor: ByteCursor,
  ) {
    this.keyBytes = cursor.varint();
    this.keyAt = cursor.skip(Math.max(0, this.keyBytes));
    this.valueBytes = cursor.varint();
    this.valueAt = cursor.skip(Math.max(0, this.valueBytes));
  }

  get source(): Source {
    return { ...this.topicPartition, offset: String(this.offset) };
  }

  get place(): MessagePlace {
    return this;
  }

  get bytes(): Buffer {
    return this.cursor.buffer;
  }

  get key(): Buffer | null {
    return this.cursor.bytesAt(this.keyAt, this.keyBytes);
  }

  get value(): Buffer | null {
    return this.cursor.bytesAt(this.valueAt, this.valueBytes);
  }
}
