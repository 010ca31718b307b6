import { SignalboxError } from "../../core/errors.js";
import { formatIsoTime } from "../../core/time/iso.js";
import type { Span } from "../evaluation.js";
import type { Dataset, Rows } from "./learning-task.js";

const MIN_ROWS = 10;

type Timed = Pick<Dataset, "madeMs" | "settledMs">;

export function allRows({ madeMs }: Timed): Rows {
  const rows = new Uint32Array(madeMs.length).map((_, row) => row);
  const isSorted = madeMs.every((timeMs, row) => row === 0 || madeMs[row - 1]! <= timeMs);
  return isSorted ? rows : rows.sort((a, b) => madeMs[a]! - madeMs[b]! || a - b);
}

/** Splits the rows in time, and purges the earlier rows whose labels reach into the later ones. */
export function splitForward(
  { madeMs, settledMs }: Timed,
  rows: Rows,
  laterShare: number,
): [earlier: Rows, later: Rows] {
  const cutMs = madeMs[rows[Math.floor(rows.length * (1 - laterShare))] ?? NaN] ?? NaN;
  const [earlier, later] = [rows.filter((row) => settledMs[row]! < cutMs), rows.filter((row) => madeMs[row]! >= cutMs)];
  if (Math.min(earlier.length, later.length) >= MIN_ROWS) return [earlier, later];
  throw new SignalboxError(
    "too-few-rows",
    `${rows.length} rows have a known outcome, which is too few to fit a model to some and test it on others. Give more history, or filter less.`,
  );
}

/** Picks at most `limit` rows, evenly spread. */
export function subsample(rows: Rows, limit: number): Rows {
  return rows.length <= limit
    ? rows
    : Uint32Array.from({ length: limit }, (_, i) => rows[Math.floor((i * rows.length) / limit)]!);
}

export function spanOf({ madeMs }: Timed, rows: Rows): Span {
  return { from: formatIsoTime(madeMs[rows[0]!]!), to: formatIsoTime(madeMs[rows.at(-1)!]!), rows: rows.length };
}
