import { keyOfText } from "../../../learn/online/keyed/keys.js";
import type { Archive, Persistent } from "../../../core/state/archive.js";
import { formatIsoTime } from "../../../core/time/iso.js";
import { SECOND_MS } from "../../../core/time/units.js";
import type { Movement, TimetableEvent } from "../events.js";
import { Forecast } from "../models/online/forecast.js";
import { isVersion1 } from "../state-version.js";
import { CallOutlook } from "./call-outlook.js";
import { Outcome } from "./outcome.js";
import { persistAsJson } from "./description.js";

/** What passengers are told of a call. Nothing is learned from it. */
export type CallNames = Pick<
  TimetableEvent["calls"][number],
  "stopName" | "platformName" | "assignedStop" | "latitude" | "longitude"
>;

/** One stop of one journey. A time that is not timetabled, or not yet reported, is NaN. */
export class Call implements Persistent {
  arrivedMs = NaN;
  departedMs = NaN;
  isCancelled = false;
  /** When the call was last cancelled, even if the train has since been seen to run. NaN if it never was. */
  cancelledMs = NaN;
  /** Undefined until the call has been counted towards punctuality. */
  outcome: Outcome | undefined = undefined;
  /** Forecasts of this call, waiting for it to happen. */
  waiting: Forecast[] = [];
  /** Undefined until something is expected of the call, and again once the train has left it behind. */
  outlook: CallOutlook | undefined = undefined;
  private dueText = "";
  private knownStopKey = 0;

  constructor(
    public seq = 0,
    public stop = "",
    public scheduledArrivalMs = NaN,
    public scheduledDepartureMs = NaN,
    public names: CallNames = {},
  ) {}

  /** The movement that forecasts of this call predict: its arrival, or its departure if it has no arrival. */
  get forecastMovement(): Movement {
    return Number.isNaN(this.scheduledArrivalMs) ? "departure" : "arrival";
  }

  /** The scheduled arrival, or the scheduled departure if the call has no arrival. */
  get dueMs(): number {
    return this.scheduledMs("arrival");
  }

  /** `dueMs` as ISO text. It is cached, because some twenty signals repeat it. */
  get due(): string {
    return (this.dueText ||= formatIsoTime(this.dueMs));
  }

  /** The key of the stop in the model's tables. */
  get stopKey(): number {
    return (this.knownStopKey ||= keyOfText(this.stop));
  }

  get isReported(): boolean {
    return !Number.isNaN(this.arrivedMs) || !Number.isNaN(this.departedMs);
  }

  /** Falls back on the other movement's time, since timetables often give one time for both. */
  scheduledMs(movement: Movement): number {
    const { scheduledArrivalMs: arrivalMs, scheduledDepartureMs: departureMs } = this;
    if (movement === "arrival") return Number.isNaN(arrivalMs) ? departureMs : arrivalMs;
    return Number.isNaN(departureMs) ? arrivalMs : departureMs;
  }

  actualMs(movement: Movement): number {
    return movement === "arrival" ? this.arrivedMs : this.departedMs;
  }

  /** The delay in whole seconds, or NaN until the movement is reported. */
  delaySeconds(movement: Movement): number {
    return Math.round((this.actualMs(movement) - this.scheduledMs(movement)) / SECOND_MS) + 0;
  }

  /** The time of a movement that has this delay. */
  delayedMs(movement: Movement, delaySeconds: number): number {
    return this.scheduledMs(movement) + delaySeconds * SECOND_MS;
  }

  /** The delay of a movement that happens at this time. */
  delaySecondsAt(movement: Movement, timeMs: number): number {
    return (timeMs - this.scheduledMs(movement)) / SECOND_MS;
  }

  isTimetabled(movement: Movement): boolean {
    return !Number.isNaN(movement === "arrival" ? this.scheduledArrivalMs : this.scheduledDepartureMs);
  }

  openOutlook(): CallOutlook {
    return (this.outlook ??= new CallOutlook());
  }

  hasPlanOf(other: Call): boolean {
    return (
      this.stop === other.stop &&
      Object.is(this.scheduledArrivalMs, other.scheduledArrivalMs) &&
      Object.is(this.scheduledDepartureMs, other.scheduledDepartureMs)
    );
  }

  /**
   * Moves what is known of this call to its new plan at the same stop. If its times have changed, its forecasts are left
   * behind. A call is never renumbered in place, since a signal that waits in a micro-batch may still refer to it.
   */
  replannedAs(plan: Call): Call {
    plan.arrivedMs = this.arrivedMs;
    plan.departedMs = this.departedMs;
    plan.isCancelled = this.isCancelled;
    plan.cancelledMs = this.cancelledMs;
    plan.outcome = this.outcome;
    if (this.hasPlanOf(plan)) [plan.waiting, plan.outlook] = [this.waiting, this.outlook];
    return plan;
  }

  persist(archive: Archive): void {
    this.seq = archive.number(this.seq) | 0;
    this.stop = archive.string(this.stop);
    this.scheduledArrivalMs = archive.number(this.scheduledArrivalMs);
    this.scheduledDepartureMs = archive.number(this.scheduledDepartureMs);
    this.arrivedMs = archive.number(this.arrivedMs);
    this.departedMs = archive.number(this.departedMs);
    this.isCancelled = archive.boolean(this.isCancelled);
    if (archive.boolean(this.outcome !== undefined))
      this.outcome ??= new Outcome(this.forecastMovement, this.delaySeconds(this.forecastMovement) || 0);
    archive.list(this.waiting, () => new Forecast());
    if (isVersion1(archive)) {
      if (this.isCancelled) this.cancelledMs = -Infinity;
      return;
    }
    this.cancelledMs = archive.number(this.cancelledMs);
    this.names = persistAsJson(this.names, archive);
    this.outcome?.persist(archive);
    if (archive.boolean(this.outlook !== undefined)) this.openOutlook().persist(archive);
  }
}
