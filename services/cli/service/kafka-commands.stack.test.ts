import { readFile } from "node:fs/promises";
import kafkajs from "kafkajs";
import { describe, expect, test } from "vitest";
import { freePort } from "../../../scripts/stack/server-process.js";
import { bars, barsOfSymbols, timeAt } from "../../testing/bars.js";
import { jsonLines, linesOf, parseLines, scratchFile, signalbox, start } from "../../testing/command.js";
import { backtest, brokers, bySymbol, deployment, eventually } from "../../testing/deployment.js";

const message = (bar, changes = {}) => ({ key: bar.symbol, value: JSON.stringify(bar), partition: 0, ...changes });

describe.skipIf(!brokers)("serve", () => {
  test("rejects each bad record with a code, counts it, and goes on", async () => {
    const [bar] = bars(1);
    const live = await deployment();
    const service = live.serve();
    await service.ready();
    expect(await service.metric('signalbox_rejected_total{pipeline="market",code="late"}')).toBe(0);
    const bad = [
      ["malformed", { value: "{broken" }],
      ["malformed", { value: null }],
      ["malformed", { value: Buffer.from([0x22, 0xff, 0x22]) }],
      ["invalid", { value: JSON.stringify(bar).replace(/"high":[\d.]+/, '"high":1e999') }],
      ["invalid", message({ ...bar, symbol: "__proto__" })],
      ["wrong-key", { key: null }],
      ["wrong-key", { key: "OTHER" }],
      ["future", message({ ...bar, time: "2099-01-01T00:00:00Z" })],
      ["too-large", { value: Buffer.alloc(1_048_000, 1) }],
    ];
    const producer = await live.producer();
    for (const [, changes] of [...bad, []])
      await producer.send({ topic: live.topic("events"), messages: [message(bar, changes)] });
    await live.caughtUp();

    const rejections = (await live.values("rejected")).map((line) => JSON.parse(line));
    expect(rejections.map(({ code }) => code)).toEqual(bad.map(([code]) => code));
    expect(rejections[0]).toMatchObject({
      raw: "{broken",
      source: { topic: live.topic("events"), partition: 0, offset: "0" },
    });
    expect(await live.values("signals")).toEqual(await backtest([bar]));
    await eventually(async () => expect(await service.metric('signalbox_events_total{pipeline="market"}')).toBe(10));
    expect(await service.metric('signalbox_signals_total{pipeline="market"}')).toBe(1);
    expect(await service.metric("signalbox_rejected_total{")).toBe(9);
  });

  test("says once that a live bar has overtaken its history, and exports its scorecard", async () => {
    const events = bars(520);
    const live = await deployment();
    const service = live.serve();
    await live.feed([events[120], ...events.slice(0, 120), ...events.slice(121)]);
    await live.caughtUp();
    await eventually(async () =>
      expect(await service.metric('signalbox_rejected_total{pipeline="market",code="late"}')).toBe(120),
    );
    expect(service.logs().filter(({ code }) => code === "late")).toMatchObject([
      { msg: expect.stringContaining("finish its history") },
    ]);

    const labels = '{pipeline="market",partition="0",';
    for (const predictor of ["model", "close-in-range"]) {
      expect(await service.metric(`signalbox_market_auc${labels}predictor="${predictor}"}`)).toBeGreaterThan(0.6);
    }
    const [before, after] = await Promise.all(
      ["before", "after"].map((costs) => service.metric(`signalbox_market_return_ratio${labels}costs="${costs}"}`)),
    );
    expect(before - after).toBeCloseTo(0.0002 * (await service.metric("signalbox_market_settled_trades")), 9);
    expect(await service.metric("signalbox_lag_records")).toBe(0);
    expect(await service.metric("signalbox_latency_seconds_count")).toBe(520);
    expect(await service.metric("signalbox_recoveries_total")).toBe(1);
    await eventually(async () =>
      expect(await service.metric("signalbox_snapshot_written_bytes_total")).toBeGreaterThan(0),
    );
  });

  test("reports a key that is on two partitions", async () => {
    const live = await deployment({ partitions: 2 });
    const service = live.serve();
    await service.ready();
    const messages = bars(2).map((bar, partition) => message(bar, { partition }));
    await (await live.producer()).send({ topic: live.topic("events"), messages });
    await eventually(async () => expect(await service.metric("signalbox_split_keys")).toBeGreaterThan(0));
    expect(service.logs().find(({ code }) => code === "split-key").keys).toMatchObject([{ key: "ACME" }]);
  });

  test("creates an events topic that keeps everything, and a shadow run reads it without disturbing the real one", async () => {
    const live = await deployment({ partitions: 3 });
    const shadowPrefix = live.topic("shadow.");
    const services = [live.serve(), live.serve("--output-prefix", shadowPrefix, "--model", "logistic")];
    await live.feed(bars(5));
    for (const service of services)
      await eventually(async () => expect(await service.metric("signalbox_signals_total")).toBe(5));
    await eventually(async () =>
      expect(await live.values("shadow.market.signals")).toEqual(await backtest(bars(5), { model: "logistic" })),
    );

    const resources = [
      { type: kafkajs.ConfigResourceTypes.TOPIC, name: live.topic("events"), configNames: ["retention.ms"] },
    ];
    const described = await live.admin((admin) => admin.describeConfigs({ resources }));
    expect(described.resources[0].configEntries).toMatchObject([{ configValue: "-1" }]);
  });

  test.each([
    ["compaction", { events: [1, "cleanup.policy", "compact"] }, /is compacted/],
    [
      "too few output partitions",
      { events: [2, "retention.ms", "1000"], signals: [1, "retention.ms", "1000"] },
      /finite retention.*too few partitions/s,
    ],
  ])("refuses %s", async (_, existing, complaint) => {
    const live = await deployment();
    const topics = Object.entries(existing).map(([kind, [numPartitions, name, value]]) => ({
      topic: live.topic(kind),
      numPartitions,
      configEntries: [{ name, value }],
    }));
    await live.admin((admin) => admin.createTopics({ topics, waitForLeaders: false }));
    expect(await live.serve().exited).toMatchObject({ code: 1, stderr: expect.stringMatching(complaint) });
  });

  test("says in one line that Redis is unreachable, without its password", async () => {
    const address = `127.0.0.1:${await freePort()}`;
    const { code, stderr } = await signalbox(["serve", "--brokers", brokers, "--redis", `redis://:secret@${address}`]);
    expect(code).toBe(1);
    expect(linesOf(stderr)).toEqual([expect.stringContaining(`Cannot reach Redis at ${address}`)]);
    expect(stderr).not.toContain("secret");
  });
});

describe.skipIf(!brokers)("export", () => {
  test("gives plain events where they need no explaining", async () => {
    const events = barsOfSymbols(5, ["A", "B", "C", "D"]);
    const live = await deployment({ partitions: 3 });
    await live.feed(events);
    const { stdout } = await signalbox(["export", "market", ...live.topicFlags]);
    expect(bySymbol(linesOf(stdout))).toEqual(bySymbol(linesOf(jsonLines(events))));
  });

  test("lets replay reproduce resets, wrong keys and bars that were in the future", async () => {
    const events = barsOfSymbols(150, ["A", "B", "C", "D"]);
    const live = await deployment({ partitions: 3 });
    live.serve();
    await live.feed(events);
    const next = { ...events[0], time: timeAt(150) };
    const messages = [
      message(next, { key: "B" }),
      message(next, { timestamp: "1000" }),
      { key: "A", value: "two\nlines" },
    ];
    await (await live.producer()).send({ topic: live.topic("events"), messages });
    expect(await signalbox(["reset", "market", "A", "C", ...live.topicFlags])).toMatchObject({ code: 0 });
    await live.feed([...events, { type: "reset", all: true }, ...events.slice(0, 8)]);
    await live.caughtUp();

    const exported = await signalbox(["export", "market", ...live.topicFlags]);
    const rejected = scratchFile("rejected.jsonl");
    const replayed = await signalbox(["replay", "market", "-", "--rejected", rejected], { input: exported.stdout });
    const signals = await live.values("signals");
    expect(signals).toHaveLength(600 + 300 + 8);
    expect(linesOf(replayed.stdout)).toEqual(signals);
    const withoutSource = (lines) => lines.map((line) => ({ ...JSON.parse(line), source: undefined }));
    expect(withoutSource(linesOf(await readFile(rejected, "utf8")))).toEqual(
      withoutSource(await live.values("rejected")),
    );

    const copy = await deployment({ partitions: 3 });
    copy.serve();
    await copy.feed(scratchFile("log.jsonl", exported.stdout));
    await copy.caughtUp();
    expect(await copy.values("signals")).toEqual(signals);
  });
});

describe.skipIf(!brokers)("tail", () => {
  test("follows new signals, or all of them", async () => {
    const events = bars(6);
    const live = await deployment({ partitions: 2 });
    live.serve();
    await live.feed(events.slice(0, 4));
    await live.caughtUp();
    const [fromNow, fromStart] = [[], ["--from-beginning"]].map((flags) =>
      start(["tail", "market", ...live.topicFlags, ...flags]),
    );
    await eventually(() => expect(fromNow.stderr).toContain("Following"));
    await live.feed(events.slice(4));

    const expected = await backtest(events);
    await eventually(() => expect(linesOf(fromStart.stdout)).toEqual(expected));
    await eventually(() => expect(parseLines(fromNow.stdout)).toHaveLength(2));
    fromNow.child.kill("SIGINT");
    expect(await fromNow.exited).toMatchObject({ code: 0, stdout: `${expected.slice(4).join("\n")}\n` });
  });

  test("names a topic that is not there", async () => {
    const { code, stderr } = await signalbox(["tail", "market", "--brokers", brokers, "--topic-prefix", "absent."]);
    expect([code, stderr]).toEqual([1, expect.stringContaining("There is no topic absent.market.signals")]);
  });
});
