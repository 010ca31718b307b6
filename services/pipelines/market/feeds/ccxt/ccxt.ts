import type { TimeSpan } from "../../../../core/contract/live-feed.js";
import { SignalboxError, UsageError } from "../../../../core/errors.js";
import { DAY_MS, SECOND_MS } from "../../../../core/time/units.js";
import { TransientError } from "../../../../io/feeds/reconnecting.js";
import type { ServerClock } from "../../../../io/feeds/server-clock.js";
import type { Bar } from "../../events.js";
import type { MarketCommandSettings } from "../../settings.js";
import { closedBars } from "../candles.js";
import { CRYPTO_MAX_QUIET_MS, type Provider, type ProviderClient } from "../provider.js";
import { CandlePages } from "./candle-pages.js";
import { Connection } from "./connection.js";
import { loadLibrary, type Exchange, type Market } from "./library.js";

const MAX_SUGGESTIONS = 5;

/** The closed candles of any exchange that CCXT knows. */
export async function ccxt(id: string, symbols: readonly string[], settings: MarketCommandSettings): Promise<Provider> {
  const library = await loadLibrary();
  const ids = Object.keys(library.exchanges);
  if (!ids.includes(id)) throw new UsageError(`CCXT has no exchange called "${id}". Choose from ${ids.join(", ")}.`);
  const exchange = new library.exchanges[id]!({});
  const timeframe = timeframeOf(exchange, settings.barSeconds);
  return {
    name: `ccxt-${id}`,
    title: `ccxt:${id}`,
    itemType: "bar",
    symbolsPerRequest: 1,
    maxQuietMs: CRYPTO_MAX_QUIET_MS,
    open: (context) => new CcxtClient(new Connection(library, id, settings.restUrl, context), symbols, timeframe),
  };
}

function timeframeOf(exchange: Exchange, barSeconds: number): string {
  const names = Object.keys(exchange.timeframes ?? {}).filter((name) => /^\d+[smhd]$/.test(name));
  if (!exchange.has.fetchOHLCV || names.length === 0)
    throw new UsageError(`CCXT cannot fetch candles from ${exchange.name}. Choose another exchange.`);
  const timeframe = names.find((name) => exchange.parseTimeframe(name) === barSeconds);
  if (timeframe) return timeframe;
  const lengths = new Set(names.map((name) => exchange.parseTimeframe(name)));
  const usable = [...lengths].filter((seconds) => DAY_MS % (seconds * SECOND_MS) === 0).sort((a, b) => a - b);
  throw new UsageError(`${exchange.name} has bars of ${usable.join(", ")} seconds. Choose one with --bar-seconds.`);
}

class CcxtClient implements ProviderClient {
  readonly clock: ServerClock;
  private readonly lengthMs: number;
  private readonly pages = new Map<string, CandlePages>();
  private markets: Promise<Map<string, Market>> | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly symbols: readonly string[],
    private readonly timeframe: string,
  ) {
    this.clock = connection.clock;
    loadOnlyKindsOf(symbols, connection.exchange);
    this.lengthMs = connection.exchange.parseTimeframe(timeframe) * SECOND_MS;
  }

  markServed(): void {
    this.connection.wasServed = true;
  }

  async *latestBars(symbols: readonly string[], count: number, signal: AbortSignal): AsyncGenerator<[string, Bar[]]> {
    for (const symbol of symbols) {
      // This sets the clock.
      await this.marketOf(symbol, signal);
      const fromMs = (Math.floor(this.clock.nowMs / this.lengthMs) - count - 1) * this.lengthMs;
      const bars: Bar[] = [];
      for await (const page of this.history([symbol], { fromMs, toMs: Infinity }, signal)) bars.push(...page);
      yield [symbol, bars];
    }
  }

  /**
   * Some exchanges return the next candles after a time, some only those within a span, and some only their latest. So
   * neither a short page nor an empty one means the end, and only the clock does.
   */
  async *history(symbols: readonly string[], { fromMs, toMs }: TimeSpan, signal: AbortSignal): AsyncGenerator<Bar[]> {
    const { lengthMs } = this;
    for (const symbol of symbols) {
      const market = await this.marketOf(symbol, signal);
      const pages = this.pages.get(symbol) ?? new CandlePages(this.connection, market, this.timeframe);
      this.pages.set(symbol, pages);
      for (let sinceMs = fromMs; sinceMs < toMs && sinceMs + lengthMs <= this.clock.nowMs;) {
        const askedMs = Date.now();
        const candles = await pages.from(sinceMs, signal);
        const bars = closedBars(symbol, candles, lengthMs, this.clock.fromLocal(askedMs));
        yield bars;
        if (bars.length < candles.length) break;
        sinceMs = bars.length > 0 ? bars.at(-1)!.time + lengthMs : sinceMs + pages.searchedMs;
      }
    }
  }

  private async marketOf(symbol: string, signal: AbortSignal): Promise<Market> {
    this.markets ??= this.loadMarkets(signal).catch((error: unknown) => {
      this.markets = undefined;
      throw error;
    });
    return (await this.markets).get(symbol)!;
  }

  /** Checks every symbol at once, so that a mistyped one stops the feed before any bar is sent. */
  private async loadMarkets(signal: AbortSignal): Promise<Map<string, Market>> {
    const { name } = this.connection.exchange;
    // Without a reload, CCXT would answer with its first failure for ever.
    const all = Object.values(await this.connection.call(signal, (exchange) => exchange.loadMarkets(true)));
    if (all.length === 0) throw new TransientError("malformed", `${name} listed no markets.`);
    const markets = new Map(all.map((market) => [market.symbol.toUpperCase(), market]));
    const unknown = this.symbols.find((symbol) => !markets.has(symbol));
    if (unknown === undefined) return markets;
    throw new SignalboxError(
      "feed-refused",
      `${name} has no symbol ${unknown}. Its symbols include ${likeliest(all, unknown)}.`,
    );
  }
}

/** Each kind of market costs requests, often to another host, and one that fails would hold up the rest. */
function loadOnlyKindsOf(symbols: readonly string[], { options: { fetchMarkets } }: Exchange): void {
  if (!Array.isArray(fetchMarkets?.types)) return;
  // A contract's symbol has a colon, and an option's ends in its side.
  if (fetchMarkets.types.includes("spot") && !symbols.some((symbol) => symbol.includes(":")))
    fetchMarkets.types = ["spot"];
  else if (!symbols.some((symbol) => /-[CP]$/.test(symbol)))
    fetchMarkets.types = fetchMarkets.types.filter((kind) => kind !== "option");
}

/** Lists the symbols that share the longest start with a mistyped one, whatever their punctuation. */
function likeliest(markets: readonly Market[], typed: string): string {
  const lettersOf = (text: string): string => text.toUpperCase().replace(/[^\p{L}\d]/gu, "");
  const wanted = lettersOf(typed);
  const scored = markets.map(({ symbol, id }) => {
    const letters = lettersOf(symbol);
    let shared = 0;
    while (shared < wanted.length && letters[shared] === wanted[shared]) shared++;
    return { symbol, score: lettersOf(id) === wanted ? wanted.length + 1 : shared };
  });
  scored.sort((a, b) => b.score - a.score || a.symbol.length - b.symbol.length);
  return scored
    .slice(0, MAX_SUGGESTIONS)
    .map(({ symbol }) => symbol)
    .join(", ");
}
