import { Random } from "../../../core/state/random.js";
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from "../../../core/time/units.js";
import { announcedDelayMs, estimateOf } from "./operator.js";
import { departureMs, DWELL_MS, RUN_MS, timetableOf, type Trip } from "./trips.js";

const SHORTEST_DWELL_MS = 30 * SECOND_MS;
const SHORTEST_TURNAROUND_MS = 4 * MINUTE_MS;
const HEADWAY_MS = 3.5 * MINUTE_MS;
const INCIDENT_CHANCE = 0.012;
const CANCEL_CHANCE = 0.015;
const HOLD_CHANCE = 0.003;
const SHORTEST_HOLD_MS = 8 * MINUTE_MS;
const LONGEST_HOLD_MS = 20 * MINUTE_MS;

/** An event that has yet to get its network, and its time as text. */
export interface TimedFields {
  readonly timeMs: number;
  readonly fields: object;
}

interface Run {
  readonly events: TimedFields[];
  /** When the train reached its last stop, or undefined if it was cancelled on the way. */
  readonly arrivedMs: number | undefined;
}

/** Decides how the weather turns, and how each trip really runs. */
export class Railway {
  private readonly random: Random;
  private readonly isPlain: boolean;
  private readonly lastDepartureMs = new Map<string, number>();
  private wetness = 0;

  constructor(seed: number, { isPlain }: { readonly isPlain: boolean }) {
    this.random = new Random(seed);
    this.isPlain = isPlain;
  }

  private get rainMm(): number {
    return Math.max(0, 2 * this.wetness - 1);
  }

  changeWeather(timeMs: number): TimedFields {
    this.wetness = 0.9 * this.wetness + 0.45 * this.random.normal();
    const temperature = 11 - 5 * Math.cos((2 * Math.PI * timeMs) / DAY_MS) - this.rainMm;
    return {
      timeMs,
      fields: { type: "weather", values: { rain: tenths(this.rainMm), temperature: tenths(temperature) } },
    };
  }

  /** Runs a trip from its announcement to its end. A return trip cannot leave until its train has turned round. */
  run(trip: Trip, inboundArrivedMs = -Infinity): Run {
    const { random } = this;
    const { journey, stops } = trip;
    const events: TimedFields[] = [{ timeMs: trip.announcedMs, fields: timetableOf(trip, !this.isPlain) }];
    const endsEarlyAt = random.uniform() < CANCEL_CHANCE ? 1 + random.below(stops.length - 2) : -1;

    let estimatedDelayMs = NaN;
    let timeMs = Math.max(trip.firstDepartureMs - DWELL_MS, inboundArrivedMs + SHORTEST_TURNAROUND_MS);
    for (let index = 0; index < stops.length - 1; index++) {
      if (index === endsEarlyAt)
        return { events: [...events, { timeMs, fields: { type: "cancel", journey } }], arrivedMs: undefined };
      timeMs = this.depart(trip, index, timeMs);
      const delayMs = announcedDelayMs(trip, index, timeMs);
      if (!this.isPlain && delayMs !== estimatedDelayMs)
        events.push({ timeMs, fields: estimateOf(trip, index, delayMs) });
      estimatedDelayMs = delayMs;
      events.push({ timeMs, fields: { type: "departure", journey, seq: index + 1 } });
      timeMs += this.runningTimeMs();
      events.push({ timeMs, fields: { type: "arrival", journey, seq: index + 2 } });
    }
    return { events, arrivedMs: timeMs };
  }

  /** Returns when the train leaves the stop at `index`, and keeps the next train on its track behind it. */
  private depart(trip: Trip, index: number, arrivedMs: number): number {
    // Return trips are not run in the order in which they reach the trunk, so each line's have a track of their own.
    const track = `${trip.stops[index]!} ${trip.inbound === undefined ? "outbound" : trip.line}`;
    const clearMs = (this.lastDepartureMs.get(track) ?? -Infinity) + HEADWAY_MS;
    const timeMs = Math.max(arrivedMs + this.dwellMs(arrivedMs), departureMs(trip, index), clearMs) + this.holdMs();
    this.lastDepartureMs.set(track, timeMs);
    return timeMs;
  }

  private runningTimeMs(): number {
    const { random } = this;
    const incidentMs = random.uniform() < INCIDENT_CHANCE ? -6 * MINUTE_MS * Math.log(1 - random.uniform()) : 0;
    return wholeSeconds(RUN_MS * (0.95 + 0.09 * this.rainMm) * Math.exp(0.05 * random.normal()) + incidentMs);
  }

  private dwellMs(timeMs: number): number {
    const hour = (timeMs % DAY_MS) / HOUR_MS;
    const crowding = (hour >= 7 && hour < 10) || (hour >= 16 && hour < 19) ? 3 : 1;
    return wholeSeconds(SHORTEST_DWELL_MS - 18 * SECOND_MS * crowding * Math.log(1 - this.random.uniform()));
  }

  private holdMs(): number {
    const { random } = this;
    if (this.isPlain || random.uniform() >= HOLD_CHANCE) return 0;
    return wholeSeconds(SHORTEST_HOLD_MS + (LONGEST_HOLD_MS - SHORTEST_HOLD_MS) * random.uniform());
  }
}

function wholeSeconds(durationMs: number): number {
  return Math.round(durationMs / SECOND_MS) * SECOND_MS;
}

function tenths(value: number): number {
  return Math.round(10 * value) / 10 + 0;
}
