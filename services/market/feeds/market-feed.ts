import { UsageError } from "../../errors.js";
import type { LiveFeed } from "../../stream/feed.js";
import type { MarketCommandSettings } from "../settings.js";

const SOURCE = /^(binance|alpaca|alpaca-trades):(.*)$/i;

/** Undefined where the sources are files. */
export async function openMarketFeed(
  sources: readonly string[],
  settings: MarketCommandSettings,
): Promise<LiveFeed | undefined> {
  const parts = sources.map((source) => SOURCE.exec(source));
  const providers = new Set(parts.map((each) => each?.[1]!.toLowerCase()));
  if (providers.size > 1) throw new UsageError("Give each provider, and files, a feed command of their own.");
  const [provider] = providers;
  if (!provider) return undefined;
  const symbols = [
    ...new Set(parts.flatMap((each) => each![2]!.toUpperCase().split(",")).map((symbol) => symbol.trim())),
  ];
  if (!symbols.every((symbol) => /^[\p{L}\d._-]+$/u.test(symbol)))
    throw new UsageError(
      `Name the symbols as the provider does, with commas between them: ${provider === "binance" ? "binance:BTCUSDT,ETHUSDT" : `${provider}:AAPL,BRK.B`}.`,
    );
  if (provider === "binance") return new (await import("./binance.js")).BinanceFeed(symbols, settings);
  return new (await import("./alpaca.js")).AlpacaFeed(provider === "alpaca" ? "bars" : "trades", symbols, settings);
}
