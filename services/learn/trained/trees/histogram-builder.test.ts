import { setTimeout } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { BinnedRows } from "./binned-rows.js";
import { HistogramBuilder } from "./histogram-builder.js";

const [COUNT, WIDTH, BINS] = [60_003, 7, 16];

test("with a second thread, histograms hold just what a plain count gives", async () => {
  const values = new Float32Array(COUNT * WIDTH).map((_, at) => (Math.imul(at, 0x9e3779b9) >>> 20) % BINS);
  const binned = new BinnedRows({ features: values, count: COUNT, width: WIDTH });
  const increments = Float64Array.from({ length: COUNT }, (_, row) => (row % 11) - 4);
  const starts = Int32Array.from({ length: WIDTH + 1 }, (_, feature) => feature * BINS);
  const builder = new HistogramBuilder(binned, starts);
  const wake = vi.spyOn(Atomics, "notify");
  const hasWokenIt = () => wake.mock.results.some(({ value }) => value > 0);

  for (let round = 0; round < 30 || (!hasWokenIt() && round < 2000); round++) {
    const rows = Int32Array.from(increments.keys()).filter((row) => row % [1, 2, 5, 1000][round % 4] === 0);
    const features = Int32Array.from([0, 1, 2, 3, 4, 5, 6]).filter((feature) => ((127 - 37 * round) >> feature) & 1);
    const [found, expected] = [0, 0].map(() => new Float64Array(WIDTH * BINS).fill(-1));
    for (const feature of features) {
      expected.fill(0, starts[feature], starts[feature + 1]);
      for (const row of rows) expected[starts[feature] + values[row * WIDTH + feature]] += increments[row];
    }
    builder.fill(found, rows, features, increments);
    expect(found).toEqual(expected);
    await setTimeout(1);
  }
  expect(hasWokenIt()).toBe(true);
  wake.mockRestore();
});
