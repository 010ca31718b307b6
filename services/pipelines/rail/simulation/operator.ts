import { formatIsoTime } from "../../../core/time/iso.js";
import { MINUTE_MS } from "../../../core/time/units.js";
import { departureMs, DWELL_MS, type Trip } from "./trips.js";

/** The operator gives delays in whole minutes, and never expects a train to be early. */
export function announcedDelayMs(trip: Trip, index: number, departedMs: number): number {
  return Math.max(0, Math.round((departedMs - departureMs(trip, index)) / MINUTE_MS)) * MINUTE_MS;
}

/** The fields of an estimate that the trip keeps this delay at every stop after the one at `index`. */
export function estimateOf(trip: Trip, index: number, delayMs: number): object {
  const calls = trip.stops.map((_, at) => ({
    seq: at + 1,
    arrival: formatIsoTime(departureMs(trip, at) - DWELL_MS + delayMs),
  }));
  return { type: "estimate", journey: trip.journey, calls: calls.slice(index + 1) };
}
