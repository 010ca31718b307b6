import { MIN_FITTING_SHARE, nearlyAll, shareOf } from "../../../io/tables/majority.js";
import { type NumberRows } from "./sampled-rows.js";

// Open and close are taken to be swapped if there are this many rows, and swapping them shrinks the gaps from each
// close to the next open by this ratio.
const SWAP_ROWS = 20;
const SWAP_RATIO = 1.5;
// In fewer rows chance does that too. There a stronger sign of a swap means that the order is not known.
const DOUBT_ROWS = 3;
const DOUBT_RATIO = 2.5;

/** The index of each of a bar's prices in a row. */
export type PricePlaces = Readonly<Record<"open" | "high" | "low" | "close", number>>;

/** Returns the order of four prices, if the rows show just one. */
export function priceOrderOf(rows: NumberRows, places: readonly number[], closeAt?: number): PricePlaces | undefined {
  const [order, rival] = priceOrdersOf(rows, places, closeAt);
  return rival ? undefined : order;
}

/**
 * Lists the ways in which four columns could be a bar's prices, from rows that run oldest first. The high and low enclose
 * the others, and an open lies near the previous close. `closeAt` is the close, if known.
 */
export function priceOrdersOf(rows: NumberRows, places: readonly number[], closeAt?: number): PricePlaces[] {
  // A halted day has zeros, which say nothing of the order.
  const traded = rows.filter((row) => !places.some((place) => row[place] === 0));
  const bars = traded.map((row) => places.map((place) => row[place]!)).filter((bar) => bar.every((price) => price > 0));
  if (2 * traded.length <= rows.length || bars.length < MIN_FITTING_SHARE * traded.length) return [];
  if (!nearlyAll(bars, (bar) => Math.max(...bar) < 3 * Math.min(...bar))) return [];
  // Candidates are listed so that the usual layout wins a tie.
  const best = (candidates: number[], extreme: (...prices: number[]) => number): number | undefined =>
    candidates
      .filter((at) => places[at] !== closeAt)
      .map((at) => ({ at, share: shareOf(bars, (bar) => isNear(bar[at]!, extreme(...bar))) }))
      .filter(({ share }) => share >= MIN_FITTING_SHARE)
      .sort((a, b) => b.share - a.share)[0]?.at;
  const high = best([1, 2, 0, 3], Math.max);
  const low = best(
    [2, 3, 1, 0].filter((at) => at !== high),
    Math.min,
  );
  if (high === undefined || low === undefined) return [];

  const [first, second] = [0, 1, 2, 3].filter((at) => at !== high && at !== low) as [number, number];
  const named = (open: number, close: number): PricePlaces => ({
    open: places[open]!,
    high: places[high]!,
    low: places[low]!,
    close: places[close]!,
  });
  if (closeAt !== undefined) return [places[first] === closeAt ? named(second, first) : named(first, second)];
  const totalGap = (open: number, close: number): number =>
    bars.slice(1).reduce((sum, bar, at) => sum + Math.abs(Math.log(bar[open]! / bars[at]![close]!)), 0);
  const [gap, swappedGap] = [totalGap(first, second), totalGap(second, first)];
  if (bars.length >= SWAP_ROWS && gap > SWAP_RATIO * swappedGap) return [named(second, first)];
  const both = [named(first, second), named(second, first)];
  if (bars.length >= DOUBT_ROWS && gap > DOUBT_RATIO * swappedGap) return both;
  const isUsual = high === 1 && low === 2;
  return isUsual || gap < swappedGap ? [named(first, second)] : both;
}

/** Adjusted prices differ in their last digits where the raw ones were equal. */
export function isNear(a: number, b: number): boolean {
  return Math.abs(a - b) <= 1e-9 * Math.abs(b);
}
