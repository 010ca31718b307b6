import { on } from "node:events";
import { Worker } from "node:worker_threads";
import type { Bytes } from "../../../../io/tables/files/csv.js";
import { parsePlainDays, roomForDays, type LineLayout, type PlainDays } from "./plain-days.js";

const BLOCK_BYTES = 512 * 1024;
const BLOCK_COUNT = 4;
/** Few plain lines are shorter than this. Those that find no room are read as any other row is. */
const LINE_BYTES = 20;

/** A chunk of a table, whose plain lines are the `days` from `first` to before `end`. */
export interface ParsedChunk {
  readonly chunk: Buffer;
  readonly days: PlainDays;
  readonly first: number;
  readonly end: number;
}

/** Shared memory for several chunks end to end, and for their days. */
interface Block {
  readonly text: SharedArrayBuffer;
  readonly days: PlainDays;
}

/** The thread gets its blocks once, since V8 counts shared memory in each message towards a full garbage collection. */
export interface ParseJob {
  readonly layout: LineLayout;
  readonly blocks: readonly Block[];
}

/** A block's number, and where each of its chunks ends. The reply says where the days of each chunk end. */
export interface FilledBlock {
  readonly index: number;
  readonly chunkEnds: readonly number[];
}

/**
 * Parses a table's plain lines, and yields its chunks in order. A chunk's days last until the next chunk is asked for.
 * After `threadAfterBytes`, another thread parses a few blocks ahead.
 */
export async function* parsedChunks(
  bytes: Bytes,
  layout: LineLayout,
  threadAfterBytes: number,
): AsyncGenerator<ParsedChunk[]> {
  const chunks = (async function* () {
    yield* bytes;
  })();
  try {
    let days = roomForDays(0);
    for (let byteCount = 0; byteCount < threadAfterBytes;) {
      const { done, value: chunk } = await chunks.next();
      if (done) return;
      byteCount += chunk.length;
      if (days.numbers.byteLength < chunk.length) days = roomForDays(Math.ceil(chunk.length / LINE_BYTES));
      yield [{ chunk, days, first: 0, end: parsePlainDays(chunk, layout, days, 0) }];
    }
    yield* parsedInThread(chunks, layout);
  } finally {
    await chunks.return();
  }
}

async function* parsedInThread(source: AsyncIterable<Buffer>, layout: LineLayout): AsyncGenerator<ParsedChunk[]> {
  const blocks = Array.from({ length: BLOCK_COUNT }, () => ({
    text: new SharedArrayBuffer(BLOCK_BYTES),
    days: roomForDays(Math.ceil(BLOCK_BYTES / LINE_BYTES)),
  }));
  const job: ParseJob = { layout, blocks };
  const thread = new Worker(new URL("parse-thread.js", import.meta.url), { workerData: job });
  const replies = on(thread, "message") as AsyncIterator<number[][], never>;
  const sent: FilledBlock[] = [];

  async function receive(): Promise<ParsedChunk[]> {
    const { index, chunkEnds } = sent.shift()!;
    const { text, days } = blocks[index]!;
    const dayEnds = (await replies.next()).value[0]!;
    return chunksIn(text, chunkEnds).map((chunk, at) => ({
      chunk,
      days,
      first: dayEnds[at - 1] ?? 0,
      end: dayEnds[at]!,
    }));
  }

  try {
    const failure: { error?: unknown } = {};
    for await (const filled of fillInTurn(blocks, source, failure)) {
      thread.postMessage(filled);
      if (sent.push(filled) === BLOCK_COUNT) yield await receive();
    }
    while (sent.length > 0) yield await receive();
    if ("error" in failure) throw failure.error;
  } finally {
    await thread.terminate();
  }
}

/** Copies chunks into one block after another. An error is kept in `failure`, so that the rows before it are still read. */
async function* fillInTurn(
  blocks: readonly Block[],
  source: AsyncIterable<Buffer>,
  failure: { error?: unknown },
): AsyncGenerator<FilledBlock> {
  const texts = blocks.map(({ text }) => Buffer.from(text));
  const chunkEnds: number[] = [];
  let index = 0;
  try {
    for await (const chunk of source) {
      for (let start = 0; start < chunk.length; start += BLOCK_BYTES) {
        const piece = chunk.subarray(start, start + BLOCK_BYTES);
        if ((chunkEnds.at(-1) ?? 0) + piece.length > BLOCK_BYTES) {
          yield { index, chunkEnds: chunkEnds.splice(0) };
          index = (index + 1) % blocks.length;
        }
        const at = chunkEnds.at(-1) ?? 0;
        // `copy` would go into shared memory a byte at a time.
        texts[index]!.fill(piece, at, at + piece.length);
        chunkEnds.push(at + piece.length);
      }
    }
  } catch (error) {
    failure.error = error;
  }
  yield { index, chunkEnds };
}

export function chunksIn(text: SharedArrayBuffer, chunkEnds: readonly number[]): Buffer[] {
  const bytes = Buffer.from(text);
  return chunkEnds.map((end, at) => bytes.subarray(chunkEnds[at - 1] ?? 0, end));
}
