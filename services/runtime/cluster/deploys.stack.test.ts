import { describe, expect, test } from "vitest";
import { bars, barsOfSymbols } from "../../testing/bars.js";
import { parseLines, signalbox } from "../../testing/command.js";
import { backtest, brokers, bySymbol, deployment, eventually } from "../../testing/deployment.js";
import { CRASHES, DAWDLES, WITH_BUGS } from "../../testing/planted-bugs.js";
import { partitionOfKey } from "../kafka/partitioner.js";

const SYMBOLS = [0, 1].map((partition) => [..."ABCDEF"].find((symbol) => partitionOfKey(symbol, 2) === partition));
const NEW = ["--target", "return"];

describe.skipIf(!brokers)("a changed learning setting", () => {
  test("is rolled out replica by replica and rolled back, and the exported log replays to the same signals", async () => {
    const events = barsOfSymbols(400, SYMBOLS);
    const [before, after] = [await backtest(events), await backtest(events, { target: "return" })];
    const live = await deployment({ partitions: 2 });
    const start = (...flags) => Object.assign(live.serve("--workers", 1, ...flags), { flags });
    const ownedBy = (replica) => replica.logs().findLast((entry) => entry.assignment)?.assignment[live.topic("events")];
    const expected = [];

    /** Sends a hundred bars of each symbol, which must get the signals of the settings that their owner has. */
    async function serveNext(...replicas) {
      await eventually(() =>
        expect(replicas.map((each) => ownedBy(each)?.length)).toEqual(replicas.map(() => 2 / replicas.length)),
      );
      await Promise.all(replicas.map((each) => each.ready()));
      const from = expected.length;
      for (let index = from; index < from + 200; index++) {
        const { flags } = replicas.find((each) => ownedBy(each).includes(index % 2));
        expected.push((flags.length > 0 ? after : before)[index]);
      }
      await live.feed(events.slice(from, from + 200));
      await live.caughtUp();
    }

    const old = start();
    await serveNext(old);
    const changed = start(...NEW);
    await serveNext(old, changed);
    expect(await old.stop()).toMatchObject({ code: 0 });
    await serveNext(changed);
    const offsets = changed.logs().flatMap(({ code, offset }) => (code === "settings-changed" ? [offset] : []));
    expect(offsets).toEqual([100, 200]);

    expect(await changed.stop()).toMatchObject({ code: 0 });
    const rolledBack = start();
    await serveNext(rolledBack);
    expect(await rolledBack.metric("signalbox_replayed_events_total")).toBeLessThan(2 * 300);
    expect(bySymbol(await live.values("signals"))).toEqual(bySymbol(expected));
    expect(bySymbol(await live.replayOfExport())).toEqual(bySymbol(expected));
    expect(parseLines((await live.command("status", "--json")).stdout)).toMatchObject([
      { settingsOffset: 300 },
      { settingsOffset: 300 },
    ]);
  });

  test("is rebuilt while the old signals flow, goes on after a crash, and then takes over with a short replay", async () => {
    // The first bar outlasts the interval between checkpoints, and the crash is in a later fetch.
    const events = bars(12_200);
    [events[0].volume, events[11_999].volume] = [DAWDLES, CRASHES];
    const live = await deployment();
    const old = live.serve();
    await live.feed(events.slice(0, 12_000));
    await live.caughtUp();

    const crashed = await signalbox(["rebuild", ...NEW, ...live.serviceFlags], WITH_BUGS);
    expect(crashed).toMatchObject({
      code: null,
      stderr: expect.stringMatching(/of 12,000 records, with about 0:00:\d\d left/),
    });
    const [{ rebuiltOffset }] = parseLines((await live.command("status", "--json")).stdout);
    expect(rebuiltOffset).toBeGreaterThan(0);
    expect((await live.command("rebuild", ...NEW)).stderr).toContain(
      `went on from a snapshot at offset ${rebuiltOffset},`,
    );

    await live.feed(events.slice(12_000, 12_100));
    await live.caughtUp();
    expect(await old.metric("signalbox_recoveries_total")).toBe(1);
    await old.stop();
    const changed = live.serve(...NEW);
    await live.feed(events.slice(12_100));
    await live.caughtUp();
    expect(await changed.metric("signalbox_replayed_events_total")).toBe(100);
    const expected = [
      ...(await backtest(events)).slice(0, 12_100),
      ...(await backtest(events, { target: "return" })).slice(12_100),
    ];
    expect(await live.values("signals")).toEqual(expected);
  });
});

describe.skipIf(!brokers)("a higher limit on keys", () => {
  test("holds from where it was set, so a recovery without Redis still leaves out what was rejected", async () => {
    const events = barsOfSymbols(150, ["A", "B"]);
    const live = await deployment();
    for (const [step, maxKeys] of [1, 2, 2].entries()) {
      if (step === 2) await live.redis.flushall();
      const service = live.serve("--max-keys", maxKeys);
      await live.feed(events.slice(100 * step, 100 * (step + 1)));
      await live.caughtUp();
      expect(await service.metric("signalbox_replayed_events_total")).toBe(step === 2 ? 200 : 0);
      await service.stop();
    }
    const expected = await backtest(events.filter(({ symbol }, index) => symbol === "A" || index >= 100));
    expect([await live.values("signals"), await live.replayOfExport()]).toEqual([expected, expected]);
  });
});
