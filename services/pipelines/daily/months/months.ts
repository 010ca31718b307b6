import type { Archive, Persistent } from "../../../core/state/archive.js";
import type { Day } from "../events.js";
import { highOf, lowOf } from "../prices.js";
import type { Summary } from "./summary.js";

export const MONTHS_A_YEAR = 12;

const [DAY_BITS, FIRST_CLOSE, LAST_CLOSE, LOWEST, HIGHEST, VOLUME, FIELDS] = [0, 1, 2, 3, 4, 5, 6];
const TWO_DIGITS = Array.from({ length: 32 }, (_, number) => String(number).padStart(2, "0"));

/**
 * One ticker's monthly summaries, from its first year to its last. They share one array, since a market has a million
 * of them. A bit for each day records whether that day has been added.
 */
export class Months implements Persistent {
  dayCount = 0;
  /** The number of months that have at least one day. */
  monthCount = 0;
  /** The first month in `cells`, counted from January of the year 0. */
  private first = 0;
  private cells = new Float64Array(0);

  /** Returns false, and changes nothing, if the date has been added before. */
  add({ date, close, low, high, volume }: Day): boolean {
    return this.addValues(monthOf(date), twoDigits(date, 8), close, low ?? Infinity, high ?? -Infinity, volume ?? 0);
  }

  /** Does the same for a `month` that is counted from January of the year 0, and a `day` of it from 1. */
  addValues(month: number, day: number, close: number, low: number, high: number, volume: number): boolean {
    const at = this.reserve(month);
    const { cells } = this;
    const bit = 1 << (day - 1);
    const others = cells[at + DAY_BITS]!;
    if ((others & bit) !== 0) return false;
    if (others === 0) {
      cells[at + LOWEST] = Infinity;
      cells[at + HIGHEST] = -Infinity;
      this.monthCount++;
    }
    cells[at + DAY_BITS] = others | bit;
    if ((others & (bit - 1)) === 0) cells[at + FIRST_CLOSE] = close;
    if (others < bit) cells[at + LAST_CLOSE] = close;
    cells[at + LOWEST] = Math.min(cells[at + LOWEST]!, lowOf(close, low, high));
    cells[at + HIGHEST] = Math.max(cells[at + HIGHEST]!, highOf(close, low, high));
    cells[at + VOLUME]! += volume;
    this.dayCount++;
    return true;
  }

  /** The summary of the month that holds `date`, which must have been added. */
  summaryAt(date: string): Summary {
    return this.summaryOf(monthOf(date));
  }

  /** The summaries of all months that have a day, the earliest first. */
  summaries(): Summary[] {
    const found: Summary[] = [];
    for (let at = 0; at < this.cells.length; at += FIELDS)
      if (this.cells[at + DAY_BITS] !== 0) found.push(this.summaryOf(this.first + at / FIELDS));
    return found;
  }

  persist(archive: Archive): void {
    this.dayCount = archive.number(this.dayCount);
    this.monthCount = archive.number(this.monthCount);
    this.first = archive.number(this.first);
    const length = archive.number(this.cells.length);
    if (archive.loading) this.cells = new Float64Array(length);
    archive.numbers(this.cells);
  }

  /** Grows the array by whole years to hold `month`, and returns the index at which that month starts. */
  private reserve(month: number): number {
    const at = (month - this.first) * FIELDS;
    if (at >= 0 && at < this.cells.length) return at;
    const january = month - (month % MONTHS_A_YEAR);
    if (this.cells.length === 0) this.first = january;
    const first = Math.min(this.first, january);
    const end = Math.max(this.first + this.cells.length / FIELDS, january + MONTHS_A_YEAR);
    const cells = new Float64Array((end - first) * FIELDS);
    cells.set(this.cells, (this.first - first) * FIELDS);
    [this.first, this.cells] = [first, cells];
    return (month - first) * FIELDS;
  }

  private summaryOf(month: number): Summary {
    const { cells } = this;
    const at = (month - this.first) * FIELDS;
    const bits = cells[at + DAY_BITS]!;
    const prefix = `${Math.floor(month / MONTHS_A_YEAR)}-${TWO_DIGITS[1 + (month % MONTHS_A_YEAR)]!}-`;
    let days = 0;
    for (let left = bits; left !== 0; left &= left - 1) days++;
    return {
      firstDate: prefix + TWO_DIGITS[32 - Math.clz32(bits & -bits)]!,
      firstClose: cells[at + FIRST_CLOSE]!,
      lastDate: prefix + TWO_DIGITS[32 - Math.clz32(bits)]!,
      lastClose: cells[at + LAST_CLOSE]!,
      lowest: Number.isFinite(cells[at + LOWEST]) ? cells[at + LOWEST]! : null,
      highest: Number.isFinite(cells[at + HIGHEST]) ? cells[at + HIGHEST]! : null,
      volume: cells[at + VOLUME]!,
      days,
    };
  }
}

/** Counts the month of YYYY-MM-DD from January of the year 0. */
export function monthOf(date: string): number {
  return (twoDigits(date, 0) * 100 + twoDigits(date, 2)) * MONTHS_A_YEAR + twoDigits(date, 5) - 1;
}

function twoDigits(date: string, at: number): number {
  return (date.charCodeAt(at) & 0xf) * 10 + (date.charCodeAt(at + 1) & 0xf);
}
