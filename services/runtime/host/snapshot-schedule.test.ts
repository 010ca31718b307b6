import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { SnapshotSchedule } from "./snapshot-schedule.js";

const INTERVAL_MS = 60_000;

beforeEach(() => void vi.useFakeTimers({ now: 1_000_000 }));
afterEach(() => vi.useRealTimers());

/** Returns a function that offers a snapshot, and says whether it was taken. */
function scheduleOf({ partition = 0, keyCount = 10 } = {}) {
  const writer = { write: vi.fn(async () => ({ result: "published", bytes: 0 })) };
  const metrics = { partition, keyCount, snapshotWritten() {} };
  const schedule = new SnapshotSchedule(writer, { save() {} }, 0, INTERVAL_MS, metrics, console);
  return async (offset, load) => {
    writer.write.mockClear();
    await schedule.offer({ offset }, Promise.resolve(), load);
    await vi.advanceTimersByTimeAsync(0);
    return writer.write.mock.calls.length > 0;
  };
}

test("partitions that start together take their later snapshots at different moments, once an interval", async () => {
  const offers = [0, 1, 2, 3].map((partition) => scheduleOf({ partition }));
  const secondsTaken = offers.map(() => []);
  for (let second = 0; second <= 120; second++, vi.advanceTimersByTime(1000))
    for (const [partition, offer] of offers.entries())
      if (await offer(second, "caught-up")) secondsTaken[partition].push(second);
  expect(secondsTaken.map(([first, second, third]) => [first, third - second])).toEqual(Array(4).fill([0, 60]));
  expect(new Set(secondsTaken.map(([, second]) => Math.floor(second / 5))).size).toBe(4);
});

test.each([
  [10, 250_000],
  [2000, 1_000_000],
])("a backlog among %i keys takes its first snapshot after %i records", async (keyCount, offset) => {
  const offer = scheduleOf({ keyCount });
  expect([await offer(offset - 1, "backlog"), await offer(offset, "backlog")]).toEqual([false, true]);
});

test("a slow backlog takes one after the interval", async () => {
  const offer = scheduleOf();
  expect(await offer(1, "backlog")).toBe(false);
  vi.advanceTimersByTime(INTERVAL_MS);
  expect(await offer(2, "backlog")).toBe(true);
});
