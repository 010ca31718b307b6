import { simulateTrains } from "../services/rail/simulator.js";
import { fixed } from "../services/tables/text-table.js";
import { DAY_MS } from "../services/time/units.js";
import { simulated } from "./bar-files.js";
import type { Benchmark } from "./benchmark.js";
import { fill, serveAll, withStack } from "./serving.js";

// A trading day of 500 stocks, and a week of the simulated railway.
const SYMBOLS = Array.from({ length: 500 }, (_, index) => `SIM-${index}`);
const VOLUMES = {
  market: (times: number) => simulated(390 * times, SYMBOLS),
  rail: (times: number) => simulateTrains({ seed: 1, startMs: 0, endMs: 7 * times * DAY_MS }),
};

/** A replica's memory over a backlog, and over one ten times as long. */
export const memory: Benchmark = (bench) =>
  withStack(async (stack) => {
    const table = [["", "events", "kept MB", "peak MB"]];
    for (const [pipeline, eventsOf] of Object.entries(VOLUMES)) {
      for (const times of [1, 10]) {
        const backlog = await fill(bench, stack, pipeline, eventsOf(times));
        const { keptMb, peakMb } = await serveAll(bench, stack, backlog);
        table.push([pipeline, ...[backlog.eventCount, keptMb, peakMb].map((figure) => fixed(figure, 0))]);
      }
    }
    return table;
  });
