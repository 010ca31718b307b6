import { expect, test } from "vitest";
import { binance, KLINES } from "../../../testing/binance.js";
import { advance, follow, soon } from "../../../testing/provider.js";
import { market } from "../definition.js";

const summaryOf = ({ events }) =>
  events.map(({ symbol, time, warmUp }) => `${symbol[0]}${time.slice(14, 16)}${warmUp ? "~" : ""}`).join(" ");

/** Follows two symbols up to the first live bar of BTCUSDT, with one of ETHUSDT waiting for its history. */
async function withSlowHistory() {
  const server = await binance(10);
  let answer;
  server.delays.ETHUSDT = new Promise((resolve) => (answer = resolve));
  const { restUrl, streamUrl } = server;
  const feed = await follow(market, "binance:ETHUSDT,BTCUSDT", { restUrl, streamUrl, warmUpBars: 1 });
  await feed.sent(1);
  server.minute++;
  server.push(10, "ETHUSDT");
  server.push(10);
  await feed.sent(2);
  return { feed, answer };
}

test("one symbol's slow history holds no other's bars, and its own follow it", async () => {
  const { feed, answer } = await withSlowHistory();
  answer();
  await feed.connected();
  expect([summaryOf(feed), feed.warnings]).toEqual(["B09~ B10 E10", []]);
});

test("a bar that has waited long for its symbol's history is not sent as current", async () => {
  const { feed, answer } = await withSlowHistory();
  advance(performance, 6000);
  advance(Date, 6000);
  answer();
  await feed.connected();
  expect([summaryOf(feed), feed.warnings]).toEqual([
    "B09~ B10 E10~",
    [expect.stringContaining("ETHUSDT came too late")],
  ]);
});

test("a bar that the stream itself brings late is not sent as current", async () => {
  const server = await binance(20);
  const { restUrl, streamUrl } = server;
  const feed = await follow(market, "binance:BTCUSDT", { restUrl, streamUrl, warmUpBars: 0 });
  await feed.connected();
  server.push(18);
  server.push(19);
  await feed.sent(2);
  expect(summaryOf(feed)).toBe("B18~ B19");
});

test.each([
  [undefined, "B09~ B10 B11~ B12", /taken for a recording/],
  [60, "B09~ B10~ B11~ B12~", /too late/],
])("a recording, under staleSeconds=%s, gives %s and no open bar", async (staleSeconds, summary, warning) => {
  const server = Object.assign(await binance(10), { nowMs: Date.now() });
  const { restUrl, streamUrl } = server;
  const feed = await follow(market, "binance:BTCUSDT", { restUrl, streamUrl, warmUpBars: 1, staleSeconds });
  await feed.connected();
  server.closeBar();
  server.minute++;
  server.closeBar();
  await feed.sent(4);
  expect(summaryOf(feed)).toBe(summary);
  expect(feed.events.map(({ close }) => close)).toEqual(KLINES.slice(9, 13).map(({ close }) => close));
  expect(feed.warnings).toContainEqual(expect.stringMatching(warning));
});

test("after this machine's clock is set, a fresh bar is still current", async () => {
  const server = await binance(10);
  const { restUrl, streamUrl } = server;
  const feed = await follow(market, "binance:BTCUSDT", { restUrl, streamUrl, warmUpBars: 1 });
  await feed.connected();
  advance(Date, 300_000);
  server.push(10);
  await feed.connected(2);
  server.closeBar();
  await feed.sent(2);
  expect(summaryOf(feed)).toBe("B09~ B10");
});

test("a failed request is tried again without dropping the stream", async () => {
  const server = await binance(10);
  server.faults.push([503]);
  const { restUrl, streamUrl } = server;
  const feed = await follow(market, "binance:ETHUSDT,BTCUSDT", { restUrl, streamUrl, warmUpBars: 1 });
  await soon(() => expect(summaryOf(feed).split(" ").sort()).toEqual(["B09~", "E09~"]));
  expect([server.sockets.length, feed.interruptions.length]).toEqual([1, 1]);
});
