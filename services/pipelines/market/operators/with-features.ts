import type { OperatorFunction } from "rxjs";
import { stage } from "../../../core/operators/stage.js";
import { extend } from "../../../core/operators/extend.js";
import { DAY_MS, MINUTE_MS } from "../../../core/time/units.js";
import type { MarketSettings } from "../settings.js";
import type { Abstention } from "../signal.js";
import type { BarWithIndicators } from "./with-indicators.js";

// Lets daily bars learn across a long weekend, and hourly ones across lunch.
const SHORT_GAP_BARS = 5;

export interface BarWithFeatures extends BarWithIndicators {
  /** The bar's start in the symbol's time zone. */
  readonly minuteOfDay: number;
  /** Why the models give no answer for this bar, if they give none. */
  readonly abstention: Abstention | undefined;
  /** Whether a price jump or a long gap has made the labels of waiting examples meaningless. */
  readonly breaksLabels: boolean;
}

/** Slides the windows that features are drawn from, and notes whether they can be trusted. */
export function withFeatures({ maxGapMinutes }: MarketSettings): OperatorFunction<BarWithIndicators, BarWithFeatures> {
  return stage((step) => {
    const { bar, state, gapMs, indicators } = step;
    const wallMs = state.zone.wallClockMs(bar.time);
    const day = Math.floor(wallMs / DAY_MS);
    const minuteOfDay = Math.floor((wallMs - day * DAY_MS) / MINUTE_MS);
    state.features.update(bar, bar.time, minuteOfDay, indicators);
    state.window.push(bar, gapMs);
    state.dailyMeans.add(day, bar.close);
    state.guard.update(bar);

    const isLongGap = gapMs > maxGapMinutes * MINUTE_MS && gapMs > SHORT_GAP_BARS * state.recent.shortestStepMs;
    const next = extend<BarWithFeatures>(step);
    next.minuteOfDay = minuteOfDay;
    next.abstention = state.guard.abstention;
    next.breaksLabels = isLongGap || next.abstention === "price-jump";
    return next;
  });
}
