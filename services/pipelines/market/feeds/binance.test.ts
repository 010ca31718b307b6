import { once } from "node:events";
import { expect, test } from "vitest";
import { binance, KLINES } from "../../../testing/binance.js";
import { follow, soon } from "../../../testing/provider.js";
import { market } from "../definition.js";

const start = ({ restUrl, streamUrl }, context, source = "binance:btcusdt") =>
  follow(market, source, { restUrl, streamUrl, warmUpBars: 3 }, context);
const live = (from, to = from + 1) => KLINES.slice(from, to);
const fetched = (from, to) => live(from, to).map((bar) => ({ ...bar, warmUp: true }));

test("it warms up, and then sends each bar once it has closed, and only once", async () => {
  const server = await binance(10);
  const feed = await start(server);
  await feed.connected();
  server.push(9);
  server.closeBar();
  server.push(11);
  server.closeBar();
  await feed.sent(5);
  expect(feed.events).toEqual([...fetched(7, 10), ...live(10, 12)]);
});

test("it fetches what the stream skipped, and what it missed while it was away, over several pages", async () => {
  const server = await binance(10);
  const feed = await start(server);
  await feed.connected();
  server.minute = 13;
  server.closeBar();
  await feed.sent(7);
  server.minute = 2500;
  server.sockets[0].terminate();
  await feed.connected(2);
  expect(feed.events).toEqual([...fetched(7, 13), ...live(13), ...fetched(14, 2500)]);
});

test("after a restart it goes on from the log's last bar, however long ago that was", async () => {
  const feed = await start(await binance(100), { earlier: live(0, 20) });
  await feed.connected();
  expect(feed.events).toEqual(fetched(20, 100));
});

test("a page that is shorter than was asked for is not taken for the end", async () => {
  const feed = await start(Object.assign(await binance(100), { maxLimit: 50 }), { earlier: live(0, 20) });
  await feed.connected();
  expect(feed.events).toEqual(fetched(20, 100));
});

test("it answers a ping with its payload", async () => {
  const server = await binance(10);
  await (await start(server)).connected();
  server.sockets[0].ping("1234");
  expect(String(await once(server.sockets[0], "pong"))).toBe("1234");
});

test.each([
  ["silence", "silence", (server) => (server.answersPings = false)],
  ["a message that is not JSON", "malformed", ({ sockets }) => sockets[0].send("<html>")],
  [
    "notice of a shutdown",
    "connection",
    ({ sockets }) => sockets[0].send('{"stream":"!serverShutdown","data":{"e":"serverShutdown","E":1}}'),
  ],
])("it connects afresh after %s", async (_, kind, fault) => {
  const server = await binance(10);
  const feed = await start(server, { silenceMs: 2500 });
  await feed.connected();
  fault(server);
  await feed.connected(2);
  expect(feed.interruptions[0].kind).toBe(kind);
});

test("it waits longer after each failure, and as long as a rate limit asks", async () => {
  const server = await binance(10);
  server.faults.push(
    [503],
    [502],
    [418, { code: -1003, msg: "Way too much request weight used." }, { "retry-after": "120" }],
  );
  const feed = await start(server);
  await soon(() => expect(feed.interruptions).toHaveLength(3));
  const [first, second, third] = feed.interruptions;
  expect([first.waitMs <= second.waitMs, third]).toMatchObject([true, { kind: "rate-limit", waitMs: 120_000 }]);
  await feed.stop();
  expect(server.requests).toHaveLength(3);
});

test("it stops at a symbol that Binance does not know, or a length of bar that it does not have", async () => {
  await expect((await start(await binance(10), {}, "binance:BTCUSDT,NOPE")).ended).rejects.toThrow(
    /answered 400: Invalid symbol. Binance has no spot symbol NOPE/,
  );
  await expect(follow(market, "binance:BTCUSDT", { barSeconds: 120 })).rejects.toThrow(
    /Binance has bars of 1, 60, 180/,
  );
});

test("it warns of a delisted pair, whose old klines Binance still serves", async () => {
  const feed = await start(await binance(2000), {}, "binance:BTCUSDT,OLDUSDT");
  await feed.connected();
  expect(feed.warnings).toEqual([expect.stringMatching(/no bar of OLDUSDT since 2024-03-04T09:10:00Z.*delisted/)]);
});

test("it takes a 403 for the firewall's rate limit, and blames no key", async () => {
  const server = await binance(10);
  server.faults.push([403, "<html>Forbidden</html>"]);
  const feed = await start(server);
  await soon(() => expect(feed.interruptions).toMatchObject([{ kind: "rate-limit", waitMs: 60_000 }]));
  expect(feed.interruptions[0].message).toMatch(/^(?!.*key).*403.*firewall/);
});
