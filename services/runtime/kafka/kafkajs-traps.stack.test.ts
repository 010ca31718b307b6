import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { runKafkaJava } from "../../../scripts/stack/kafka-jars.js";
import { ensurePrograms } from "../../../scripts/stack/system-packages.js";
import { needs } from "../../../scripts/testing/needs.js";
import { bars } from "../../testing/bars.js";
import { jsonLines, scratchFile } from "../../testing/command.js";
import { brokers, deployment, eventually } from "../../testing/deployment.js";
import { brokerError, HISTORY, interfere, loseReply, partition } from "../../testing/kafka-partition.js";
import { createLogger } from "../logger.js";
import { Outage } from "../outage.js";
import { GroupMembership } from "./group-membership.js";
import { partitionOfKey } from "./partitioner.js";
import { prepareEventsTopic } from "./topics.js";

describe.skipIf(!brokers)("behind the adapter", () => {
  test("taking a partition fences its last owner before anything is sent", async () => {
    const { live, take } = await partition();
    const stale = await take();
    await stale.commit(1, "one");
    const { log } = await take();
    await expect(stale.commit(2, "two")).rejects.toThrow(Outage);
    expect([await log.committed(), await live.values("signals")]).toEqual([{ offset: 1, history: HISTORY }, ["one"]]);
  });

  test.each([
    ["whose reply is lost", loseReply, ["one"]],
    ["that is lost on its way", () => loseReply(() => undefined), []],
  ])("a commit %s is an outage, and the next owner learns its outcome", async (_, fault, outcome) => {
    const { live, take } = await partition();
    const first = await take();
    interfere("EndTxn", fault);
    await expect(first.commit(1, "one")).rejects.toThrow(Outage);
    const { log } = await take();
    expect([(await log.committed())?.offset ?? 0, await live.values("signals")]).toEqual([outcome.length, outcome]);
  });

  test.each(["Produce", "TxnOffsetCommit"])(
    "if %s is refused, nothing of its transaction counts, and nor does a later commit",
    async (request) => {
      const { live, take } = await partition();
      const first = await take();
      await first.commit(1, "one");
      interfere(request, () => sleep(100).then(() => Promise.reject(brokerError("INVALID_TXN_STATE"))));
      const outcomes = await Promise.allSettled([first.commit(2, "two"), first.commit(3, "three")]);
      expect(outcomes.map(({ reason }) => reason instanceof Outage)).toEqual([true, true]);
      const { log } = await take();
      expect([(await log.committed()).offset, await live.values("signals")]).toEqual([1, ["one"]]);
    },
  );

  test("a transaction that was opened ahead holds up no reader, and is ended if it goes unused", async () => {
    const { live, take } = await partition();
    const { log, commit } = await take();
    await commit(1, "one");
    await log.readyToCommit();
    expect([(await log.committed()).offset, await live.values("signals")]).toEqual([1, ["one"]]);
    await new Promise((resolve) => interfere("EndTxn", (send) => send().finally(resolve)));
    await commit(2, "two");
    await eventually(async () => expect(await live.values("signals")).toEqual(["one", "two"]));
  });

  test("a send whose reply is lost is written once", async () => {
    const { live } = await partition();
    interfere("Produce", loseReply);
    await live.feed(bars(1500));
    expect(await live.values("events")).toEqual(bars(1500).map((bar) => JSON.stringify(bar)));
  });

  test("transactions of offsets alone follow one another at once, and a large one is split", async () => {
    const { live, take } = await partition();
    const { log, commit } = await take();
    for (let offset = 1; offset < 30; offset++) await commit(offset);
    await commit(30, ...Array(8).fill("x".repeat(250_000)));
    await eventually(async () =>
      expect([(await log.committed()).offset, (await live.read("signals")).length]).toEqual([30, 8]),
    );
  });

  test("an offset that the log lacks is an outage, and no other is committed", async () => {
    const { log } = await (await partition()).take();
    await expect(log.read(50).next()).rejects.toThrow(/offset is not within the range/);
    expect(await log.committed()).toBeUndefined();
  });

  test("added partitions are found before a new key's signals are committed", async () => {
    const { live, take } = await partition();
    const { log } = await take();
    await log.assertNoPartitionsAdded();
    await live.admin((admin) =>
      admin.createPartitions({ topicPartitions: [{ topic: live.topic("events"), count: 2 }] }),
    );
    await eventually(() => expect(log.assertNoPartitionsAdded()).rejects.toThrow(/had 1 partitions and now has more/));
  });

  test("an idle connection sets no timers", async () => {
    const { log } = await (await partition()).take();
    await log.bounds();
    const timers = vi.spyOn(globalThis, "setTimeout");
    onTestFinished(() => timers.mockRestore());
    await sleep(200);
    expect(timers.mock.calls.filter(([, delayMs]) => delayMs < 1)).toEqual([]);
  });

  test("a consumer that crashes is replaced", async () => {
    const { live } = await partition();
    const [assignments, leaving] = [[], new AbortController()];
    const settings = { group: live.group, topics: [live.topic("events")], sessionMs: 3000 };
    const running = new GroupMembership(
      live.kafka,
      settings,
      (each) => assignments.push(each),
      createLogger("silent"),
    ).run(leaving.signal);
    onTestFinished(() => (leaving.abort(), running));
    await eventually(() => expect(assignments).toHaveLength(1));
    // Every heartbeat fails until the member has joined again, since the next one may be another test's.
    interfere(
      "Heartbeat",
      (send) => (assignments.length === 1 ? Promise.reject(new TypeError("kafkajs never retries this.")) : send()),
      Infinity,
    );
    await eventually(() => expect(assignments).toEqual(Array(2).fill({ [live.topic("events")]: [0] })));
  });

  test("Java's gzip, snappy, lz4 and zstd are read, from the partition that we would choose too", async (context) => {
    needs(context, () => ensurePrograms("javac"));
    const live = await deployment();
    await prepareEventsTopic(live.kafka, live.topic("events"), 7);
    const lines = jsonLines(bars(4000));
    const args = [
      brokers,
      live.topic("events"),
      "ACME",
      scratchFile("bars.jsonl", lines),
      "gzip",
      "snappy",
      "lz4",
      "zstd",
    ];
    await runKafkaJava(new URL("../../testing/Produce.java", import.meta.url), args);
    const records = await live.read("events");
    expect(records.map(({ value }) => `${value}\n`).join("")).toBe(lines);
    expect(records[0].source.partition).toBe(partitionOfKey("ACME", 7));
  });
});
