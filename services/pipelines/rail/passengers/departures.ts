import { formatIsoTime } from "../../../core/time/iso.js";
import { SECOND_MS } from "../../../core/time/units.js";
import { destinationOf } from "../journeys/description.js";
import type { Board, Departure } from "./departure-schema.js";
import type { ExpectedCall } from "./expected-calls.js";
import { reportedMs, scheduledDepartureMs, type PlanItem } from "./items/plan-item.js";
import type { ListedJourney, ListedNetwork } from "./items/read-items.js";
import { progressOf } from "./progress.js";

type Times = Pick<Departure, "status" | "expected" | "low" | "high" | "delaySeconds">;

const CANCELLED: Times = { status: "cancelled", expected: null, low: null, high: null, delaySeconds: null };

/** The trains that have yet to leave a stop, and those that would have but for a cancellation. */
export function boardOf({ nowMs, journeys }: ListedNetwork, stop: string, limit: number): Omit<Board, "network"> {
  const calling = journeys.filter(({ plan }) => plan.calls.some((call) => call.stop === stop));
  const named = calling.flatMap(({ plan }) => plan.calls.find((call) => call.stop === stop && call.stopName) ?? []);
  const timeMsOf = ({ expected, scheduled }: Departure): number => Date.parse(expected ?? scheduled);
  const departures = calling
    .flatMap((journey) => departuresOf(journey, stop, nowMs))
    .sort((a, b) => timeMsOf(a) - timeMsOf(b) || Date.parse(a.scheduled) - Date.parse(b.scheduled));
  const stopName = named[0]?.stopName ?? null;
  return { time: formatIsoTime(nowMs), stop, stopName, departures: departures.slice(0, limit) };
}

/** A train on a loop may leave one stop twice. */
function departuresOf(journey: ListedJourney, stop: string, nowMs: number): Departure[] {
  const { plan, forecast } = journey;
  const { ahead, lastHeardMs, isOverdue } = progressOf(journey, nowMs);
  const lastIndex = plan.calls.findLastIndex(({ isCancelled }) => !isCancelled);
  return plan.calls.slice(0, -1).flatMap((call, index) => {
    if (call.stop !== stop) return [];
    // A train that is cut short still arrives at its new last call, but its departure from there is cancelled.
    const isCancelled = call.isCancelled === true || index >= lastIndex;
    const expected = ahead.find((each) => each.call === call);
    if (isCancelled ? scheduledDepartureMs(call) < nowMs || hasLeft(plan, index) : !expected) return [];
    const last = plan.calls.at(isCancelled ? -1 : lastIndex)!;
    return {
      journey: plan.journey,
      line: plan.line ?? null,
      seq: call.seq,
      destination: destinationOf(plan.headsign, last, last === plan.calls.at(-1)),
      platform: call.platformName ?? null,
      scheduled: formatIsoTime(scheduledDepartureMs(call)),
      ...(isCancelled ? CANCELLED : timesOf(expected!)),
      lastHeard: lastHeardMs === undefined ? null : formatIsoTime(lastHeardMs),
      silence: isCancelled ? null : isOverdue ? "train" : (forecast?.silence ?? null),
    };
  });
}

/** A train that passes a cancelled call early stays on the board, since passengers still expect it. */
function hasLeft({ calls }: PlanItem, index: number): boolean {
  const call = calls[index]!;
  return (
    !call.isCancelled && (call.departedMs !== undefined || calls.slice(index + 1).some((later) => reportedMs(later)))
  );
}

function timesOf({ call, basis, isStanding, departure: { timeMs, range } }: ExpectedCall): Times {
  return {
    status: isStanding ? "at-platform" : basis === "timetable" ? "scheduled" : "expected",
    expected: formatIsoTime(timeMs),
    low: range ? formatIsoTime(range.lowMs) : null,
    high: range ? formatIsoTime(range.highMs) : null,
    delaySeconds: basis === "timetable" ? null : Math.round((timeMs - scheduledDepartureMs(call)) / SECOND_MS),
  };
}
