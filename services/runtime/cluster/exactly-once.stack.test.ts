import { describe, expect, test } from "vitest";
import { bars, barsOfSymbols } from "../../testing/bars.js";
import { backtest, brokers, bySymbol, deployment, eventually } from "../../testing/deployment.js";

const SYMBOLS = ["A", "B", "C", "D", "E", "F"];
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

describe.skipIf(!brokers)("signals through Kafka equal the backtest", () => {
  test("across repeated kills, with each output on its input's partition", async () => {
    const events = barsOfSymbols(4000, SYMBOLS);
    const live = await deployment({ partitions: 2 });
    for (const start of [0, 10_000]) {
      await live.feed(events.slice(start, start + 10_000));
      const before = sum(await live.offsets());
      const service = live.serve("--snapshot-seconds", 0.1);
      await eventually(async () => expect(sum(await live.offsets())).toBeGreaterThan(before));
      await service.crash();
    }
    live.serve();
    await live.feed(events.slice(20_000));
    await live.caughtUp();

    const signals = await live.read("signals");
    expect(bySymbol(signals.map(({ value }) => value.toString()))).toEqual(bySymbol(await backtest(events)));
    const homes = (records) => new Set(records.map(({ key, source }) => `${key}@${source.partition}`));
    expect(homes(signals)).toEqual(homes(await live.read("events")));
  });

  test("while a second replica joins and the first leaves", async () => {
    const events = barsOfSymbols(600, SYMBOLS);
    const live = await deployment({ partitions: 4 });
    const first = live.serve();
    await live.feed(events.slice(0, 1200));
    const second = live.serve();
    await live.feed(events.slice(1200, 2400));
    await second.ready();
    await eventually(async () => expect(await first.metric("signalbox_partition_ready")).toBe(2));
    expect(await first.stop()).toMatchObject({ code: 0 });
    await live.feed(events.slice(2400));
    await live.caughtUp();
    expect(bySymbol(await live.values("signals"))).toEqual(bySymbol(await backtest(events)));
  });

  test("when a replica freezes past its session and then wakes", async () => {
    const events = bars(900);
    const live = await deployment();
    const frozen = live.serve("--snapshot-seconds", 0.1);
    await live.feed(events.slice(0, 300));
    await live.caughtUp();
    frozen.child.kill("SIGSTOP");

    live.serve("--snapshot-seconds", 0.1);
    await live.feed(events.slice(300, 600));
    await eventually(async () => expect(await live.snapshotOffset()).toBe(600));
    frozen.child.kill("SIGCONT");
    await eventually(() => expect(frozen.logs().filter(({ assignment }) => assignment)).toHaveLength(2));
    expect(await live.snapshotOffset()).toBe(600);

    await live.feed(events.slice(600));
    await live.caughtUp();
    expect(await live.values("signals")).toEqual(await backtest(events));
  });

  test("when Redis is wiped while one key is quiet, and the service is then killed", async () => {
    const [quiet, busy] = [bars(400, { symbol: "QUIET" }), barsOfSymbols(300, ["A", "B"])];
    const rounds = [
      [...quiet.slice(0, 200), ...busy.slice(0, 400)],
      busy.slice(400).filter(({ symbol }) => symbol === "A"),
      quiet.slice(200),
    ];
    const live = await deployment();
    const first = live.serve("--snapshot-seconds", 0.2);
    await live.feed(rounds[0]);
    await eventually(async () => expect(await live.snapshotOffset()).toBe(600));
    await live.redis.flushall();
    await live.feed(rounds[1]);
    await eventually(async () => expect(await live.snapshotOffset()).toBe(700));
    await first.crash();

    const second = live.serve();
    await live.feed(rounds[2]);
    await live.caughtUp();
    expect(await live.values("signals")).toEqual(await backtest(rounds.flat()));
    expect(await second.metric("signalbox_replayed_events_total")).toBe(0);
  });

  test("while Redis is down, for which only a recovery waits", async () => {
    const events = barsOfSymbols(300, SYMBOLS);
    const live = await deployment({ partitions: 2 });
    const [first, second] = [live.serve("--snapshot-seconds", 0.2), live.serve("--snapshot-seconds", 0.2)];
    for (const service of [first, second]) {
      await eventually(async () => expect(await service.metric("signalbox_partition_ready")).toBe(1));
    }
    await live.redisServer.kill();
    await live.feed(events.slice(0, 900));
    await live.caughtUp();
    await eventually(async () =>
      expect(await second.metric('signalbox_snapshots_total{pipeline="market",result="failed"')).toBeGreaterThan(0),
    );

    await first.stop();
    await eventually(async () => expect(await second.metric("signalbox_interruptions_total")).toBeGreaterThan(1));
    // One partition waits for Redis, and the other keeps the replica in service.
    const probes = ["/readyz?require=recovered", "/readyz", "/readyz?require=serving", "/healthz"];
    expect(await Promise.all(probes.map(async (path) => (await second.get(path)).status))).toEqual([
      503, 200, 200, 200,
    ]);

    await live.redisServer.restart();
    await live.feed(events.slice(900));
    await live.caughtUp();
    expect(bySymbol(await live.values("signals"))).toEqual(bySymbol(await backtest(events)));
  });

  test("when upstream transactions interleave and abort", async () => {
    const [kept, lost] = [bars(6), bars(6, { symbol: "ABORTED" })];
    const live = await deployment();
    await live.serve().ready();
    const producers = await Promise.all(
      ["a", "b", "c"].map((id) => live.producer({ transactionalId: live.group + id })),
    );
    const [a, b, c] = await Promise.all(producers.map((producer) => producer.transaction()));
    const send = (transaction, events) =>
      transaction.send({
        topic: live.topic("events"),
        messages: events.map((bar) => ({ key: bar.symbol, value: JSON.stringify(bar) })),
      });
    await send(a, lost.slice(0, 2));
    await send(b, lost.slice(2, 4));
    await send(c, kept);
    await send(a, lost.slice(4));
    await b.abort();
    await c.commit();
    await a.abort();

    await eventually(async () => expect(await live.offsets()).toEqual([15]));
    await live.caughtUp();
    expect(await live.values("signals")).toEqual(await backtest(kept));
  });
});
