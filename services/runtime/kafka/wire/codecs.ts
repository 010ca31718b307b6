import { gunzipSync } from "node:zlib";
import { Decompress as ZstdStream } from "fzstd";
import snappy from "snappyjs";
import { unpackLz4Frame } from "../../../core/compression/lz4-frame.js";
import { SignalboxError } from "../../../core/errors.js";

/** Decompresses a batch, or returns undefined if the result would be larger than `maxBytes`. */
type Codec = (packed: Buffer, maxBytes: number) => Buffer | undefined;

const gzip: Codec = (packed, maxOutputLength) => {
  try {
    return gunzipSync(packed, { maxOutputLength });
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
};

const XERIAL_MAGIC = Buffer.from("\x82SNAPPY\0", "latin1");
const XERIAL_HEADER_BYTES = 16;

/** Reads both forms of Snappy: Java writes blocks in xerial's framing, and librdkafka writes one bare block. */
const snappyBlocks: Codec = (packed, maxBytes) => {
  const isFramed = packed.subarray(0, XERIAL_MAGIC.length).equals(XERIAL_MAGIC);
  const blocks = isFramed ? [] : [packed];
  for (let at = XERIAL_HEADER_BYTES; isFramed && at < packed.length;) {
    blocks.push(packed.subarray(at + 4, (at += 4 + packed.readUInt32BE(at))));
  }
  if (blocks.reduce((sum, block) => sum + snappyLength(block), 0) > maxBytes) return undefined;
  return Buffer.concat(blocks.map((block) => snappy.uncompress(block)));
};

function snappyLength(block: Buffer): number {
  let length = 0;
  for (let at = 0; at < 5; at++) {
    length += (block[at]! & 0x7f) * 128 ** at;
    if (block[at]! < 0x80) break;
  }
  return length;
}

const zstd: Codec = (packed, maxBytes) => {
  const chunks: Uint8Array[] = [];
  let size = 0;
  const stream = new ZstdStream((chunk) => {
    size += chunk.length;
    if (size > maxBytes) throw new RangeError();
    chunks.push(chunk);
  });
  try {
    stream.push(packed, true);
  } catch (error) {
    if (size > maxBytes) return undefined;
    throw error;
  }
  return Buffer.concat(chunks);
};

/** The codecs are indexed by their numbers in Kafka's protocol. */
const CODECS: readonly Codec[] = [(stored) => stored, gzip, snappyBlocks, unpackLz4Frame, zstd];

export function decompress(codec: number, packed: Buffer, maxBytes: number): Buffer | undefined {
  if (codec < CODECS.length) return CODECS[codec]!(packed, maxBytes);
  throw new SignalboxError("kafka-refused", `A producer used compression ${codec}. Use gzip, snappy, lz4 or zstd.`);
}
