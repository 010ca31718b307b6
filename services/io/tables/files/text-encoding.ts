import { isUtf8 } from "node:buffer";
import type { Bytes } from "./csv.js";

const LINE_FEED = 0x0a;
const DIGIT_ZERO = 0x30;
// The characters from 0x80 to 0x9f, where Windows-1252 differs from Latin-1. Some releases of Node decode it as
// Latin-1.
const FROM_0X80 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
/** Matches a multi-byte UTF-8 sequence, or else a single byte above ASCII. */
const HIGH_BYTES = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
const MAX_HELD_BYTES = 64 * 1024;
const MAX_UNBROKEN_BYTES = 4 * 1024 * 1024;

/**
 * Detects the encoding from a byte-order mark. UTF-16 without one is recognised by the zero byte in each Latin letter.
 */
export function detectEncoding(head: Buffer): string | undefined {
  const hex = head.toString("hex");
  if (hex.startsWith("efbbbf")) return "utf-8";
  if (/^(fffe|(?!00)..00..00)/.test(hex)) return "utf-16le";
  return /^(feff|00(?!00)..00)/.test(hex) ? "utf-16be" : undefined;
}

export async function* transcoded(encoding: string, chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const decoder = new TextDecoder(encoding);
  for await (const chunk of chunks) yield Buffer.from(decoder.decode(chunk, { stream: true }));
  yield Buffer.from(decoder.decode());
}

/** Regroups bytes so that no chunk ends within a line, or failing that within a character. */
export async function* wholeLines(chunks: Bytes): AsyncGenerator<Buffer> {
  let held: Buffer = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const bytes = joined(held, chunk);
    let end = bytes.lastIndexOf(LINE_FEED) + 1;
    // In East Asian code pages a letter or a digit may be the second byte of a character, but no lower byte may.
    if (end === 0 && bytes.length > MAX_HELD_BYTES)
      end = bytes.findLastIndex((byte) => byte < DIGIT_ZERO) + 1 || bytes.findLastIndex((byte) => byte < 0x80) + 1;
    if (end === 0 && bytes.length > MAX_UNBROKEN_BYTES) end = bytes.length;
    const heldCount = bytes.length - end;
    held = heldCount <= chunk.length ? chunk.subarray(chunk.length - heldCount) : bytes.subarray(end);
    yield bytes.subarray(0, end);
  }
  yield held;
}

/** Most chunks are neighbouring views of one read. Copying them all would bring on a full garbage collection every 16 MB. */
function joined(first: Buffer, second: Buffer): Buffer {
  const areNeighbours = first.buffer === second.buffer && first.byteOffset + first.length === second.byteOffset;
  return areNeighbours
    ? Buffer.from(first.buffer, first.byteOffset, first.length + second.length)
    : Buffer.concat([first, second]);
}

/** Decodes each line that is not UTF-8 as Windows-1252. */
export async function* windows1252ToUtf8(chunks: Bytes): AsyncGenerator<Buffer> {
  for await (const lines of wholeLines(chunks))
    yield isUtf8(lines) ? lines : Buffer.from(mapLines(lines, decodeWestern));
}

/** Decodes bytes line by line. `decode` gets each line with one character for each byte. */
export function mapLines(lines: Buffer, decode: (latin1: string) => string): string {
  return lines
    .toString("latin1")
    .split(/(?<=[\r\n])/)
    .map(decode)
    .join("");
}

export function isMostlyUtf8(latin1: string): boolean {
  const letters = latin1.match(HIGH_BYTES) ?? [];
  return 2 * letters.filter(({ length }) => length > 1).length > letters.length;
}

/** Decodes a line as Windows-1252, or as UTF-8 if most of it is, so that one stray byte does not garble the rest. */
export function decodeWestern(latin1: string): string {
  return latin1.replace(isMostlyUtf8(latin1) ? HIGH_BYTES : /[\x80-\x9f]/g, (bytes) =>
    bytes.length > 1 ? Buffer.from(bytes, "latin1").toString() : (FROM_0X80[bytes.charCodeAt(0) - 0x80] ?? bytes),
  );
}
