/** What vendors write for a missing price, such as -1, -99, -999 or -99.99. */
const PLACEHOLDER = /^-(1|99+(\.99+)?)$/;

interface DayPrices {
  readonly close: number;
  readonly low?: number | null;
  readonly high?: number | null;
}

/**
 * Whether a close below zero is a code rather than a price. Some vendors write a missing day as -1 or -999 throughout,
 * and CRSP puts a minus before a quote that no trade confirmed.
 */
export function isCodedClose({ close, low, high }: DayPrices): boolean {
  if (close >= 0) return false;
  const hasRange = typeof low === "number" && typeof high === "number" && low !== 0 && low < high;
  return (low ?? 0) > 0 || (!hasRange && PLACEHOLDER.test(String(close)));
}

/** Returns Infinity for a day with no low. On a halted day, vendors carry the close on and write 0 for the rest. */
export function lowOf(close: number, low: number, high: number): number {
  if (low >= 0) return low > 0 ? low : Infinity;
  return close > 0 && (low === high || PLACEHOLDER.test(String(low))) ? Infinity : low;
}

/** Returns -Infinity for a day with no high. Only a day that traded below zero can have a high of zero or less. */
export function highOf(close: number, low: number, high: number): number {
  return high > 0 || (close < 0 && (high < 0 || low < 0)) ? high : -Infinity;
}
