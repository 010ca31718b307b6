import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../../core/time/units.js";

/** A step back that is shorter than this is a tick out of order. */
const JITTER_MS = MINUTE_MS;
const MIN_WRAP_MS = 3 * HOUR_MS;
/** Taipei's night session is the first to open, and mainland China's the last. */
const EARLIEST_EVENING_MS = 15 * HOUR_MS;
const LATE_EVENING_MS = 20 * HOUR_MS;
/** Asia's exchanges are all closed between these hours. */
const NIGHT_END_MS = 6.5 * HOUR_MS;
const MORNING_MS = 8 * HOUR_MS;
const LONGEST_HOLIDAY_MS = 7 * DAY_MS;

/** The consecutive rows that one key has under one date. */
interface DateRun {
  readonly dayMs: number;
  readonly firstMs: number;
  lastMs: number;
  rowCount: number;
  /** The steps each way, as the later and the earlier time of day. Two are enough to show that there is not just one. */
  readonly back: [number, number][];
  readonly on: [number, number][];
}

/** What the order of rows says of their dates. `redate` corrects a written time. */
export type NightFinding =
  { readonly note: string; readonly redate: (wallMs: number) => number } | { readonly warning: string };

/** Recognises rows that are in their true order, but whose nights bear the date of a trading day. */
export class NightSessions {
  private readonly runs: DateRun[] = [];
  private readonly current = new Map<string, DateRun>();
  private readonly dateSteps = { on: 0, back: 0 };
  private readonly clockSteps = { on: 0, back: 0 };
  private readonly daytimeDays = new Set<number>();
  private shortestStepMs = Infinity;
  private tradesAtDawn = false;

  /** Whether the dates themselves are out of order, so that further rows can show nothing. */
  get isShuffled(): boolean {
    return this.dateSteps.on > 0 && this.dateSteps.back > 0;
  }

  /** Whether the clock starts again within a date, as it does where several days' rows bear one date. */
  get startsAgain(): boolean {
    const { on, back } = this.clockSteps;
    return this.runs.some((run) =>
      run[back > on ? "on" : "back"].some(([laterMs, earlierMs]) => laterMs - earlierMs >= MIN_WRAP_MS),
    );
  }

  add(key: string, wallMs: number): void {
    const dayMs = Math.floor(wallMs / DAY_MS) * DAY_MS;
    const [clockMs, run] = [wallMs - dayMs, this.current.get(key)];
    this.tradesAtDawn ||= clockMs > NIGHT_END_MS && clockMs < MORNING_MS;
    if (clockMs >= MORNING_MS && clockMs < EARLIEST_EVENING_MS) this.daytimeDays.add(dayMs);
    if (run?.dayMs !== dayMs) {
      if (run) this.dateSteps[dayMs > run.dayMs ? "on" : "back"]++;
      this.current.set(key, { dayMs, firstMs: clockMs, lastMs: clockMs, rowCount: 1, back: [], on: [] });
      return;
    }
    const [way, stepMs] = [clockMs > run.lastMs ? "on" : "back", Math.abs(clockMs - run.lastMs)] as const;
    if (stepMs > 0) this.clockSteps[way]++;
    if (stepMs > 0) this.shortestStepMs = Math.min(this.shortestStepMs, stepMs);
    if (stepMs >= JITTER_MS && run[way].length < 2)
      run[way].push([Math.max(clockMs, run.lastMs), Math.min(clockMs, run.lastMs)]);
    run.lastMs = clockMs;
    // A date of one row shows nothing, and a table of daily bars has millions.
    if (++run.rowCount === 2) this.runs.push(run);
  }

  conclude(): NightFinding | undefined {
    const { on, back } = this.dateSteps.on + this.dateSteps.back > 0 ? this.dateSteps : this.clockSteps;
    const dates = this.runs.map(({ firstMs, lastMs, rowCount, ...run }) =>
      back > on
        ? { startMs: lastMs, endMs: firstMs, rowCount, wraps: run.on }
        : { startMs: firstMs, endMs: lastMs, rowCount, wraps: run.back },
    );
    const wrapped = dates.filter(({ wraps }) => wraps.length > 0);
    const wrapsOnce = wrapped.every(({ wraps: [first, second] }) => !second && first![0] - first![1] >= MIN_WRAP_MS);
    if (this.isShuffled || wrapped.length === 0 || !wrapsOnce) return undefined;

    const openMs = wrapped.reduce((earliestMs, { startMs }) => Math.min(earliestMs, startMs), Infinity);
    const closeMs = wrapped.reduce((latestMs, { endMs }) => Math.max(latestMs, endMs), 0);
    const isOvernight =
      openMs - closeMs > Math.min(this.shortestStepMs, HOUR_MS) &&
      (wrapped.length > 1 || wrapped[0]!.rowCount > 3) &&
      wrapped.every(({ wraps }) => wraps[0]![0] >= LATE_EVENING_MS) &&
      dates.every(({ wraps, startMs, endMs }) => wraps.length > 0 || endMs < openMs || startMs > closeMs);
    const dividingMs = (openMs + closeMs) / 2;
    if (isOvernight && openMs >= EARLIEST_EVENING_MS && closeMs >= MORNING_MS)
      return {
        note: "evenings dated by the next trading day, so moved to the one before",
        redate: this.eveningsMovedBack(Math.max(dividingMs, openMs - HOUR_MS), openMs >= LATE_EVENING_MS),
      };
    if (isOvernight && openMs < EARLIEST_EVENING_MS && closeMs <= NIGHT_END_MS)
      return {
        note: "hours after midnight dated by the day before, so moved to the next",
        redate: (wallMs) => (wallMs % DAY_MS < dividingMs ? wallMs + DAY_MS : wallMs),
      };
    if (2 * wrapped.length < dates.length) return undefined;
    return {
      warning:
        "Time steps back by hours within most dates, and the rows are sorted by their times as written. If they were in " +
        "their true order, as when a night bears its trading day's date or a clock lacks PM, correct the times.",
    };
  }

  /** Mainland China holds no night session before a holiday, so there a gap in the dates is not one. */
  private eveningsMovedBack(eveningMs: number, skipsHolidayEves: boolean): (wallMs: number) => number {
    const eveOf = (dayMs: number): number => {
      // A market that trades through the night opens on Sunday for Monday.
      if (this.tradesAtDawn) return dayMs - DAY_MS;
      let weekdayMs = dayMs - DAY_MS;
      while (new Date(weekdayMs).getUTCDay() % 6 === 0 && !this.daytimeDays.has(weekdayMs)) weekdayMs -= DAY_MS;
      for (let eveMs = weekdayMs; !skipsHolidayEves && dayMs - eveMs <= LONGEST_HOLIDAY_MS; eveMs -= DAY_MS)
        if (this.daytimeDays.has(eveMs)) return eveMs;
      return weekdayMs;
    };
    return (wallMs) => {
      const clockMs = wallMs % DAY_MS;
      if (clockMs > NIGHT_END_MS && clockMs < eveningMs) return wallMs;
      return eveOf(wallMs - clockMs) + clockMs + (clockMs < eveningMs ? DAY_MS : 0);
    };
  }
}
