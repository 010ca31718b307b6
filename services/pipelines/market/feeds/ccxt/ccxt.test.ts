import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test, vi } from "vitest";
import { KLINES } from "../../../../testing/binance.js";
import { binanceFutures, binanceSpot, coinbase, kraken, okx } from "../../../../testing/exchanges.js";
import { follow, soon } from "../../../../testing/provider.js";
import { localProxy } from "../../../../testing/proxy.js";
import { market } from "../../definition.js";
import { loadLibrary } from "./library.js";

const start = ({ restUrl }, source, context, settings) =>
  follow(market, source, { restUrl, warmUpBars: 3, ...settings }, context);
const live = (symbol, from, to) => KLINES.slice(from, to).map((bar) => ({ ...bar, symbol }));
const fetched = (...span) => live(...span).map((bar) => ({ ...bar, warmUp: true }));

test("it warms up on closed candles, and sends the next as current once it has closed", async () => {
  const server = Object.assign(await binanceFutures(10), { second: 59 });
  const feed = await start(server, "ccxt:binanceusdm:btc/usdt:usdt,ETH/USDT:USDT");
  await feed.connected();
  Object.assign(server, { minute: 11, second: 0 });
  await feed.sent(8);
  for (const symbol of ["BTC/USDT:USDT", "ETH/USDT:USDT"])
    expect(feed.events.filter((bar) => bar.symbol === symbol)).toEqual([
      ...fetched(symbol, 7, 10),
      ...live(symbol, 10, 11),
    ]);
});

test("after an outage it fetches what it missed, and only the newest bar is current", async () => {
  const server = Object.assign(await coinbase(10), { second: 59 });
  const feed = await start(server, "ccxt:coinbaseexchange:BTC/USD");
  await feed.connected();
  server.faults.push([503]);
  Object.assign(server, { minute: 400, second: 1 });
  await feed.connected(2);
  await feed.sent(393);
  expect(feed.events).toEqual([...fetched("BTC/USD", 7, 399), ...live("BTC/USD", 399, 400)]);
});

test.each([
  ["ccxt:binanceusdm:BTC/USDT:USDT", "BTC/USDT:USDT", binanceFutures],
  ["ccxt:coinbaseexchange:BTC/USD", "BTC/USD", coinbase],
])("after a restart %s pages through a gap, and past hours without a trade", async (source, symbol, mock) => {
  const server = Object.assign(await mock(1500), { untraded: [100, 800] });
  const feed = await start(server, source, { earlier: live(symbol, 0, 20) });
  await feed.connected();
  expect(feed.events).toEqual([...fetched(symbol, 20, 100), ...fetched(symbol, 800, 1500)]);
});

test("an exchange that cuts the start off a long page leaves no hole", async () => {
  const feed = await start(await okx(350), "ccxt:okx:BTC/USDT", { earlier: live("BTC/USDT", 0, 20) });
  await feed.connected();
  expect(feed.events).toEqual(fetched("BTC/USDT", 20, 350));
});

test("where an exchange keeps only its latest candles, it sends those and says what is missing, within the rate limit", async () => {
  const server = await kraken(1000);
  const feed = await start(server, "ccxt:kraken:BTC/USD", { earlier: live("BTC/USD", 0, 20) });
  await feed.connected();
  expect(feed.events).toEqual(fetched("BTC/USD", 281, 1000));
  expect(feed.warnings).toEqual([
    expect.stringContaining("BTC/USD from 2024-03-04T09:20:00Z until 2024-03-04T13:41:00Z"),
  ]);
  // Kraken allows a request a second. The first two load its markets, so only CCXT's limiter can space them.
  const [assets, pairs, candles] = server.requests.map(({ receivedMs }) => receivedMs);
  expect(Math.min(pairs - assets, candles - pairs)).toBeGreaterThan(300);
});

test("spot symbols need no list of an exchange's contracts", async () => {
  const server = await binanceSpot(10);
  const feed = await start(server, "ccxt:binance:BTC/USDT");
  await feed.connected();
  expect([feed.events, feed.interruptions]).toEqual([fetched("BTC/USDT", 7, 10), []]);
});

test.each([
  ["stalls", "silence", () => undefined],
  ["is cut off", "connection", (response) => response.destroy()],
])("a reply that %s is asked for again", async (_, kind, fault) => {
  const server = createServer((_, response) => response.write("[", () => fault(response)));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const restUrl = `http://127.0.0.1:${server.address().port}`;
  const feed = await start({ restUrl }, "ccxt:binance:BTC/USDT", { silenceMs: kind === "silence" ? 100 : 20_000 });
  await soon(() => expect(feed.interruptions[0]?.kind).toBe(kind));
});

test("a key that an exchange quotes is not repeated", async () => {
  const server = await coinbase(10);
  server.faults.push([401, { message: "Unknown key abcdefgh" }]);
  const feed = await start(server, "ccxt:coinbaseexchange:BTC/USD", { headers: { authorization: "Bearer abcdefgh" } });
  await expect(feed.ended).rejects.toThrow("Unknown key ***");
});

test("it waits as long as a rate limit asks", async () => {
  const server = await coinbase(10);
  server.faults.push([429, { message: "Public rate limit exceeded" }, { "retry-after": "90" }]);
  const feed = await start(server, "ccxt:coinbaseexchange:BTC/USD");
  await soon(() => expect(feed.interruptions).toMatchObject([{ kind: "rate-limit", waitMs: 90_000 }]));
});

test("it goes through the proxy that the environment names", async () => {
  const [server, proxy] = [await coinbase(10), await localProxy()];
  for (const [name, value] of Object.entries({ http_proxy: `http://${proxy.host}`, no_proxy: "", NO_PROXY: "" }))
    vi.stubEnv(name, value);
  onTestFinished(() => vi.unstubAllEnvs());
  await (await start(server, "ccxt:coinbaseexchange:BTC/USD")).connected();
  expect(proxy.asked).toEqual(server.requests.map(({ url }) => `GET ${url}`));
});

test.each([
  ["ccxt:BTC/USD", {}, /Name an exchange and then its symbols/],
  ["ccxt:krakken:BTC/USD", {}, /no exchange called "krakken".* kraken,/],
  ["ccxt:coinspot:BTC/AUD", {}, /cannot fetch candles from CoinSpot/],
  ["ccxt:coinbaseexchange:BTC/USD", { barSeconds: 120 }, /has bars of 60, 300, 900, 3600, 21600, 86400 seconds/],
  ["ccxt:coinbaseexchange:BTC/USD,ETHUSD", {}, /no symbol ETHUSD. Its symbols include ETH\/USD/],
])("%s with %j is refused", async (source, settings, message) => {
  await expect(start(await coinbase(10), source, {}, settings).then(({ ended }) => ended)).rejects.toThrow(message);
});

test("a missing package is named with the way to install it", async () => {
  await expect(loadLibrary("./not-installed.js")).rejects.toThrow(/npm install ccxt/);
});
