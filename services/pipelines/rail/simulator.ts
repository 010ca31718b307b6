import type { Simulation } from "../../core/contract/configured-pipeline.js";
import { formatIsoTime } from "../../core/time/iso.js";
import { MINUTE_MS } from "../../core/time/units.js";
import { Railway, type TimedFields } from "./simulation/railway.js";
import { LINES, outboundTrip, returnTrip } from "./simulation/trips.js";

// The lines take turns, so the trunk has a train every five minutes.
const DEPARTURE_EVERY_MS = 5 * MINUTE_MS;

export interface RailSimulation extends Simulation {
  /**
   * Leaves out held trains, return trips, coordinates and the operator's estimates. The benchmarks and the samples of
   * stored formats are of that railway.
   */
  readonly isPlain?: boolean;
}

/**
 * A small railway whose three lines share a trunk. Rain and crowds slow its trains, one is held now and then, and a
 * late one holds up the next train and its own return trip. A simulation with no end is a live feed, and sends clocks.
 */
export function* simulateTrains(
  { seed, startMs, endMs, isPlain = false }: RailSimulation,
  network = "simulated",
): Generator<object> {
  const railway = new Railway(seed, { isPlain });
  const coming: TimedFields[] = [];
  for (let nowMs = startMs, turn = 0; nowMs < endMs; nowMs += DEPARTURE_EVERY_MS, turn++) {
    if (turn % 6 === 0) coming.push(railway.changeWeather(nowMs));
    const trip = outboundTrip(LINES[turn % LINES.length]!, nowMs);
    const { events, arrivedMs } = railway.run(trip);
    coming.push(...events);
    if (!isPlain) coming.push(...railway.run(returnTrip(trip), arrivedMs).events);

    const untilMs = Math.min(nowMs + DEPARTURE_EVERY_MS, endMs);
    if (endMs === Infinity)
      for (let timeMs = nowMs; timeMs < untilMs; timeMs += MINUTE_MS)
        coming.push({ timeMs, fields: { type: "clock" } });
    coming.sort((a, b) => a.timeMs - b.timeMs);
    for (const { timeMs, fields } of coming.splice(0, coming.findLastIndex((each) => each.timeMs < untilMs) + 1)) {
      yield { ...fields, network, time: formatIsoTime(timeMs) };
    }
  }
}
