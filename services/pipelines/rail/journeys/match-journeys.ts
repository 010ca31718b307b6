import { LATEST_TIME_MS } from "../../../core/time/iso.js";
import { Call } from "./call.js";
import type { JourneyEvent, TimetableEvent } from "../events.js";
import { ANOTHER_RUN_MS, type Journey } from "./journey.js";
import type { OpenJourneys } from "./open-journeys.js";
import { callsToCancel, callsToReinstate } from "../disruptions/cancellations.js";

export function planOf({ calls }: TimetableEvent): Call[] {
  return calls.map(
    ({ seq, stop, arrival, departure, stopName, platformName, assignedStop, latitude, longitude }) =>
      new Call(seq, stop, arrival ?? NaN, departure ?? NaN, {
        stopName,
        platformName,
        assignedStop,
        latitude,
        longitude,
      }),
  );
}

/** The open journey that a timetable reissues, if there is one. */
export function runOf(event: TimetableEvent, plan: readonly Call[], journeys: OpenJourneys): Journey | undefined {
  const journey = journeys.get(event.journey, plan[0]!.dueMs);
  if (!journey) return undefined;
  const hasMovedOn = (call: Call): boolean =>
    call.dueMs - (journey.calls[journey.indexOf(call.seq)]?.dueMs ?? NaN) >= ANOTHER_RUN_MS;
  return plan.some(hasMovedOn) ? undefined : journey;
}

/** The open journey that an event is about, if there is one. */
export function journeyOf(event: JourneyEvent, journeys: OpenJourneys): Journey | undefined {
  if (event.type === "estimate") {
    const [first] = event.calls;
    return journeys.get(event.journey, first?.arrival ?? first?.departure ?? event.time);
  }
  if (event.type === "cancel" || event.type === "reinstate") {
    const nearest = journeys.get(event.journey, event.time);
    const changed =
      nearest && (event.type === "cancel" ? callsToCancel(event, nearest) : callsToReinstate(event, nearest));
    return changed?.length === 0 ? journeys.get(event.journey, LATEST_TIME_MS) : nearest;
  }
  const journey = journeys.get(event.journey, event.scheduled ?? event.time);
  const isAnotherRun =
    event.stop !== undefined && journey && (event.scheduled ?? NaN) - journey.calls.at(-1)!.dueMs >= ANOTHER_RUN_MS;
  return isAnotherRun ? undefined : journey;
}
