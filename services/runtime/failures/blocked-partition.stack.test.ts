import { describe, expect, test } from "vitest";
import { bars, barsOfSymbols } from "../../testing/bars.js";
import { parseLines, signalbox } from "../../testing/command.js";
import { backtest, brokers, bySymbol, deployment, eventually, replica } from "../../testing/deployment.js";
import { allSignals, embedded, post } from "../../testing/http.js";
import { LOOPS, THROWS, WITH_BUGS } from "../../testing/planted-bugs.js";
import { partitionOfKey } from "../kafka/partitioner.js";

const SYMBOLS = [0, 1].map((partition) => [..."ABCDEF"].find((symbol) => partitionOfKey(symbol, 2) === partition));

/** Bars for two partitions, of which the one at offset 120 of `partition` meets a bug. */
function eventsWith(volume, partition) {
  const events = barsOfSymbols(300, SYMBOLS);
  const culprit = Object.assign(events[2 * 120 + partition], { volume });
  return { events, culprit, others: events.filter((bar) => bar !== culprit) };
}

const statusOf = async (service, path) => (await service.get(path)).status;

describe.skipIf(!brokers)("on Kafka", () => {
  test("a record that throws is named, blocks only its partition, and once skipped stays so", async () => {
    const { events, culprit, others } = eventsWith(THROWS, 1);
    const live = await deployment({ partitions: 2 });
    await live.feed(events.slice(0, 400));
    const service = live.serveWith(WITH_BUGS, "--workers", 2);
    const named = { offset: 120, key: SYMBOLS[1], cause: "planted bug" };
    await eventually(() =>
      expect(service.logs()).toContainEqual(
        expect.objectContaining({ code: "pipeline-threw", partition: 1, ...named }),
      ),
    );
    await live.feed(events.slice(400, 500));
    await eventually(async () => expect(await live.offsets()).toEqual([250, 120]));
    expect(await (await service.get("/metrics")).text()).toMatch(
      new RegExp(
        `^signalbox_blocking_record_info{(?=.*partition="1").*offset="120",key="${SYMBOLS[1]}",cause="planted bug"`,
        "m",
      ),
    );
    expect([await statusOf(service, "/healthz"), await service.metric("signalbox_partition_blocked")]).toEqual([
      200, 1,
    ]);
    expect((await live.command("status")).stdout).toMatch(/partition 1 is blocked.*offset 120.*planted bug/);

    const mistaken = await live.command("skip", "market", "--partition", 1, "--offset", 7);
    expect(mistaken).toMatchObject({ code: 1, stderr: expect.stringContaining("blocked at offset 120, not 7") });
    expect(await live.command("skip", "market")).toMatchObject({ code: 0 });
    await live.caughtUp();
    expect(parseLines((await live.values("rejected")).join("\n"))).toMatchObject([
      { code: "skipped", source: { partition: 1, offset: "120" }, raw: JSON.stringify(culprit) },
    ]);
    expect(bySymbol(await live.values("signals"))).toEqual(bySymbol(await backtest(others.slice(0, 499))));
    await eventually(async () => expect(await service.metric("signalbox_partition_blocked")).toBe(0));

    // With Redis lost and the bug still there, a rebuild has only the committed offset to tell it of the skip.
    await service.crash();
    await live.redis.flushall();
    const rebuilt = await signalbox(["rebuild", "--target", "return", ...live.serviceFlags], WITH_BUGS);
    expect(rebuilt).toMatchObject({ code: 0 });
    live.serveWith(WITH_BUGS, "--target", "return");
    await live.feed(events.slice(500));
    await live.caughtUp();
    const expected = [
      ...(await backtest(others)).slice(0, 499),
      ...(await backtest(others, { target: "return" })).slice(499),
    ];
    expect(bySymbol(await live.values("signals"))).toEqual(bySymbol(expected));
    expect(bySymbol(await live.replayOfExport())).toEqual(bySymbol(expected));
    expect(await live.values("rejected")).toHaveLength(1);
  });

  test.each([
    ["the main thread", 0],
    ["a worker thread", 1],
  ])("an endless loop on %s fails the liveness probe, which names the record", async (_, partition) => {
    const { events, others } = eventsWith(LOOPS, partition);
    const live = await deployment({ partitions: 2 });
    await live.feed(events);
    const service = live.serveWith(WITH_BUGS, "--workers", 2, "--stuck-seconds", 2, "--session-seconds", 30);
    await eventually(async () => expect(await statusOf(service, "/healthz")).toBe(503));
    expect(await (await service.get("/healthz")).text()).toContain(
      `partition ${partition} is stuck on the record at offset 120`,
    );
    expect(service.logs()).toContainEqual(expect.objectContaining({ code: "pipeline-stuck", key: SYMBOLS[partition] }));
    await eventually(async () => expect(await live.offsets()).toEqual([300, 300].with(partition, 120)));
    expect(await service.metric("signalbox_partition_blocked")).toBe(1);

    await live.command("skip", "market");
    await live.caughtUp();
    expect(await statusOf(service, "/healthz")).toBe(200);
    expect(bySymbol(await live.values("signals"))).toEqual(bySymbol(await backtest(others)));
  });
});

describe("in a folder", () => {
  const events = bars(200).with(120, { ...bars(200)[120], volume: THROWS });

  async function blocked() {
    const service = await embedded(["market"], undefined, WITH_BUGS);
    await post(service, events);
    const status = async () => parseLines((await signalbox(["status", "--json", "--data-dir", service.folder])).stdout);
    await eventually(async () => expect(await status()).toMatchObject([{ blockedBy: { offset: 120, key: "ACME" } }]));
    return service;
  }

  test("a corrected pipeline takes the record that blocked the last", async () => {
    const first = await blocked();
    await first.stop();
    expect(await allSignals(await embedded(["market"], first.folder), 200)).toEqual(await backtest(events));
  });

  test("a skip that is asked for while the service is down holds, with the bug or without", async () => {
    const first = await blocked();
    await first.crash();
    expect(await signalbox(["skip", "market", "--data-dir", first.folder])).toMatchObject({ code: 0 });
    const second = replica(["market", "--data-dir", first.folder]);
    await second.ready();
    expect(await allSignals(second, 199)).toEqual(await backtest(events.toSpliced(120, 1)));
    await eventually(async () =>
      expect((await signalbox(["skip", "market", "--data-dir", first.folder])).stderr).toMatch("No record is blocking"),
    );
  });
});
