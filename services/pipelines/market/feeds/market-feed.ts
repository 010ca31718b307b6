import { UsageError } from "../../../core/errors.js";
import type { LiveFeed } from "../../../core/contract/live-feed.js";
import { MAX_SYMBOLS_PER_BASKET } from "../operators/admit-bars.js";
import type { MarketCommandSettings } from "../settings.js";
import { BasketFeed } from "./basket-feed.js";
import type { Provider } from "./provider.js";

/** Captures the provider, CCXT's exchange, and the symbols, which may have colons of their own. */
const SOURCE = /^(binance|alpaca|alpaca-trades|ccxt):(?:(?<=ccxt:)([\w.-]+):)?(.*)$/i;

interface ProviderKind {
  readonly symbol: RegExp;
  readonly example: string;
  load(symbols: readonly string[], settings: MarketCommandSettings, exchange: string): Promise<Provider>;
}

const ALPACA_SYMBOL = /^[\p{L}\d._-]+(\/[\p{L}\d]+)?$/u;

const PROVIDERS: Readonly<Record<string, ProviderKind>> = {
  binance: {
    symbol: /^[\p{L}\d._-]+$/u,
    example: "binance:BTCUSDT,ETHUSDT",
    load: async (symbols, settings) => (await import("./binance.js")).binance(symbols, settings),
  },
  alpaca: {
    symbol: ALPACA_SYMBOL,
    example: "alpaca:AAPL,BRK.B",
    load: async (symbols, settings) => (await import("./alpaca/alpaca.js")).alpaca("bars", symbols, settings),
  },
  "alpaca-trades": {
    symbol: ALPACA_SYMBOL,
    example: "alpaca-trades:AAPL,BRK.B",
    load: async (symbols, settings) => (await import("./alpaca/alpaca.js")).alpaca("trades", symbols, settings),
  },
  ccxt: {
    symbol: /^\S+$/,
    example: "ccxt:bybit:BTC/USDT,ETH/USDT:USDT",
    load: async (symbols, settings, exchange) => (await import("./ccxt/ccxt.js")).ccxt(exchange, symbols, settings),
  },
};

/** Returns undefined if the sources are files. */
export async function openMarketFeed(
  sources: readonly string[],
  settings: MarketCommandSettings,
): Promise<LiveFeed | undefined> {
  const parts = sources.map((source) => SOURCE.exec(source));
  if (new Set(parts.map((each) => each?.slice(1, 3).join().toLowerCase())).size > 1)
    throw new UsageError("Give each provider, and files, a feed command of their own.");
  if (!parts[0]) return undefined;
  const [name, exchange] = [parts[0][1]!.toLowerCase(), parts[0][2]?.toLowerCase() ?? ""];
  const kind = PROVIDERS[name]!;
  const symbols = [
    ...new Set(parts.flatMap((each) => each![3]!.toUpperCase().split(",")).map((symbol) => symbol.trim())),
  ];
  if (name === "ccxt" && !exchange) throw new UsageError(`Name an exchange and then its symbols: ${kind.example}.`);
  if (!symbols.every((symbol) => kind.symbol.test(symbol)))
    throw new UsageError(`Name the symbols as the provider does, with commas between them: ${kind.example}.`);
  const { basket, news, fundamentals } = settings;
  if ((news ?? fundamentals) !== undefined)
    throw new UsageError("--news and --fundamentals are merged with tables. Beside a live feed, send them as events.");
  if (basket !== undefined && symbols.length > MAX_SYMBOLS_PER_BASKET)
    throw new UsageError(`A basket holds at most ${MAX_SYMBOLS_PER_BASKET} symbols.`);
  const { ProviderFeed } = await import("./provider-feed.js");
  const feed = new ProviderFeed(await kind.load(symbols, settings, exchange), symbols, settings);
  return basket === undefined ? feed : new BasketFeed(feed, basket);
}
