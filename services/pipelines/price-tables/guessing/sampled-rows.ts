import { markShownBy } from "../../../io/tables/decimal-mark.js";
import { normalise, roughNumber } from "../../../io/tables/numbers.js";
import { needsOrder, parseDate } from "../../../io/tables/times/dates.js";
import { parseEpoch, splitTime } from "../../../io/tables/times/time-parts.js";

export type Rows = readonly (readonly string[])[];
/** The cells of rows as numbers, with NaN for the other cells. */
export type NumberRows = readonly (readonly number[])[];

/** Reads every cell as a number before any column's role is known. */
export function numbersIn(rows: Rows): NumberRows {
  const mark = markShownBy(rows.flat().map((cell) => normalise(cell)));
  return rows.map((cells) => cells.map((cell) => roughNumber(cell, mark)));
}

export function isTime(cell: string): boolean {
  const { date } = splitTime(cell);
  return (
    parseEpoch(cell) !== undefined ||
    ((Number.isNaN(roughNumber(date)) || /^\d{8}$/.test(date)) && (needsOrder(date) || !Number.isNaN(parseDate(date))))
  );
}

/** Reads a row's time well enough to order rows. Misreading the order of day and month upsets only a few steps. */
export function roughTimeMs(cells: readonly string[], timeAt: number): number {
  const cell = cells[timeAt] ?? "";
  const { date, clockMs = splitTime(cells[timeAt + 1] ?? "").clockMs ?? 0 } = splitTime(cell);
  return parseEpoch(cell)?.timeMs ?? (parseDate(date, "dmy") || parseDate(date, "mdy")) + clockMs;
}

/** Returns `items`, one for each of `rows`, reversed if most steps between the rows go back in time. */
export function oldestFirst<Item>(items: readonly Item[], rows: Rows, timeAt: number): readonly Item[] {
  const timesMs = rows.map((cells) => roughTimeMs(cells, timeAt));
  const balance = timesMs.slice(1).reduce((sum, timeMs, at) => sum + (Math.sign(timeMs - timesMs[at]!) || 0), 0);
  return balance < 0 ? items.toReversed() : items;
}
