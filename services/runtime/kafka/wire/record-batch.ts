import { SignalboxError } from "../../../errors.js";
import { MAX_EVENT_BYTES, MAX_UNPACKED_BATCH_BYTES } from "../../limits.js";
import { ByteCursor } from "./byte-cursor.js";
import { decompress } from "./codecs.js";
import { crc32c } from "./crc32c.js";

const FORMAT = 2;
const PREFIX_BYTES = 12;
const CHECKED_FROM_BYTE = 9;
const ATTRIBUTES = { codec: 0x07, logAppendTime: 0x08, transactional: 0x10, control: 0x20 };

export interface WireRecord {
  readonly offset: number;
  readonly timestampMs: number;
  readonly key: Buffer | null;
  readonly value: Buffer | null;
}

/** Records as one producer sent them together: https://kafka.apache.org/documentation/#recordbatch */
export class RecordBatch {
  /** Compaction may remove every record, and this still says where to read on. */
  readonly nextOffset: number;
  readonly producerId: number;
  /** Known once `records` has been called. */
  unpackedBytes = 0;
  private readonly attributes: number;
  private readonly baseTimestampMs: number;
  private readonly maxTimestampMs: number;
  private readonly recordCount: number;
  private readonly packed: Buffer;

  /** The broker may cut the last batch short, which the next fetch then brings whole. */
  static *allIn(bytes: Buffer): Generator<RecordBatch> {
    for (const cursor = new ByteCursor(bytes); cursor.unreadBytes >= PREFIX_BYTES;) {
      const [baseOffset, length] = [cursor.int64(), cursor.int32()];
      if (length > cursor.unreadBytes) return;
      yield new RecordBatch(baseOffset, cursor.bytes(Math.max(0, length))!);
    }
  }

  private constructor(
    private readonly baseOffset: number,
    body: Buffer,
  ) {
    const cursor = new ByteCursor(body);
    cursor.skip(4); // The leader's epoch.
    const format = cursor.int8();
    if (format === 0 || format === 1) {
      const finding = `The records at offset ${baseOffset} are in the format of Kafka 0.10 or older.`;
      throw new SignalboxError("kafka-refused", `${finding} Copy them to a new topic.`);
    }
    if (format !== FORMAT || cursor.int32() !== crc32c(body.subarray(CHECKED_FROM_BYTE))) {
      throw new RangeError(`The records at offset ${baseOffset} are damaged, for their checksum does not match`);
    }
    this.attributes = cursor.int16();
    this.nextOffset = baseOffset + cursor.int32() + 1;
    this.baseTimestampMs = cursor.int64();
    this.maxTimestampMs = cursor.int64();
    this.producerId = cursor.int64();
    cursor.skip(6); // The producer's epoch and sequence.
    this.recordCount = cursor.int32();
    this.packed = cursor.bytes(cursor.unreadBytes)!;
  }

  get isTransactional(): boolean {
    return (this.attributes & ATTRIBUTES.transactional) !== 0;
  }

  /** It holds the marker that ends a transaction. */
  get isControl(): boolean {
    return (this.attributes & ATTRIBUTES.control) !== 0;
  }

  records(): WireRecord[] {
    const unpacked = decompress(this.attributes & ATTRIBUTES.codec, this.packed, MAX_UNPACKED_BATCH_BYTES);
    this.unpackedBytes = unpacked?.length ?? MAX_UNPACKED_BATCH_BYTES;
    if (!unpacked) return this.standIns();
    const cursor = new ByteCursor(unpacked);
    const records: WireRecord[] = [];
    while (records.length < this.recordCount) records.push(this.readRecord(cursor));
    return records;
  }

  private readRecord(cursor: ByteCursor): WireRecord {
    const length = cursor.varint();
    const unreadAfter = cursor.unreadBytes - length;
    cursor.skip(1); // Attributes, which are unused.
    const sentMs = this.baseTimestampMs + cursor.varint();
    const timestampMs = this.attributes & ATTRIBUTES.logAppendTime ? this.maxTimestampMs : sentMs;
    const offset = this.baseOffset + cursor.varint();
    const key = cursor.bytes(cursor.varint());
    const value = cursor.bytes(cursor.varint());
    cursor.skip(cursor.unreadBytes - unreadAfter); // Headers.
    return { offset, timestampMs, key, value };
  }

  /** Too large for admission, so that each record of a batch which cannot be unpacked is rejected, and none goes unseen. */
  private standIns(): WireRecord[] {
    const value = Buffer.alloc(MAX_EVENT_BYTES + 1, " ");
    value.write(`(One of a compressed batch that unpacks to over ${MAX_UNPACKED_BATCH_BYTES} bytes.)`);
    const timestampMs = this.maxTimestampMs;
    return Array.from({ length: this.recordCount }, (_, i) => ({
      offset: this.baseOffset + i,
      timestampMs,
      key: null,
      value,
    }));
  }
}
