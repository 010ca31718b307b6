import { describe, expect, test } from "vitest";
import { replay } from "../../../../runtime/replay/replay.js";
import { alpaca, bar, credentials, START_MS, trade } from "../../../../testing/alpaca.js";
import { advance, follow, soon } from "../../../../testing/provider.js";
import { market } from "../../definition.js";
import { marketPipeline } from "../../pipeline.js";

const start = ({ restUrl, streamUrl }, source, context, settings) =>
  follow(market, source, { restUrl, streamUrl, warmUpBars: 2, ...settings }, { credentials, ...context });
const summaryOf = ({ events }) =>
  events.map(({ type, time, id = "", warmUp }) =>
    `${type} ${(Date.parse(time) - START_MS) / 1000} ${id}${warmUp ? "~" : ""}`.trim(),
  );

describe("bars", () => {
  test("warm up with the latest that are over, come once each, and are fetched after a gap", async () => {
    const history = { bars: [0, 1, 2, 3, 4].map(bar) };
    const server = await alpaca(270, history);
    const feed = await start(server, "alpaca:AAPL");
    await feed.connected();
    server.push("b", bar(3), bar(4));
    server.push("u", { ...bar(4), c: 11 });
    await feed.sent(3);
    history.bars.push(bar(5), bar(7));
    server.second = 490;
    server.sockets[0].send('[{"T":"error","code":407,"msg":"slow client"}]');
    await feed.connected(2);
    expect(summaryOf(feed)).toEqual(["bar 120 ~", "bar 180 ~", "bar 240", "bar 300 ~", "bar 420 ~"]);
    expect([server.channels, feed.events[2]]).toMatchObject([
      { bars: ["AAPL"] },
      { symbol: "AAPL", open: 10, high: 12, low: 9, close: 10.04, volume: 5 },
    ]);
  });

  test("wait for another connection to end, and for the allowance of requests to be renewed", async () => {
    const server = await alpaca(0, {});
    server.errors.push({ code: 406, msg: "connection limit exceeded" });
    server.faults.push([
      429,
      { message: "too many requests." },
      { date: new Date(START_MS).toUTCString(), "x-ratelimit-reset": START_MS / 1000 + 40 },
    ]);
    const feed = await start(server, "alpaca:AAPL");
    await soon(() =>
      expect(feed.interruptions).toMatchObject([
        { message: expect.stringContaining("connection limit") },
        { kind: "rate-limit", waitMs: 40_000 },
      ]),
    );
  });

  test("of 60 symbols warm up in one request", async () => {
    const symbols = Array.from({ length: 60 }, (_, index) => `S${index}`);
    const server = await alpaca(3600, { bars: [57, 58, 59].map(bar) }, 10_000);
    const feed = await start(server, `alpaca:${symbols}`);
    await feed.connected();
    expect([feed.events.length, server.requests.length, feed.warnings]).toEqual([120, 1, []]);
  });

  test("reach back over a closed market, and an unknown symbol is named", async () => {
    const feed = await start(await alpaca(3600, { bars: [-3000, -2999, 59].map(bar) }), "alpaca:AAPL,APPL");
    await feed.connected();
    expect(summaryOf(feed)).toEqual(["bar -179940 ~", "bar 3540 ~"]);
    expect(feed.warnings).toEqual([expect.stringMatching(/no recent bars of APPL. Check its spelling/)]);
  });

  test.each([
    [410, "invalid subscribe action for this feed"],
    [411, "insufficient scope"],
  ])("stop at error %i", async (code, msg) => {
    const server = await alpaca(0, {});
    server.errors.push({ code, msg });
    await expect((await start(server, "alpaca:AAPL")).ended).rejects.toThrow(`${msg} (${code})`);
  });

  test("need a key that is right", async () => {
    const server = await alpaca(0, {});
    await expect((await start(server, "alpaca:AAPL", { credentials: undefined })).ended).rejects.toThrow(
      /SIGNALBOX_API_KEY/,
    );
    await expect(
      (await start(server, "alpaca:AAPL", { credentials: { key: "a", secret: "b" } })).ended,
    ).rejects.toThrow(/auth failed.*--api-key/);
  });
});

describe("trades", () => {
  const history = () => ({ bars: [bar(0), bar(1)], trades: [trade(70, 1), trade(125, 2), trade(130, 3)] });

  test("follow the bars that warm up, and a clock closes a quiet symbol's bar by the server's time", async () => {
    const server = await alpaca(178, history());
    const feed = await start(server, "alpaca-trades:AAPL");
    await feed.connected();
    server.push("t", trade(130, 3), trade(130, 3, "K"));
    await feed.sent(5);
    for (const clock of [Date, performance]) advance(clock, 4000);
    await feed.sent(6);
    expect(summaryOf(feed)).toEqual([
      "bar 0 ~",
      "bar 60 ~",
      "trade 125 V2~",
      "trade 130 V3~",
      "trade 130 K3",
      "clock 180",
    ]);
  });

  test("that come after their bar has closed are logged, unlike repeats of the backfill", async () => {
    const server = await alpaca(135, history());
    const feed = await start(server, "alpaca-trades:AAPL");
    await feed.connected();
    server.push("t", trade(70, 1), trade(185, 4));
    await feed.sent(5);
    expect(feed.warnings).toEqual([]);
    server.push("t", trade(179, 5));
    await soon(() => expect(feed.warnings).toEqual([expect.stringContaining("AAPL came after their bar")]));
  });

  test("give the same signals where the feed is restarted in the middle of a bar", async () => {
    const all = history();
    const server = await alpaca(135, all);
    const first = await start(server, "alpaca-trades:AAPL");
    await first.connected();
    await first.stop();
    all.trades.push(trade(140, 4), trade(190, 5), trade(200, 6));
    server.second = 210;
    const [second, unbroken] = [
      await start(server, "alpaca-trades:AAPL", { earlier: first.events }),
      await start(server, "alpaca-trades:AAPL", { earlier: first.events.slice(0, 2) }),
    ];
    await Promise.all([second.connected(), unbroken.connected()]);
    expect([...first.events, ...second.events]).toEqual([...first.events.slice(0, 2), ...unbroken.events]);
    expect(
      (await replay(marketPipeline(), [...first.events, ...second.events])).signals.map(({ close }) => close),
    ).toEqual([10, 10.01, 14]);
  });
});

describe("a bar of trades", () => {
  const print = (i, p, fields) => ({ ...trade(120 + i, i), p, s: 10 * i, ...fields });
  const barsOf = async ({ events }) =>
    (await replay(marketPipeline({ include: ["open", "high", "low", "volume"] }), events)).signals.map(
      ({ close, values }) => ({ close, ...values }),
    );

  test("leaves out canceled and incorrect trades, and keeps their corrections", async () => {
    const trades = [
      print(1, 10, { u: "canceled" }),
      print(2, 1000, { u: "incorrect" }),
      print(3, 100, { u: "corrected" }),
    ];
    const feed = await start(await alpaca(130, { bars: [bar(0), bar(1)], trades }), "alpaca-trades:AAPL");
    await feed.connected();
    expect(summaryOf(feed).slice(2)).toEqual(["trade 123 V3~"]);
  });

  test("takes prices and volume by the conditions that Alpaca's own bars do, fetched or live", async () => {
    const fetched = [print(1, 103, { c: ["@", "I"] }), print(2, 100), print(3, 97, { c: [" ", "B"], z: "A" })];
    const server = await alpaca(130, { bars: [bar(0), bar(1)], trades: fetched });
    const feed = await start(server, "alpaca-trades:AAPL");
    await feed.connected();
    server.push(
      "t",
      print(4, 101, { c: ["B"] }),
      print(5, 100.5, { c: ["@", "6"] }),
      print(6, 100.5, { c: ["@", "M"] }),
    );
    server.push("t", ...["W", "4", "7", "V", "P", "Z"].map((code, index) => print(7 + index, 90, { c: [code], s: 1 })));
    // The next minute has only an odd lot, and so no bar.
    server.push("t", print(70, 90, { c: ["I"] }), print(130, 100));
    await feed.sent(15);
    expect((await barsOf(feed)).slice(2)).toEqual([{ open: 100, high: 101, low: 100, close: 100.5, volume: 156 }]);
  });

  test("that was cut off by an outage is closed as a warm-up, though its own trades were live", async () => {
    const history = { bars: [bar(0), bar(1)], trades: [] };
    const server = await alpaca(130, history);
    const feed = await start(server, "alpaca-trades:AAPL");
    await feed.connected();
    server.push("t", trade(131, 1));
    await feed.sent(3);
    history.trades.push(trade(131, 1), trade(900, 2));
    server.second = 910;
    server.sockets[0].terminate();
    await feed.connected(2);
    expect(summaryOf(feed).slice(2)).toEqual(["trade 131 V1", "clock 900 ~", "trade 900 V2~"]);
  });
});

describe("other streams", () => {
  test.each([
    ["its setting", () => ({ alpacaFeed: "test" })],
    ["a path", ({ streamUrl }) => ({ streamUrl: `${streamUrl}/v2/test` })],
  ])("the test stream, chosen by %s, needs no history", async (_, settingsOf) => {
    const server = await alpaca(0, {});
    const feed = await start(server, "alpaca:FAKEPACA", {}, settingsOf(server));
    await feed.connected();
    server.push("b", { ...bar(60), S: "FAKEPACA" });
    await feed.sent(1);
    expect([server.path, server.requests, feed.warnings]).toEqual(["/v2/test", [], []]);
  });

  test.each([
    [undefined, "bar 2700 ~"],
    [1000, "bar 2700"],
  ])("delayed bars warm up on delayed history, and under staleSeconds=%s go as %s", async (staleSeconds, last) => {
    const server = await alpaca(3600, { bars: [43, 44, 45, 50].map(bar) });
    const feed = await start(server, "alpaca:AAPL", {}, { alpacaFeed: "delayed_sip", staleSeconds });
    await feed.connected();
    server.push("b", bar(45));
    await feed.sent(3);
    expect([server.path, ...summaryOf(feed)]).toEqual(["/v2/delayed_sip", "bar 2580 ~", "bar 2640 ~", last]);
  });

  test("delayed history is not refused where this machine's clock is ahead", async () => {
    const planMs = Date.now() - 120_000;
    const server = Object.assign(await alpaca((planMs - START_MS) / 1000, {}), { planMs });
    const feed = await start(server, "alpaca:AAPL", {}, { alpacaFeed: "delayed_sip" });
    await Promise.race([feed.ended, feed.connected()]);
    expect([feed.connections, feed.interruptions]).toEqual([1, []]);
  });

  test("a plan without recent SIP data is told of the delayed feed", async () => {
    const feed = await start(await alpaca(0, {}), "alpaca:AAPL", {}, { alpacaFeed: "sip" });
    await expect(feed.ended).rejects.toThrow(/recent SIP data.*alpacaFeed=delayed_sip/);
  });

  test("pairs are crypto, whose trades have no exchange", async () => {
    const server = await alpaca(3600, { bars: [58, 59].map(bar) });
    const feed = await start(server, "alpaca-trades:BTC/USD");
    await feed.connected();
    server.push("t", { S: "BTC/USD", t: bar(60).t, p: 47.299, s: 0.25, i: 7, tks: "S" });
    await feed.sent(3);
    expect([server.path, ...summaryOf(feed)]).toEqual([
      "/v1beta3/crypto/us",
      "bar 3480 ~",
      "bar 3540 ~",
      "trade 3600 7",
    ]);
    await expect(start(server, "alpaca:BTC/USD,AAPL")).rejects.toThrow(/stocks and crypto apart/);
  });
});
