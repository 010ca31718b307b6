import { START_MS } from "./bars.js";
import { KLINES } from "./binance.js";
import { provider } from "./provider.js";

const startOf = (index) => START_MS + index * 60_000;

/** Serves `routes` with KLINES as its candles. `minute` is the open one, and those in `untraded` do not exist. */
async function exchange(minute, routes) {
  function answer({ pathname, searchParams: query }) {
    const candles = KLINES.slice(0, mock.minute + 1)
      .map((bar, index) => ({ ...bar, startMs: startOf(index), close: index < mock.minute ? bar.close : bar.open }))
      .filter((_, index) => !(index >= mock.untraded[0] && index < mock.untraded[1]));
    const date = new Date(startOf(mock.minute) + mock.second * 1000).toUTCString();
    return routes[pathname] ? [200, routes[pathname](query, candles), { date }] : [404];
  }
  const mock = Object.assign(await provider({ answer }), { minute, second: 10, untraded: [] });
  return mock;
}

/** Coinbase Exchange gives the candles within a span of at most 300, newest first. */
export const coinbase = (minute) =>
  exchange(minute, {
    "/currencies": () => [],
    "/products": () => ["BTC-USD", "ETH-USD"].map((id) => ({ id, status: "online" })),
    "/products/BTC-USD/candles": (query, candles) =>
      candles
        .filter(({ startMs }) => startMs >= Date.parse(query.get("start")) && startMs <= Date.parse(query.get("end")))
        .map(({ startMs, low, high, open, close, volume }) => [startMs / 1000, low, high, open, close, volume])
        .reverse()
        .slice(0, 300),
  });

/** Kraken keeps only its latest 720 candles, whatever time is asked for. */
export const kraken = (minute) =>
  exchange(minute, {
    "/0/public/Assets": () => ({ error: [], result: {} }),
    "/0/public/AssetPairs": () => ({
      error: [],
      result: { XXBTZUSD: { altname: "XBTUSD", base: "XXBT", quote: "ZUSD", status: "online" } },
    }),
    "/0/public/OHLC": (query, candles) => ({
      error: [],
      result: {
        XXBTZUSD: candles
          .slice(-720)
          .filter(({ startMs }) => startMs / 1000 > Number(query.get("since")))
          .map(({ startMs, open, high, low, close, volume }) => [
            startMs / 1000,
            ...[open, high, low, close, close, volume].map(String),
            1,
          ]),
      },
    }),
  });

/** OKX gives the newest candles between two times. Its route for history long had a limit of 100. */
export const okx = (minute) =>
  exchange(minute, {
    "/api/v5/public/instruments": () => ({
      code: "0",
      data: [{ instType: "SPOT", instId: "BTC-USDT", baseCcy: "BTC", quoteCcy: "USDT", state: "live" }],
    }),
    "/api/v5/market/history-candles": (query, candles) => ({
      code: "0",
      data: candles
        .filter(({ startMs }) => startMs > Number(query.get("before")) && startMs < Number(query.get("after")))
        .reverse()
        .slice(0, Math.min(100, Number(query.get("limit"))))
        .map(({ startMs, open, high, low, close, volume }) => [startMs, open, high, low, close, volume].map(String)),
    }),
  });

const binanceSymbols = (fields) => () => ({
  symbols: ["BTC", "ETH"].map((baseAsset) => ({
    symbol: `${baseAsset}USDT`,
    status: "TRADING",
    baseAsset,
    quoteAsset: "USDT",
    filters: [],
    ...fields,
  })),
});

/** Binance gives the next candles after a time, up to a limit. */
const binanceKlines = (query, candles) =>
  candles
    .filter(({ startMs }) => startMs >= Number(query.get("startTime")))
    .slice(0, Number(query.get("limit")))
    .map(({ startMs, open, high, low, close, volume }) => [startMs, ...[open, high, low, close, volume].map(String)]);

export const binanceSpot = (minute) =>
  exchange(minute, { "/api/v3/exchangeInfo": binanceSymbols({}), "/api/v3/klines": binanceKlines });

export const binanceFutures = (minute) =>
  exchange(minute, {
    "/fapi/v1/exchangeInfo": binanceSymbols({
      contractType: "PERPETUAL",
      deliveryDate: 4_133_404_800_000,
      marginAsset: "USDT",
    }),
    "/fapi/v1/klines": binanceKlines,
  });
