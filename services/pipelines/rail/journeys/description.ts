import type { Archive } from "../../../core/state/archive.js";
import type { GtfsTrip, Link, TimetableEvent } from "../events.js";

/** What a timetable says of a journey, besides its line and its calls. */
export interface Description {
  readonly headsign?: string;
  readonly waitsFor?: readonly Link[];
  readonly gtfsTrip?: GtfsTrip;
  /** Whether delays are measured from times that were published before, which then holds for every reissue. */
  readonly keepsPublishedTimes?: true;
}

export function descriptionOf(event: TimetableEvent, earlier: Description): Description {
  const { headsign, waitsFor, gtfsTrip, replacesJourney } = event;
  return { headsign, waitsFor, gtfsTrip, keepsPublishedTimes: replacesJourney ? true : earlier.keepsPublishedTimes };
}

/** The headsign names the timetable's last call, so it is wrong for a train that is cut short. */
export function destinationOf(
  headsign: string | undefined,
  last: { readonly stop: string; readonly stopName?: string },
  runsToEnd: boolean,
): string {
  return (runsToEnd ? headsign : undefined) ?? last.stopName ?? last.stop;
}

/** Compares two descriptions, or two calls' names. */
export function isSameJson<Fields extends object>(a: Fields, b: Fields): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

export function persistAsJson<Fields extends object>(fields: Fields, archive: Archive): Fields {
  const text = archive.string(JSON.stringify(fields));
  return archive.loading ? (JSON.parse(text) as Fields) : fields;
}
