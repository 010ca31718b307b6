import type { OperatorFunction } from "rxjs";
import { stage } from "../../../core/operators/stage.js";
import { extend } from "../../../core/operators/extend.js";
import type { MoveForecast } from "../forecast/move-forecaster.js";
import type { MarketSettings } from "../settings.js";
import type { DecidedBar } from "./decide-and-keep-score.js";

const BARS_BEFORE_WARNING = 2000;

export interface BarWithForecast extends DecidedBar {
  /** Null while the model abstains, and undefined unless `forecastBars` is set. */
  readonly forecast: MoveForecast | null | undefined;
}

/** Learns from the move that this bar completes, and then forecasts the coming one. */
export function withForecast({ forecastBars }: MarketSettings): OperatorFunction<DecidedBar, BarWithForecast> {
  return stage((step) => {
    const next = extend<BarWithForecast>(step);
    next.forecast = forecastBars === 0 ? undefined : forecastOf(step, forecastBars);
    return next;
  });
}

function forecastOf(step: DecidedBar, forecastBars: number): MoveForecast | null {
  const forecaster = step.state.openForecaster();
  if (forecaster.settledCount === 0 && step.state.record.model.count > forecastBars + BARS_BEFORE_WARNING)
    step.warn(
      `A symbol's forecast cannot learn, because no ${forecastBars} of its bars pass without a long gap. Lower forecastBars, or raise maxGapMinutes.`,
    );
  return forecaster.update(step, step.abstention !== undefined);
}
