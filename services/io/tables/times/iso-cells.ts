import { parseIsoTime } from "../../../core/time/iso.js";
import { MINUTE_MS } from "../../../core/time/units.js";
import type { Row } from "../row.js";

const ZERO = 0x30;
/** The place of the minutes in 2026-03-02T09:15:00Z. */
const MINUTES_AT = 14;
const MAX_LENGTH = 40;

/** Parses ISO times in a table's cells. Most differ from the one before only in their minutes, which spares the parsing. */
export class IsoCells {
  private readonly codes = new Uint16Array(MAX_LENGTH);
  private length = -1;
  private hourMs = NaN;

  /** Returns epoch milliseconds, or NaN unless the cell is an ISO time with an offset. */
  parse(row: Row, index: number): number {
    const { codes } = row;
    const start = row.startOf(index);
    const length = row.endOf(index) - start;
    const tens = codes[start + MINUTES_AT]! - ZERO;
    const ones = codes[start + MINUTES_AT + 1]! - ZERO;
    const minutesMs = (10 * tens + ones) * MINUTE_MS;
    if (length === this.length && tens >= 0 && tens <= 5 && ones >= 0 && ones <= 9 && this.isLikeLast(codes, start))
      return this.hourMs + minutesMs;
    const timeMs = parseIsoTime(row.text, start, start + length);
    if (Number.isNaN(timeMs) || length > MAX_LENGTH) return timeMs;
    for (let at = 0; at < length; at++) this.codes[at] = codes[start + at]!;
    this.length = length;
    this.hourMs = timeMs - minutesMs;
    return timeMs;
  }

  private isLikeLast(codes: Uint16Array, start: number): boolean {
    const { codes: last, length } = this;
    for (let at = MINUTES_AT + 2; at < length; at++) if (codes[start + at] !== last[at]) return false;
    for (let at = MINUTES_AT - 1; at >= 0; at--) if (codes[start + at] !== last[at]) return false;
    return true;
  }
}
