import { createReadStream } from "node:fs";
import { SignalboxError } from "../../core/errors.js";
import type { RowFormat } from "./row-formats.js";

const LINE_BREAK = 0x0a;

/** How far one series has been saved. Several of its rows may share their time. */
export class Position {
  lastMs = -Infinity;
  rowsAtLast = 0;

  advance(timeMs: number): void {
    if (timeMs > this.lastMs) [this.lastMs, this.rowsAtLast] = [timeMs, 0];
    if (timeMs === this.lastMs) this.rowsAtLast++;
  }
}

export interface SavedRows {
  /** By each series' name, as the format spells it. */
  readonly positions: Map<string, Position>;
  /** The length up to the end of the last whole row. What follows was cut short by an interruption. */
  readonly wholeBytes: number;
}

/** Reads a download's file through. The rows are the only record of its progress, so the two cannot disagree. */
export async function scanRows(file: string, format: RowFormat): Promise<SavedRows> {
  const positions = new Map<string, Position>();
  let [wholeBytes, line] = [Buffer.byteLength(format.header), format.header ? 1 : 0];
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of createReadStream(file, { start: wholeBytes }) as AsyncIterable<Buffer>) {
    const bytes = Buffer.concat([rest, chunk]);
    let start = 0;
    for (let end = bytes.indexOf(LINE_BREAK); end >= 0; end = bytes.indexOf(LINE_BREAK, end + 1)) {
      const row = bytes.toString("utf8", start, end);
      if (!format.isWhole(row)) continue;
      const place = format.placeOf(row);
      line++;
      if (!place) throw edited(file, line);
      if (!positions.has(place.series)) positions.set(place.series, new Position());
      positions.get(place.series)!.advance(place.timeMs);
      start = end + 1;
    }
    [rest, wholeBytes] = [bytes.subarray(start), wholeBytes + start];
  }
  // A stray quote looks like one long unfinished row, and the rows below it must not be cut off.
  if (
    rest
      .toString()
      .split("\n")
      .slice(1)
      .some((row) => format.placeOf(row))
  )
    throw edited(file, line + 1);
  return { positions, wholeBytes };
}

function edited(file: string, line: number): SignalboxError {
  return new SignalboxError(
    "foreign-file",
    `${file} line ${line} is not as download wrote it, so the file is left alone. Remove that line, or name another file with --out.`,
  );
}
