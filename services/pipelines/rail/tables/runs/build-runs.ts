import { count } from "../../../../core/text/number-format.js";
import { formatIsoDay } from "../../../../core/time/iso.js";
import { HOUR_MS } from "../../../../core/time/units.js";
import type { Trips } from "../archives/tides-package.js";
import type { RailTable } from "../open-rail-table.js";
import { convertToInstants } from "../times/wall-clock.js";
import { dueMsOf, either, isReported, type CallRow, type Run, type Train, type TrainName } from "./call-row.js";
import { unwrap } from "./midnight.js";
import { inListedOrder, inTimeOrder, MAX_FLAW_MS, ROUNDING_MS, setbackMsOf } from "./running-order.js";
import { splitNumbered, splitUnnumbered } from "./split-runs.js";
import type { TableFindings } from "../../../../core/contract/table-findings.js";

/** A table is not in running order if more than this share of its trains go backwards. */
const MAX_BACKWARD_SHARE = 0.1;
/** The pipeline tells apart runs with one id if they are on different days, as they are when this far apart. */
const NEXT_DAY_MS = 20 * HOUR_MS;

/** Puts each train's calls in running order, divides them into runs, and gives every run an id of its own. */
export function buildRuns(table: RailTable, trains: readonly Train[], trips: Trips): Run[] {
  const divided = table.columns.seq
    ? trains.map(({ calls }) => splitNumbered(calls, table.archive?.numbersAddedStops ?? false))
    : (table.kind === "train events" ? trains.map(({ calls }) => calls) : ordered(trains, table.findings)).map(
        splitUnnumbered,
      );
  const runs = trains.flatMap((train, at) => divided[at]!.map((calls) => runOf(train.name, calls, trips)));
  const renamed = renameNamesakes(runs);
  if (renamed.length > 0)
    table.findings.add(
      `${count(renamed.length, "run")} with a name already used that day, such as ${renamed[0]!.journey}`,
    );
  return runs;
}

function ordered(trains: readonly Train[], findings: TableFindings): CallRow[][] {
  const listed = trains.map(({ calls }) => inListedOrder(calls));
  const setbacksMs = listed.map(setbackMsOf);
  const isShuffled = setbacksMs.filter((ms) => ms > ROUNDING_MS).length > MAX_BACKWARD_SHARE * trains.length;
  findings.add(isShuffled ? "calls in order of scheduled time" : "calls in row order");
  return listed.map((calls, at) => {
    if (isShuffled || setbacksMs[at]! > MAX_FLAW_MS) return inTimeOrder(calls);
    unwrap(calls);
    return calls;
  });
}

function runOf({ network, journey, zone, needsDay }: TrainName, calls: CallRow[], trips: Trips): Run {
  convertToInstants(calls);
  const trip = trips.get(journey);
  calls.forEach((call, at) => {
    settleTimes(call, calls[at + 1]);
    if (trip?.isCancelled && !isReported(call)) call.isCancelled = true;
  });
  return {
    network,
    journey: needsDay ? `${formatIsoDay(zone.wallClockMs(dueMsOf(calls[0]!)))}/${journey}` : journey,
    line: calls.find(({ line }) => line !== "")?.line ?? trip?.line ?? "",
    calls,
  };
}

/** Works out the actual times that a table gives indirectly. Passing a place counts as departing from it. */
function settleTimes(call: CallRow, next: CallRow | undefined): void {
  if (call.delaysMs) {
    const { arrival = NaN, departure = NaN } = call.delaysMs;
    call.actualArrivalMs = either(call.actualArrivalMs, call.scheduledArrivalMs + arrival);
    call.actualDepartureMs = either(call.actualDepartureMs, call.scheduledDepartureMs + departure);
  }
  const leftMs = next?.leftPreviousMs;
  if (
    leftMs !== undefined &&
    !call.isCancelled &&
    !(leftMs < call.actualArrivalMs) &&
    !(leftMs > next!.actualArrivalMs)
  )
    call.actualDepartureMs = either(call.actualDepartureMs, leftMs);
  if (!call.isPassing) return;
  if (Number.isNaN(call.actualDepartureMs) && isReported(call)) call.scheduledDepartureMs = dueMsOf(call);
  call.scheduledDepartureMs = either(call.scheduledDepartureMs, call.scheduledArrivalMs);
  call.actualDepartureMs = either(call.actualDepartureMs, call.actualArrivalMs);
  call.scheduledArrivalMs = call.actualArrivalMs = NaN;
}

/** Adds #2, #3 and so on to the ids of runs that follow a namesake on the same day, and returns those runs. */
function renameNamesakes(runs: readonly Run[]): Run[] {
  const startMsOf = ({ calls }: Run): number => dueMsOf(calls[0]!);
  const startsMsByName = new Map<string, number[]>();
  const renamed: Run[] = [];
  for (const run of runs.toSorted((a, b) => startMsOf(a) - startMsOf(b))) {
    const name = `${run.network}\n${run.journey}`;
    const startsMs = startsMsByName.get(name) ?? [];
    const free = startsMs.findIndex((startMs) => startMsOf(run) - startMs >= NEXT_DAY_MS);
    const place = free < 0 ? startsMs.length : free;
    startsMs[place] = startMsOf(run);
    startsMsByName.set(name, startsMs);
    if (place === 0) continue;
    run.journey += `#${place + 1}`;
    renamed.push(run);
  }
  return renamed;
}
