import { formatIsoTime } from "../../core/time/iso.js";

const GAPS_KEPT = 3;
/** A step counts as a gap from this many usual steps on, which months of unequal length do not reach. */
const GAP_STEPS = 1.5;
/** Beyond this many different steps, new ones are rounded, so that memory stays flat. */
const MAX_EXACT_STEPS = 200;

export interface Gap {
  readonly from: string;
  readonly to: string;
  readonly seconds: number;
}

export interface SeriesSummary {
  readonly name: string;
  readonly events: number;
  readonly first: string | null;
  readonly last: string | null;
  /** The commonest time between two periodic events. Null if there are none, or they are not in order. */
  readonly stepSeconds: number | null;
  /** Null where there is no step to measure gaps by. */
  readonly gapCount: number | null;
  readonly longestGaps: readonly Gap[];
}

/** The steps between times that run one way, forwards or backwards. */
class Steps {
  readonly counts = new Map<number, number>();
  longest: { fromMs: number; lengthMs: number }[] = [];
  isOrdered = true;
  private latestMs = NaN;
  private direction = 0;

  add(timeMs: number): void {
    const [stepMs, fromMs] = [timeMs - this.latestMs, Math.min(timeMs, this.latestMs)];
    this.latestMs = timeMs;
    if (!stepMs) return;
    this.direction ||= Math.sign(stepMs);
    if (Math.sign(stepMs) !== this.direction) this.isOrdered = false;
    const lengthMs = Math.abs(stepMs);
    const isExact = this.counts.size < MAX_EXACT_STEPS || this.counts.has(lengthMs);
    const countedMs = isExact ? lengthMs : Number(lengthMs.toPrecision(2));
    this.counts.set(countedMs, (this.counts.get(countedMs) ?? 0) + 1);
    if (lengthMs > (this.longest[GAPS_KEPT - 1]?.lengthMs ?? 0))
      this.longest = [...this.longest, { fromMs, lengthMs }]
        .sort((a, b) => b.lengthMs - a.lengthMs)
        .slice(0, GAPS_KEPT);
  }
}

/** Measures the span, the step and the gaps of one series of events, in constant memory. */
export class SeriesProfile {
  private eventCount = 0;
  private firstMs = Infinity;
  private lastMs = -Infinity;
  private readonly periodic = new Steps();
  private readonly others = new Steps();

  constructor(private readonly name: string) {}

  add(timeMs: number | undefined, isPeriodic: boolean): void {
    this.eventCount++;
    if (timeMs === undefined || !Number.isFinite(timeMs)) return;
    this.firstMs = Math.min(this.firstMs, timeMs);
    this.lastMs = Math.max(this.lastMs, timeMs);
    (isPeriodic ? this.periodic : this.others).add(timeMs);
  }

  summary(): SeriesSummary {
    const { counts, isOrdered } = this.periodic;
    const [stepMs] = (isOrdered && [...counts].sort(([a, aCount], [b, bCount]) => bCount - aCount || a - b)[0]) || [];
    const isGap = (lengthMs: number): boolean => lengthMs >= GAP_STEPS * (stepMs ?? 0);
    const steps = counts.size > 0 ? this.periodic : this.others;
    const hasTimes = this.firstMs <= this.lastMs;
    return {
      name: this.name,
      events: this.eventCount,
      first: hasTimes ? formatIsoTime(this.firstMs) : null,
      last: hasTimes ? formatIsoTime(this.lastMs) : null,
      stepSeconds: stepMs === undefined ? null : stepMs / 1000,
      gapCount:
        stepMs === undefined ? null : [...counts].reduce((sum, [ms, count]) => (isGap(ms) ? sum + count : sum), 0),
      longestGaps: (steps.isOrdered ? steps.longest : [])
        .filter(({ lengthMs }) => isGap(lengthMs))
        .map(({ fromMs, lengthMs }) => ({
          from: formatIsoTime(fromMs),
          to: formatIsoTime(fromMs + lengthMs),
          seconds: lengthMs / 1000,
        })),
    };
  }
}
