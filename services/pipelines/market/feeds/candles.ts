import { SECOND_MS } from "../../../core/time/units.js";
import type { Bar } from "../events.js";

/** How long after a candle's end an exchange may still be adding its last trades. */
export const SETTLING_MS = 3 * SECOND_MS;

export type Candle = readonly [
  startMs: number,
  open: number,
  high: number,
  low: number,
  close: number,
  volume: number,
  ...unknown[],
];

export function barOf(symbol: string, [time, open, high, low, close, volume]: Candle): Bar {
  return { type: "bar", symbol, time, open, high, low, close, volume };
}

/** Exchanges serve the open candle like any other. One is closed if a later one exists, or if its time is well over. */
export function closedBars(symbol: string, candles: readonly Candle[], lengthMs: number, serverMs: number): Bar[] {
  const newestMs = candles.at(-1)?.[0] ?? -Infinity;
  return candles
    .filter(([startMs]) => startMs < newestMs || startMs + lengthMs + SETTLING_MS <= serverMs)
    .map((candle) => barOf(symbol, candle));
}
