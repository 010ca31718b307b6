import { createReadStream } from "node:fs";
import { access, constants, stat } from "node:fs/promises";
import { basename } from "node:path";
import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import type { Bytes } from "./csv.js";
import { detectEncoding, transcoded } from "./text-encoding.js";
import { unreadable } from "./unreadable.js";

export const STANDARD_INPUT = "-";

const GZIP_MAGIC = Buffer.from([0x1f, 0x8b]);
const READ_BYTES = 256 * 1024;
// Chunks are small so that the objects made from one die before the next garbage collection has to copy them.
const CHUNK_BYTES = 16 * 1024;

/** "data/MSFT.csv.gz" gives "MSFT", and "BRK.B.csv" gives "BRK.B". */
export function fileStem(file: string): string {
  return basename(file)
    .replace(/\.(snappy|zstd|gz|gzip|lz4|br)(?=\.parquet$)|(?<=\.parquet)\.(snappy|zstd|gzip)$/i, "")
    .replace(/(\.(csv|tsv|txt|dat|json|xls[xm]|zip|pb|gtfs|parquet|parq|pq|feather|arrows?|ipc))?(\.gz)?$/i, "");
}

/** Streams a file as UTF-8 without a byte-order mark, unpacking gzip. Bytes that are not valid UTF-8 pass through. */
export function readBytes(file: string): AsyncGenerator<Buffer> {
  return decoded(file, storedBytes(file));
}

/** Decodes bytes from any source as `readBytes` decodes a file. */
export function decoded(file: string, stored: Bytes): AsyncGenerator<Buffer> {
  return inChunks(file, asUtf8(unpacked(file, stored)));
}

/** Cuts bytes into the small chunks that are read fastest, and blames any error on the file. */
export async function* inChunks(file: string, source: Bytes): AsyncGenerator<Buffer> {
  try {
    for await (const bytes of source) {
      for (let start = 0; start < bytes.length; start += CHUNK_BYTES) yield bytes.subarray(start, start + CHUNK_BYTES);
    }
  } catch (error) {
    throw unreadable(file, error);
  }
}

async function* storedBytes(file: string): AsyncGenerator<Buffer> {
  yield* file === STANDARD_INPUT ? process.stdin : createReadStream(file, { highWaterMark: READ_BYTES });
}

export async function readAllBytes(file: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of readBytes(file)) chunks.push(chunk);
  return Buffer.concat(chunks);
}

/** Lets a job fail on a mistyped file name before it has processed the earlier files. */
export async function assertReadable(file: string): Promise<void> {
  if (file === STANDARD_INPUT) return;
  await access(file, constants.R_OK).catch((error: unknown) => {
    throw unreadable(file, error);
  });
}

/**
 * Returns a function that reads the file from its start on each call, unpacking gzip. A pipe can be read only once, so
 * it is kept in memory as far as it has been read.
 */
export async function rereadable(file: string): Promise<() => Bytes> {
  const isRegular = await stat(file).then(
    (found) => found.isFile(),
    () => false,
  );
  if (isRegular) return () => unpacked(file, storedBytes(file));
  const pipe = unpacked(file, storedBytes(file));
  const chunks: Promise<IteratorResult<Buffer>>[] = [];
  return async function* () {
    for (let index = 0; ; index++) {
      const next = await (chunks[index] ??= pipe.next());
      if (next.done) return;
      yield next.value;
    }
  };
}

/** Unpacks the bytes if they are gzip. */
export async function* unpacked(file: string, stored: Bytes): AsyncGenerator<Buffer> {
  try {
    yield* gunzipped(stored);
  } catch (error) {
    throw unreadable(file, error);
  }
}

/** Returns at least `byteCount` of the first bytes, if there are so many. */
export async function headOf(source: Bytes, byteCount: number): Promise<Buffer> {
  let head = Buffer.alloc(0);
  for await (const chunk of source) if ((head = Buffer.concat([head, chunk])).length >= byteCount) break;
  return head;
}

/** Joins all the bytes, or returns undefined as soon as there are more than `maxBytes`. */
export async function joinedUpTo(maxBytes: number, source: Bytes): Promise<Buffer | undefined> {
  const chunks: Buffer[] = [];
  let byteCount = 0;
  for await (const chunk of source) {
    if ((byteCount += chunk.length) > maxBytes) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

async function* gunzipped(stored: Bytes): AsyncGenerator<Buffer> {
  const { head, chunks } = await peek(stored, GZIP_MAGIC.length);
  // The high-water mark lets another thread unpack the next piece while this one is processed.
  const unpacking = { chunkSize: READ_BYTES, readableHighWaterMark: 4 * READ_BYTES };
  // Any error reaches the reader through the last stream, so the callback has nothing to do.
  yield* head.equals(GZIP_MAGIC) ? pipeline(Readable.from(chunks), createGunzip(unpacking), () => undefined) : chunks;
}

/** Drops a byte-order mark, and decodes UTF-16. */
export async function* asUtf8(encoded: Bytes): AsyncGenerator<Buffer> {
  const { head, chunks } = await peek(encoded, 4);
  const encoding = detectEncoding(head);
  if (encoding === undefined) yield* chunks;
  else yield* encoding === "utf-8" ? withoutFirst(3, chunks) : transcoded(encoding, chunks);
}

/** The first chunk must be as long as `byteCount`, as it is after `peek`. */
async function* withoutFirst(byteCount: number, chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) {
    yield chunk.subarray(byteCount);
    byteCount = 0;
  }
}

async function peek(source: Bytes, byteCount: number): Promise<{ head: Buffer; chunks: AsyncIterable<Buffer> }> {
  const iterator = (async function* () {
    yield* source;
  })();
  let first = Buffer.alloc(0);
  while (first.length < byteCount) {
    const next = await iterator.next();
    if (next.done) break;
    first = Buffer.concat([first, next.value]);
  }
  async function* chunks(): AsyncGenerator<Buffer> {
    try {
      yield first;
      yield* iterator;
    } finally {
      await iterator.return();
    }
  }
  return { head: first.subarray(0, byteCount), chunks: chunks() };
}
