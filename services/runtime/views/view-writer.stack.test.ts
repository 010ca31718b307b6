import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { RedisServer } from "../../../scripts/stack/redis-server.js";
import { scratchFolder } from "../../testing/command.js";
import { brokers } from "../../testing/deployment.js";
import { FileViews } from "../embedded/file-views.js";
import { connectRedis } from "../redis/connection.js";
import { RedisViews } from "../redis/redis-views.js";
import { ViewUpdate } from "./view-update.js";
import { ViewWriter } from "./view-writer.js";

const pipeline = { view: { subjectOf: ({ subject }) => subject, maxSubjects: 600, historyLength: 3 } };
const metrics = { partition: 0, lagRecords: 0, keyCount: 0, scores: () => [] };

async function inRedis() {
  const server = await RedisServer.start();
  const redis = await connectRedis({ url: server.url });
  onTestFinished(() => (redis.disconnect(), server.remove()));
  return new RedisViews(redis, "test", 1);
}

const writerOf = async (store) => new ViewWriter(pipeline, store, metrics, await store.load(0));

async function commit(writer, offset, subjects) {
  const signals = subjects.map((subject, index) => ({ subject, at: offset + index / 1000 }));
  const plots = signals.map(({ subject, at }) => ({ subject, point: [at] }));
  const updates = new ViewUpdate(pipeline).add({ signals, plots }).finish();
  writer.committed({ records: signals, signalCount: signals.length, rejections: [], offset }, updates);
  await writer.save();
}

describe.each([
  ["in a file", () => FileViews.open(join(scratchFolder(), "view.jsonl")), false],
  ["in Redis", inRedis, !brokers],
])("a view %s", (_, open, isSkipped) => {
  test.skipIf(isSkipped)("keeps the most recent subjects and points, across owners", async () => {
    const [store, names] = [await open(), Array.from({ length: 600 }, (_, index) => `s ${index}`)];
    await commit(await writerOf(store), 1, names);
    await commit(await writerOf(store), 2, ["s 0", "s 0", "s 0"]);
    await commit(await writerOf(store), 3, ["s 0", "new"]);

    const subjects = (await store.load(0)).latest.map(({ subject }) => subject);
    expect(subjects.sort()).toEqual(names.with(1, "new").sort());
    expect([await store.historyOf("s 0"), await store.historyOf("s 1")]).toEqual([["[2.001]", "[2.002]", "[3]"], []]);
  });
});

test.skipIf(!brokers)("an owner that has been replaced cannot put older signals over newer ones", async () => {
  const store = await inRedis();
  const [stale, current] = [await writerOf(store), await writerOf(store)];
  await commit(current, 2, ["A"]);
  await commit(stale, 1, ["A"]);
  expect([(await store.load(0)).latest[0].signal, await store.historyOf("A")]).toEqual([
    '{"subject":"A","at":2}',
    ["[2]"],
  ]);
});

test("in a backlog only the status is written, and the latest points follow once it has ended", async () => {
  const store = await FileViews.open(join(scratchFolder(), "view.jsonl"));
  const lagging = { ...metrics, lagRecords: 1e6 };
  const view = { ...pipeline.view, maxSubjects: 3000 };
  const writer = new ViewWriter({ view }, store, lagging, await store.load(0));
  for (const offset of [1, 2, 3]) {
    const signals = Array.from({ length: 6000 }, (_, index) => ({ subject: `s ${index % 3000}`, offset, index }));
    const plots = signals.map(({ subject, ...point }) => ({ subject, point }));
    const batch = { records: signals, signalCount: signals.length, rejections: [], offset };
    writer.committed(batch, new ViewUpdate({ view }).add({ signals, plots }).finish());
  }
  expect([(await store.statuses()).length, await store.load(0)]).toEqual([1, { offset: 0, latest: [] }]);

  lagging.lagRecords = 0;
  await vi.waitFor(async () => (writer.tick(), expect((await store.load(0)).offset).toBe(3)), { timeout: 10_000 });
  expect(await store.historyOf("s 0")).toEqual([
    '{"offset":2,"index":3000}',
    '{"offset":3,"index":0}',
    '{"offset":3,"index":3000}',
  ]);
});
