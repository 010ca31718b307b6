import { DAY_MS } from "../../../core/time/units.js";
import { MIN_FITTING_SHARE } from "../majority.js";
import { roughNumber } from "../numbers.js";
import { detectClockFormat } from "./clock-format.js";
import { splitTime } from "./time-parts.js";

/** A price that usually moves by more than this from row to row belongs to several instruments. */
const MAX_USUAL_PRICE_STEP = 0.03;

/** Column indices. A symbol and a price, where known, tell a clock from a column of sorted instrument codes. */
export interface ClockCandidate {
  readonly dateAt: number;
  readonly clockAt: number;
  readonly symbolAt?: number;
  readonly priceAt?: number;
}

/**
 * Whether a column that no heading names holds the times of day for a column of dates. Colons show that it does. Digits
 * alone, which a stock's code has too, must set a date's rows apart and in order, while the price stays near itself.
 */
export function isBelievableClock(rows: readonly (readonly string[])[], candidate: ClockCandidate): boolean {
  const { dateAt, clockAt, symbolAt = -1, priceAt = -1 } = candidate;
  const cells = rows.map((row) => row[clockAt] ?? "");
  const isMost = (count: number, total = rows.length): boolean => count > 0 && count >= MIN_FITTING_SHARE * total;
  const format = detectClockFormat(cells);
  const clocksMs = cells.map((cell) => splitTime(format?.rewrite(cell) ?? cell).clockMs ?? NaN);
  if (!isMost(clocksMs.filter((clockMs) => clockMs <= DAY_MS).length)) return false;
  // Exports of daily bars fill their time column with zeros.
  if (!format || isMost(clocksMs.filter((clockMs) => clockMs === 0).length)) return true;

  const latestRows = new Map<string, number>();
  const steps = rows.flatMap((row, at) => {
    const key = `${row[dateAt] ?? ""}\t${row[symbolAt] ?? ""}`;
    const before = latestRows.get(key);
    latestRows.set(key, at);
    if (before === undefined) return [];
    const priceRatio = roughNumber(row[priceAt] ?? "") / roughNumber(rows[before]![priceAt] ?? "");
    return [{ clockMs: clocksMs[at]! - clocksMs[before]!, price: Math.abs(Math.log(priceRatio)) }];
  });
  const onward = steps.filter(({ clockMs }) => clockMs > 0).length;
  const back = steps.filter(({ clockMs }) => clockMs < 0).length;
  const leaps = steps.filter(({ clockMs, price }) => clockMs !== 0 && price > MAX_USUAL_PRICE_STEP).length;
  return isMost(Math.max(onward, back), onward + back) && 2 * leaps <= onward + back;
}
