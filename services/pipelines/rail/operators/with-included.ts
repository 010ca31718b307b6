import { map, type OperatorFunction } from "rxjs";
import { extend } from "../../../core/operators/extend.js";
import type { Call } from "../journeys/call.js";
import { destinationOf } from "../journeys/description.js";
import type { Journey } from "../journeys/journey.js";
import type { RailSettings } from "../settings.js";
import type { RailSignal } from "../signal.js";
import type { RevisedUpdate } from "./revise-forecasts.js";

/** Each field is undefined unless the setting `include` names it. */
export interface DescribedUpdate extends RevisedUpdate {
  readonly destination: string | undefined;
  readonly station: RailSignal["station"];
  /** The operator's delay for each call ahead, and NaN where it gives none. */
  readonly operatorSeconds: readonly number[] | undefined;
}

/** Copies what `include` names, since the journey may move on while this update waits in a micro-batch. */
export function withIncluded({ include, stations }: RailSettings): OperatorFunction<RevisedUpdate, DescribedUpdate> {
  const [hasDestination, hasStation, hasEstimates] = (["destination", "station", "estimates"] as const).map(
    (name) => include.includes(name) || include.includes("all"),
  );
  const listed = new Map(stations.map((station) => [station.stop, station]));

  function stationOf({ stop, names }: Call): RailSignal["station"] {
    const station = listed.get(stop);
    const { latitude, longitude } = station ?? names;
    return { name: names.stopName ?? (station?.name || undefined), latitude, longitude };
  }

  return map((update) => {
    const step = extend<DescribedUpdate>(update);
    const call = step.isRefresh ? step.position?.call : (step.report?.call ?? step.cancelled[0]);
    step.destination = hasDestination ? destinationNow(step.journey) : undefined;
    step.station = hasStation && call ? stationOf(call) : undefined;
    step.operatorSeconds = hasEstimates ? step.callsAhead.map(operatorSecondsOf) : undefined;
    return step;
  });
}

/** A journey with no timetable has no known end, and one that is wholly cancelled keeps its planned one. */
function destinationNow({ announcedMs, calls, description }: Journey): string | undefined {
  if (Number.isNaN(announcedMs)) return undefined;
  const last = calls.findLast(({ isCancelled }) => !isCancelled) ?? calls.at(-1)!;
  return destinationOf(description.headsign, { stop: last.stop, stopName: last.names.stopName }, last === calls.at(-1));
}

function operatorSecondsOf({ outlook, forecastMovement }: Call): number {
  return Math.round(outlook?.estimatedSeconds(forecastMovement) ?? NaN) + 0;
}
