import { crc32c } from "../../encoding/crc32c.js";
import type { OutputMessage, OutputMessages } from "../../host/partition-log.js";
import { ATTRIBUTES, FORMAT } from "./record-batch.js";

const AT = { length: 8, format: 16, checksum: 17, attributes: 21, records: 61 };
/** The most bytes taken by a record's length, attributes, time, offset, key length, value length and header count. */
const RECORD_OVERHEAD_BYTES = 23;
// A broker refuses a batch of over 1 MiB by default.
const MAX_CHUNK_BYTES = 512 * 1024;
const SHORT_CHARACTERS = 24;

let scratch = Buffer.alloc(0);

export interface BatchHeader {
  readonly timestampMs: number;
  readonly producerId: bigint;
  readonly producerEpoch: number;
  readonly firstSequence: number;
  readonly isTransactional: boolean;
}

/** Records in Kafka's format, after room for their batch's header. */
export interface Chunk {
  readonly bytes: Buffer;
  readonly recordCount: number;
}

/**
 * Writes the same bytes as kafkajs would, without allocating a buffer for each record as it does. Each chunk is small enough
 * to be sent as one batch.
 */
export function chunksOf(messages: OutputMessages): Chunk[] {
  const chunks: Chunk[] = [];
  let [at, recordCount] = [AT.records, 0];
  const endChunk = (): void => {
    if (recordCount > 0) chunks.push({ bytes: Buffer.from(scratch.subarray(0, at)), recordCount });
    [at, recordCount] = [AT.records, 0];
  };
  messages.forEach((message) => {
    const maxBytes = maxBytesOf(message);
    if (at + maxBytes > MAX_CHUNK_BYTES) endChunk();
    if (at + maxBytes > scratch.length) scratch = Buffer.allocUnsafeSlow(Math.max(MAX_CHUNK_BYTES, at + maxBytes));
    at = writeRecord(scratch, at, message, recordCount++);
  });
  endChunk();
  return chunks;
}

/** Returns the most bytes that a message can take up in a batch. */
function maxBytesOf({ key, value }: OutputMessage): number {
  return RECORD_OVERHEAD_BYTES + 3 * (key?.length ?? 0) + (typeof value === "string" ? 3 : 1) * value.length;
}

function writeRecord(bytes: Buffer, at: number, { key, value }: OutputMessage, offsetDelta: number): number {
  const keyBytes = byteCountOf(key);
  const valueBytes = byteCountOf(value);
  const lengths = varintSize(offsetDelta) + varintSize(keyBytes) + varintSize(valueBytes);
  at = writeVarint(bytes, at, 3 + lengths + Math.max(0, keyBytes) + valueBytes);
  bytes[at++] = 0; // Attributes.
  bytes[at++] = 0; // The timestamp delta.
  at = writeVarint(bytes, at, offsetDelta);
  at = writeField(bytes, at, key, keyBytes);
  at = writeField(bytes, at, value, valueBytes);
  bytes[at++] = 0; // Headers.
  return at;
}

/** Fills in the chunk's header, which makes it a batch. */
export function writeBatch({ bytes: batch, recordCount }: Chunk, header: BatchHeader): Buffer {
  batch.fill(0, 0, AT.records);
  batch.writeInt32BE(batch.length - AT.length - 4, AT.length);
  batch[AT.format] = FORMAT;
  let at = batch.writeInt16BE(header.isTransactional ? ATTRIBUTES.transactional : 0, AT.attributes);
  at = batch.writeInt32BE(recordCount - 1, at);
  at = batch.writeBigInt64BE(BigInt(header.timestampMs), at); // The first timestamp.
  at = batch.writeBigInt64BE(BigInt(header.timestampMs), at); // The latest timestamp.
  at = batch.writeBigInt64BE(header.producerId, at);
  at = batch.writeInt16BE(header.producerEpoch, at);
  at = batch.writeInt32BE(header.firstSequence, at);
  batch.writeInt32BE(recordCount, at);
  batch.writeInt32BE(crc32c(batch.subarray(AT.attributes)), AT.checksum);
  return batch;
}

/** Returns a field's length in bytes, or -1 for null. */
function byteCountOf(field: string | Uint8Array | null): number {
  if (field === null) return -1;
  return typeof field !== "string" || isShortAscii(field) ? field.length : Buffer.byteLength(field);
}

/** Most keys are short and ASCII, and a loop handles those faster than a call into Node does. */
function isShortAscii(text: string): boolean {
  if (text.length > SHORT_CHARACTERS) return false;
  for (let i = 0; i < text.length; i++) if (text.charCodeAt(i) > 0x7f) return false;
  return true;
}

function writeField(bytes: Buffer, at: number, field: string | Uint8Array | null, byteCount: number): number {
  at = writeVarint(bytes, at, byteCount);
  if (field === null) return at;
  // Only ASCII text has as many bytes as characters.
  if (typeof field !== "string") bytes.set(field, at);
  else if (byteCount === field.length && byteCount <= SHORT_CHARACTERS)
    for (let i = 0; i < byteCount; i++) bytes[at + i] = field.charCodeAt(i);
  else bytes.write(field, at);
  return at + byteCount;
}

function varintSize(value: number): number {
  return ((38 - Math.clz32(zigzag(value) | 1)) / 7) | 0;
}

function writeVarint(bytes: Buffer, at: number, value: number): number {
  let rest = zigzag(value);
  for (; rest >= 0x80; rest >>>= 7) bytes[at++] = rest | 0x80;
  bytes[at] = rest;
  return at + 1;
}

function zigzag(value: number): number {
  return (value << 1) ^ (value >> 31);
}
