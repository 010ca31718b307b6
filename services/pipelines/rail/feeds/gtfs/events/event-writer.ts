import type { TimeWriter } from "../../../../../core/contract/configured-pipeline.js";
import { EARLIEST_TIME_MS, LATEST_TIME_MS } from "../../../../../core/time/iso.js";
import type { TimedMovement, TrackedCall } from "../runs/tracked-call.js";
import type { TrackedRun } from "../runs/tracked-run.js";

/** Writes one network's events in their JSON form. */
export class EventWriter {
  constructor(
    private readonly network: string,
    private readonly writeTime: TimeWriter,
  ) {}

  timetable(journey: string, run: TrackedRun, nowMs: number): object {
    const { stops } = run.timetable;
    const calls = run.calls.map(({ seq, stop, assignedStop, arrivalMs, departureMs }) => ({
      seq,
      stop,
      stopName: stops.get(stop)?.name,
      platformName: stops.get(assignedStop ?? stop)?.platformName,
      assignedStop,
      ...stops.get(stop)?.coordinates,
      arrival: this.written(arrivalMs),
      departure: this.written(departureMs),
    }));
    const gtfsTrip = { ...run.description.gtfsTrip, hasOwnSeqs: run.timetable.hasOwnSeqs || undefined };
    return { ...this.heading("timetable", journey, nowMs), ...run.description, gtfsTrip, calls };
  }

  cancellation(type: "cancel" | "reinstate", journey: string, calls: readonly TrackedCall[], nowMs: number): object {
    return { ...this.heading(type, journey, nowMs), seqs: calls.map(({ seq }) => seq) };
  }

  report(journey: string, { call, movement, timeMs, isCorrection }: TimedMovement): object {
    return { type: movement, network: this.network, journey, seq: call.seq, time: this.written(timeMs), isCorrection };
  }

  estimate(journey: string, expected: readonly TimedMovement[], nowMs: number): object {
    const calls: Record<string, string | number | undefined>[] = [];
    for (const { call, movement, timeMs } of expected) {
      if (calls.at(-1)?.seq !== call.seq) calls.push({ seq: call.seq });
      calls.at(-1)![movement] = this.written(timeMs);
    }
    return { ...this.heading("estimate", journey, nowMs), calls };
  }

  clock(nowMs: number): object {
    return { type: "clock", network: this.network, time: this.written(nowMs) };
  }

  private heading(type: string, journey: string, nowMs: number): object {
    return { type, network: this.network, journey, time: this.written(nowMs) };
  }

  /** Formats a time. One that is out of the calendar's range stays a number, for admission to reject. */
  private written(timeMs: number): string | number | undefined {
    if (Number.isNaN(timeMs)) return undefined;
    return timeMs >= EARLIEST_TIME_MS && timeMs <= LATEST_TIME_MS ? this.writeTime(timeMs) : timeMs;
  }
}
