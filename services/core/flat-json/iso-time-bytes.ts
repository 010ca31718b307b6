import { EARLIEST_TIME_MS, ISO_TIME, LATEST_TIME_MS, parseIsoTime } from "../time/iso.js";
import { SECOND_MS } from "../time/units.js";

const [ZERO, COLON] = [0x30, 0x3a];
/** Where HH:MM:SS lies in an ISO 8601 time. */
const [CLOCK_START, CLOCK_END] = [11, 19];

/** Reads ISO 8601 times from ASCII bytes. Most differ from the last in their clock alone, and only that is then read. */
export class IsoTimeBytes {
  private last = new Uint8Array(0);
  private lastMidnightMs = NaN;

  /** Returns epoch milliseconds, or NaN if the bytes are not a time with seconds and an offset. */
  read(bytes: Buffer, start: number, end: number): number {
    if (end - start <= CLOCK_END) return NaN;
    const seconds = secondsOfClock(bytes, start + CLOCK_START);
    if (seconds < 0) return NaN;
    if (!this.isLikeLast(bytes, start, end)) {
      const text = bytes.toString("latin1", start, end);
      if (!ISO_TIME.test(text)) return NaN;
      this.lastMidnightMs = parseIsoTime(text) - seconds * SECOND_MS;
      this.last = new Uint8Array(bytes.subarray(start, end));
    }
    const timeMs = this.lastMidnightMs + seconds * SECOND_MS;
    return timeMs >= EARLIEST_TIME_MS && timeMs <= LATEST_TIME_MS ? timeMs : NaN;
  }

  private isLikeLast(bytes: Buffer, start: number, end: number): boolean {
    const { last } = this;
    if (end - start !== last.length) return false;
    for (let i = 0; i < CLOCK_START; i++) if (bytes[start + i] !== last[i]) return false;
    for (let i = CLOCK_END; i < last.length; i++) if (bytes[start + i] !== last[i]) return false;
    return true;
  }
}

/** Reads HH:MM:SS, or returns -1. */
function secondsOfClock(bytes: Buffer, at: number): number {
  if (bytes[at + 2] !== COLON || bytes[at + 5] !== COLON) return -1;
  const hours = twoDigits(bytes, at);
  const minutes = twoDigits(bytes, at + 3);
  const seconds = twoDigits(bytes, at + 6);
  return hours < 24 && minutes < 60 && seconds < 60 ? (hours * 60 + minutes) * 60 + seconds : -1;
}

/** Returns 100 if either byte is no digit. */
function twoDigits(bytes: Buffer, at: number): number {
  const tens = bytes[at]! - ZERO;
  const ones = bytes[at + 1]! - ZERO;
  return tens >>> 0 < 10 && ones >>> 0 < 10 ? 10 * tens + ones : 100;
}
