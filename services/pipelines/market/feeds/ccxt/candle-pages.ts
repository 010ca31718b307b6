import { SECOND_MS } from "../../../../core/time/units.js";
import type { Candle } from "../candles.js";
import type { Connection } from "./connection.js";
import type { Exchange, Market } from "./library.js";

/** For an exchange that states no limit. */
const DEFAULT_PAGE_CANDLES = 100;
const MAX_PAGE_CANDLES = 1000;
/** Some exchanges search a shorter span than their stated limit, so an empty page proves only this many to be absent. */
const MAX_SKIPPED_CANDLES = 200;
/** A shorter page is not taken for an exchange's limit. */
const MIN_PAGE_CANDLES = 50;

/** Fetches one market's candles, a page at a time. */
export class CandlePages {
  private readonly lengthMs: number;
  private limit: number;
  private mostCandles = MIN_PAGE_CANDLES;

  constructor(
    private readonly connection: Connection,
    private readonly market: Market,
    private readonly timeframe: string,
  ) {
    this.lengthMs = connection.exchange.parseTimeframe(timeframe) * SECOND_MS;
    this.limit = pageCandlesOf(connection.exchange, market);
  }

  /** The span that an empty page proves to have no candles. */
  get searchedMs(): number {
    return Math.min(this.limit, MAX_SKIPPED_CANDLES) * this.lengthMs;
  }

  /**
   * An exchange whose true limit is below CCXT's figure may keep the end of the span, which looks like a time without
   * trades. So a short page that starts late is checked by asking for the candles just before it.
   */
  async from(sinceMs: number, signal: AbortSignal): Promise<Candle[]> {
    const candles = await this.fetch(sinceMs, this.limit, signal);
    const [count, firstMs] = [candles.length, candles[0]?.[0] ?? sinceMs];
    this.mostCandles = Math.max(this.mostCandles, count);
    if (count >= this.limit || count < this.mostCandles || firstMs < sinceMs + this.lengthMs) return candles;
    const before = await this.fetch(Math.max(sinceMs, firstMs - count * this.lengthMs), count, signal);
    if (!before.some(([startMs]) => startMs < firstMs)) return candles;
    this.limit = count;
    return this.from(sinceMs, signal);
  }

  private async fetch(sinceMs: number, limit: number, signal: AbortSignal): Promise<Candle[]> {
    const { market, timeframe } = this;
    const rows = await this.connection.call(signal, (each) =>
      each.fetchOHLCV(market.symbol, timeframe, sinceMs, limit),
    );
    return candlesIn(rows, sinceMs);
  }
}

function pageCandlesOf({ features }: Exchange, { type, inverse }: Market): number {
  const ofType = features?.[type];
  const { fetchOHLCV } = ofType?.[inverse ? "inverse" : "linear"] ?? ofType ?? {};
  return Math.min(fetchOHLCV?.limit ?? DEFAULT_PAGE_CANDLES, MAX_PAGE_CANDLES);
}

/** Leaves out rows without prices, which some exchanges give for a time without trades, and all but the last of repeats. */
function candlesIn(rows: readonly (number | undefined)[][], sinceMs: number): Candle[] {
  const priced = rows.filter((row) => row[0]! >= sinceMs && [1, 2, 3, 4].every((column) => row[column]! > 0));
  const candles = priced.map(([startMs, open, high, low, close, volume]): Candle => [
    startMs!,
    open!,
    high!,
    low!,
    close!,
    volume ?? 0,
  ]);
  return [...new Map(candles.map((candle) => [candle[0], candle])).values()].sort((a, b) => a[0] - b[0]);
}
