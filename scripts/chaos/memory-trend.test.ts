import { expect, test } from "vitest";
import { memoryTrend } from "./memory-trend.js";

test("memory is flat through a warm-up and a collector's saw-tooth, but not with a leak beneath them", () => {
  const steady = Array.from({ length: 360 }, (_, index) => Math.min(300, 100 + 2 * index) + 10 * (index % 7));
  expect(memoryTrend(steady).isFlat).toBe(true);
  expect(memoryTrend(steady.map((megabytes, index) => megabytes + index / 6)).isFlat).toBe(false);
});
