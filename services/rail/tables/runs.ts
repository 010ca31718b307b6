import type { TimeZone } from "../../time/time-zone.js";
import { DAY_MS } from "../../time/units.js";
import { ANOTHER_RUN_MS } from "../operators/plans.js";

/** A row of a calls table. A time that it lacks is NaN. */
export interface CallRow {
  readonly lineNumber: number;
  /** NaN until the row joins a run, where the table has none. */
  seq: number;
  readonly stop: string;
  scheduledArrivalMs: number;
  scheduledDepartureMs: number;
  actualArrivalMs: number;
  actualDepartureMs: number;
  /** Times that are only a clock's may have wrapped round at midnight. */
  clocks: "none" | "scheduled" | "all";
  /** Set where its times are still a wall clock's, counted as if in UTC. */
  readonly wallZone: TimeZone | undefined;
}

export interface RunName {
  readonly network: string;
  readonly journey: string;
  /** Empty where the table names none. */
  readonly line: string;
}

/** The rows of one journey on one day, with no seq twice. */
export interface Run extends RunName {
  readonly calls: CallRow[];
}

/** Gathers rows into runs, wherever in the table each row stands. */
export class Runs {
  /** In the order of their first rows. */
  readonly all: Run[] = [];
  private readonly byJourney = new Map<string, Run[]>();

  /** Where the run has that call already, this returns it and adds nothing. */
  add(name: RunName, call: CallRow): CallRow | undefined {
    const namesakes = this.byJourney.get(name.journey) ?? [];
    const run = namesakes.findLast((each) => each.network === name.network && belongsTo(each, call));
    const isNumbered = !Number.isNaN(call.seq);
    const first = run?.calls.find((each) =>
      isNumbered ? each.seq === call.seq : each.stop === call.stop && dueMsOf(each) === dueMsOf(call),
    );
    if (!isNumbered) call.seq = 1 + (run?.calls.length ?? 0);
    if (!run) {
      const started = { ...name, calls: [call] };
      namesakes.push(started);
      this.byJourney.set(name.journey, namesakes);
      this.all.push(started);
    } else if (!first) {
      run.calls.push(call);
    }
    return first;
  }
}

/** Some tables use one id for a train on every day. A call belongs with its nearest in seq, unless half a day lies between. */
function belongsTo({ calls }: Run, call: CallRow): boolean {
  if (call.clocks !== "none") return true;
  const nearest = calls.reduce((a, b) => (Math.abs(b.seq - call.seq) >= Math.abs(a.seq - call.seq) ? a : b));
  return Math.abs(dueMsOf(call) - dueMsOf(nearest)) < ANOTHER_RUN_MS;
}

export function dueMsOf({ scheduledArrivalMs, scheduledDepartureMs }: CallRow): number {
  return Number.isNaN(scheduledArrivalMs) ? scheduledDepartureMs : scheduledArrivalMs;
}

/** In order of seq, with the calls after midnight moved on to the next day. */
export function inRunningOrder({ calls }: Run): CallRow[] {
  let previousMs = -Infinity;
  for (const call of calls.sort((a, b) => a.seq - b.seq)) {
    const shiftMs =
      call.clocks === "none" ? 0 : DAY_MS * Math.max(0, Math.round((previousMs - dueMsOf(call)) / DAY_MS));
    call.scheduledArrivalMs += shiftMs;
    call.scheduledDepartureMs += shiftMs;
    if (call.clocks === "all") {
      call.actualArrivalMs += shiftMs;
      call.actualDepartureMs += shiftMs;
    }
    previousMs = dueMsOf(call);
  }
  return onTheirClocks(calls);
}

/** Makes instants of a wall clock's times. Where the clocks show one twice, a train's times go on, and stay near its timetable. */
function onTheirClocks(calls: CallRow[]): CallRow[] {
  let previousMs = NaN;
  for (const call of calls) {
    const zone = call.wallZone;
    if (!zone) continue;
    const near = (wallMs: number, nearMs: number): number => {
      if (Number.isNaN(wallMs)) return NaN;
      // A time that the clocks skip is read as if they had not changed yet.
      const [first = zone.instantsAt(wallMs - DAY_MS)[0]! + DAY_MS, second = first] = zone.instantsAt(wallMs);
      return nearMs > (first + second) / 2 ? second : first;
    };
    call.scheduledArrivalMs = near(call.scheduledArrivalMs, previousMs);
    call.scheduledDepartureMs = near(call.scheduledDepartureMs, call.scheduledArrivalMs || previousMs);
    previousMs = dueMsOf(call);
    call.actualArrivalMs = near(call.actualArrivalMs, previousMs);
    call.actualDepartureMs = near(call.actualDepartureMs, previousMs);
  }
  return calls;
}
