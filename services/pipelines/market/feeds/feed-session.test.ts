import { expect, onTestFinished, test, vi } from "vitest";
import { binance } from "../../../testing/binance.js";
import { follow, soon } from "../../../testing/provider.js";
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
  const now = performance.now.bind(performance);
  const clock = vi.spyOn(performance, "now").mockImplementation(() => now() + 6000);
  onTestFinished(() => clock.mockRestore());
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

test("a failed request is tried again without dropping the stream", async () => {
  const server = await binance(10);
  server.faults.push([503]);
  const { restUrl, streamUrl } = server;
  const feed = await follow(market, "binance:ETHUSDT,BTCUSDT", { restUrl, streamUrl, warmUpBars: 1 });
  await soon(() => expect(summaryOf(feed).split(" ").sort()).toEqual(["B09~", "E09~"]));
  expect([server.sockets.length, feed.interruptions.length]).toEqual([1, 1]);
});
