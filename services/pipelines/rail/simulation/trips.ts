import { formatIsoTime } from "../../../core/time/iso.js";
import { MINUTE_MS } from "../../../core/time/units.js";

const TRUNK = ["Central", "Market Cross", "Riverside", "North Junction"];
export const LINES: readonly Line[] = [
  { line: "S1", stops: [...TRUNK, "Oakfield", "Mill Lane", "Hilltop", "Lakeside"] },
  { line: "S2", stops: [...TRUNK, "Foundry", "Eastgate", "Airport"] },
  { line: "S3", stops: [...TRUNK, "Orchard", "Stonebridge", "Westmoor", "Heath", "Harbour"] },
];

/** The trunk runs north, and the lines then fan out. A stop is about 4 km from the next. */
const COORDINATES = new Map(
  LINES.flatMap(({ stops }, lineIndex) =>
    stops.map((stop, index) => {
      const eastward = (lineIndex - 1) * Math.max(0, index + 1 - TRUNK.length);
      return [stop, { latitude: (5200 + 3 * index) / 100, longitude: (-100 + 4 * eastward) / 100 }] as const;
    }),
  ),
);

export const RUN_MS = 4 * MINUTE_MS;
export const DWELL_MS = MINUTE_MS;
const TURNAROUND_MS = 6 * MINUTE_MS;
const ANNOUNCED_AHEAD_MS = 30 * MINUTE_MS;

interface Line {
  readonly line: string;
  readonly stops: readonly string[];
}

/** One timetabled run along a line. */
export interface Trip extends Line {
  readonly journey: string;
  readonly announcedMs: number;
  readonly firstDepartureMs: number;
  /** For a return trip, the journey that brings its train. */
  readonly inbound?: string;
}

export function outboundTrip({ line, stops }: Line, announcedMs: number): Trip {
  const firstDepartureMs = announcedMs + ANNOUNCED_AHEAD_MS;
  return { line, stops, journey: journeyId(line, firstDepartureMs), announcedMs, firstDepartureMs };
}

export function returnTrip(outbound: Trip): Trip {
  const { line, stops } = outbound;
  const firstDepartureMs = departureMs(outbound, stops.length - 1) - DWELL_MS + TURNAROUND_MS;
  return {
    line,
    stops: stops.toReversed(),
    journey: journeyId(`${line}R`, firstDepartureMs),
    announcedMs: firstDepartureMs - ANNOUNCED_AHEAD_MS,
    firstDepartureMs,
    inbound: outbound.journey,
  };
}

/** When the trip is due to leave the stop at `index`. */
export function departureMs({ firstDepartureMs }: Trip, index: number): number {
  return firstDepartureMs + index * (RUN_MS + DWELL_MS);
}

/** The fields of the trip's timetable event, but for its network and time. */
export function timetableOf(trip: Trip, hasCoordinates: boolean): object {
  const { journey, line, stops, inbound } = trip;
  const calls = stops.map((stop, index) => ({
    seq: index + 1,
    stop,
    ...(hasCoordinates && COORDINATES.get(stop)),
    arrival: index > 0 ? formatIsoTime(departureMs(trip, index) - DWELL_MS) : undefined,
    departure: index < stops.length - 1 ? formatIsoTime(departureMs(trip, index)) : undefined,
  }));
  const waitsFor = inbound === undefined ? undefined : [{ journey: inbound }];
  return { type: "timetable", journey, line, headsign: stops.at(-1), waitsFor, calls };
}

function journeyId(service: string, firstDepartureMs: number): string {
  const [day, clock] = formatIsoTime(firstDepartureMs).split("T") as [string, string];
  return `${day}/${service}-${clock.slice(0, 5).replace(":", "")}`;
}
