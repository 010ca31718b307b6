import { map, type OperatorFunction } from "rxjs";
import type { Scored } from "../../../core/operators/micro-batches.js";
import { baseOf } from "../models/active-model.js";
import type { DelayEstimate } from "../models/online/forecast.js";
import type { RailSettings } from "../settings.js";
import type { DescribedUpdate } from "./with-included.js";
import { inRunningOrder } from "../models/running-order.js";
import { extend } from "../../../core/operators/extend.js";

export interface PredictedUpdate extends DescribedUpdate {
  /** The active model's prediction for each call ahead. */
  readonly predictions: readonly DelayEstimate[];
}

/** Scores the forecasts that this report settled. For the new ones it takes a trained model's word, if one is active. */
export function chooseAndKeepScore(settings: RailSettings): OperatorFunction<Scored<DescribedUpdate>, PredictedUpdate> {
  const baseSecondsOf = baseOf(settings);

  function choose(step: Scored<DescribedUpdate>): readonly DelayEstimate[] {
    const { forecasts, model, outputs, stepSeconds } = step;
    const residuals = model.trained?.residuals;
    if (!outputs || !residuals) return step.revised;
    const estimates = forecasts.map((forecast, index) =>
      residuals.estimate(forecast.callsAhead, baseSecondsOf(forecast) + outputs[index]!, stepSeconds),
    );
    const limits = { earliestMs: step.timeMs, stepSeconds, lateSeconds: settings.lateSeconds };
    // Each forecast keeps the trained model's prediction, to be scored when its call happens.
    return inRunningOrder(estimates, step.callsAhead, limits).map(
      (estimate, index) => (forecasts[index]!.signalled = estimate),
    );
  }

  return map((step) => {
    for (const { forecast, delaySeconds } of step.wrongScores)
      step.state.record.forecasts.add(forecast, delaySeconds, -1);
    for (const forecast of step.settled) step.state.record.forecasts.add(forecast, step.report!.delaySeconds);
    const predicted = extend<PredictedUpdate>(step);
    predicted.predictions = choose(step);
    return predicted;
  });
}
