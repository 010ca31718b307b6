import type { Archive, Persistent } from "../../../core/state/archive.js";
import { RingBuffer } from "../../../core/state/ring-buffer.js";
import { HOUR_MS } from "../../../core/time/units.js";
import type { Call } from "./call.js";
import { EventPace } from "./event-pace.js";
import { MAX_WAITING_FORECASTS, type Forecast } from "../models/online/forecast.js";
import { Journey } from "./journey.js";
import { MAX_WAITING_REVISIONS, type Revision } from "../models/revision/revision.js";
import { isVersion1 } from "../state-version.js";
import type { Outcome } from "./outcome.js";

export const MAX_OPEN_JOURNEYS = 50_000;

/**
 * This suffix marks the key of an earlier run with the same id. It cannot collide, since no id holds a control
 * character.
 */
const EARLIER_RUN = "\n";

// The network's clock is the earliest time among this many latest events, so that one wrong date cannot end every
// journey.
const CLOCK_EVENTS = 5;
const SWEEP_EVERY_MS = HOUR_MS;
/** Settled forecasts are kept at least this long, so that a correction can score them again, if there is room. */
const CORRECTABLE_MS = HOUR_MS;
const MAX_SETTLED_FORECASTS = 30_000;

/**
 * A network's open journeys. A finished one drops its forecasts, which are most of its size, and stays so that repeated
 * reports are recognised. Any journey is removed once the network's clock is `abandonMs` past its end.
 */
export class OpenJourneys implements Persistent {
  readonly pace = new EventPace();
  private readonly open = new Map<string, Journey>();
  private readonly latestTimesMs = new RingBuffer(CLOCK_EVENTS);
  private sweptAtMs = -Infinity;
  /** The number of waiting forecasts. Each sweep recounts it, so a journey may drop forecasts without updating it. */
  private waitingCount = 0;
  private waitingRevisionCount = 0;
  private settledCount = 0;

  constructor(private readonly abandonMs: number) {}

  get size(): number {
    return this.open.size;
  }

  [Symbol.iterator](): Iterator<Journey> {
    return this.open.values();
  }

  /** The journeys whose forecasts need a review at `nowMs`, and when the first of the others will. */
  dueForReview(nowMs: number): { due: Journey[]; nextMs: number } {
    const due: Journey[] = [];
    let nextMs = Infinity;
    for (const journey of this.open.values()) {
      if (journey.outlook.reviewAtMs <= nowMs) due.push(journey);
      else nextMs = Math.min(nextMs, journey.outlook.reviewAtMs);
    }
    return { due, nextMs };
  }

  /**
   * The time by which two more trains should have reported after `lastReportMs`, or NaN if fewer are timetabled. One
   * silent train may just have lost its reports.
   */
  nextDueMs(lastReportMs: number): number {
    const isAwaited = isAwaitedAfter(lastReportMs);
    const duesMs = [...this.open.values()].flatMap(({ calls }) => calls.find(isAwaited)?.dueMs ?? []);
    return Float64Array.from(duesMs).sort()[1] ?? NaN;
  }

  /** Counts the trains that have reported, and that have a call to make after `lastReportMs`. */
  runningCount(lastReportMs: number): number {
    const isAwaited = isAwaitedAfter(lastReportMs);
    return [...this.open.values()].filter(({ calls }) => calls.some(isAwaited) && calls.some((call) => call.isReported))
      .length;
  }

  /** The latest time among the network's last few events. */
  latestEventMs(): number {
    return this.latestTimesMs.highest(Math.min(CLOCK_EVENTS, this.latestTimesMs.length));
  }

  /** No reported call was due later than this. Those of journeys that were swept out were due before the sweep. */
  latestReportedDueMs(): number {
    const reported = [...this.open.values()].flatMap(({ calls }) => calls.filter((call) => call.isReported));
    return reported.reduce((latestMs, { dueMs }) => Math.max(latestMs, dueMs), this.sweptAtMs);
  }

  /**
   * Finds a journey by id. If the id was reused for another day's run, the run scheduled nearer to `timeMs` is
   * returned.
   */
  get(id: string, timeMs: number): Journey | undefined {
    const latest = this.open.get(id);
    if (latest?.distanceMs(timeMs) === 0) return latest;
    const earlier = this.open.get(id + EARLIER_RUN);
    return !latest || (earlier && earlier.distanceMs(timeMs) < latest.distanceMs(timeMs)) ? earlier : latest;
  }

  /** Starts a journey. The previous journey with that id stays, since its train may still be running. */
  start(id: string, timeMs: number): Journey {
    const [earlier, journey] = [this.open.get(id), new Journey(id)];
    if (earlier) this.open.set(id + EARLIER_RUN, earlier);
    this.open.set(id, journey);
    journey.outlook.knownSinceMs = timeMs;
    return journey;
  }

  /** Whether a journey that ended at `endMs` would be gone by now. */
  isForgotten(endMs: number): boolean {
    return endMs + this.abandonMs < this.sweptAtMs;
  }

  /** Whether a sweep at `timeMs` would remove the journey. */
  willBeForgotten({ endMs }: Journey, timeMs: number): boolean {
    return endMs + this.abandonMs < timeMs;
  }

  /** Advances the network's clock with an event's time, and sweeps out old journeys once an hour. */
  tick(timeMs: number): void {
    this.latestTimesMs.push(timeMs);
    this.pace.add(timeMs);
    const nowMs = this.latestTimesMs.lowest(CLOCK_EVENTS);
    if (!(nowMs >= this.sweptAtMs + SWEEP_EVERY_MS)) return;
    this.sweptAtMs = nowMs;
    this.waitingCount = this.waitingRevisionCount = this.settledCount = 0;
    for (const [key, journey] of this.open) {
      if (journey.startMs < nowMs && this.isForgotten(journey.endMs)) this.open.delete(key);
      else {
        this.waitingCount += journey.waitingCount;
        this.waitingRevisionCount += journey.waitingRevisionCount;
        this.settledCount += journey.keepSettledSince(nowMs - CORRECTABLE_MS);
      }
    }
  }

  /**
   * Keeps forecasts until their calls happen. If too many are waiting already, the new ones are never learned from or
   * scored.
   */
  hold(forecasts: readonly Forecast[], calls: readonly Call[]): void {
    if (this.waitingCount + forecasts.length > MAX_WAITING_FORECASTS) return;
    for (let i = 0; i < forecasts.length; i++) calls[i]!.waiting.push(forecasts[i]!);
    this.waitingCount += forecasts.length;
  }

  /** Returns a call's waiting forecasts, and forgets them. */
  release(call: Call): Forecast[] {
    const { waiting } = call;
    call.waiting = [];
    this.waitingCount -= waiting.length;
    return waiting;
  }

  /** Keeps the forecasts that a call has settled, without their features. */
  keepSettled(forecasts: Forecast[], outcome: Outcome): void {
    if (this.settledCount + forecasts.length > MAX_SETTLED_FORECASTS) return;
    for (const forecast of forecasts) forecast.example = undefined;
    outcome.settled = forecasts;
    this.settledCount += forecasts.length;
  }

  /** Keeps a revised forecast until its call happens, unless too many are waiting already. */
  holdRevision(revision: Revision, call: Call): void {
    if (this.waitingRevisionCount >= MAX_WAITING_REVISIONS) return;
    call.openOutlook().waiting.push(revision);
    this.waitingRevisionCount++;
  }

  /** Returns a call's waiting revisions, and forgets them. */
  releaseRevisions({ outlook }: Call): readonly Revision[] {
    const waiting = outlook?.waiting.splice(0) ?? [];
    this.waitingRevisionCount -= waiting.length;
    return waiting;
  }

  /** Forgets all that was expected of a call. */
  close(call: Call): void {
    this.release(call);
    this.releaseRevisions(call);
    call.outlook = undefined;
  }

  persist(archive: Archive): void {
    archive.map(this.open, (key) => new Journey(key.replace(EARLIER_RUN, "")));
    this.latestTimesMs.persist(archive);
    this.sweptAtMs = archive.number(this.sweptAtMs);
    this.waitingCount = archive.number(this.waitingCount);
    if (isVersion1(archive)) return;
    this.waitingRevisionCount = archive.number(this.waitingRevisionCount);
    this.settledCount = archive.number(this.settledCount);
  }
}

function isAwaitedAfter(timeMs: number): (call: Call) => boolean {
  return ({ dueMs, isCancelled, isReported }) => dueMs > timeMs && !isCancelled && !isReported;
}
