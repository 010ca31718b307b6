import type { OperatorFunction } from "rxjs";
import { stage } from "../../../core/operators/stage.js";
import { extend } from "../../../core/operators/extend.js";
import type { Scored } from "../../../core/operators/micro-batches.js";
import type { Bar } from "../events.js";
import type { Prediction } from "../scorecard/prediction.js";
import { targetPriceOf, type MarketSettings } from "../settings.js";
import { actionFor, POSITIONS, reasonFor, type Reason } from "../signal.js";
import type { BarWithTensor } from "./with-tensor.js";

const PROBABILITY_STEPS = 1e6;

/** Is told of each prediction when it is made, and again when the bar `settling` gives it its label. */
export interface PredictionListener {
  made(prediction: Prediction, step: BarWithTensor): void;
  settled(prediction: Prediction, label: boolean, settling: Bar): void;
}

export interface DecidedBar extends Scored<BarWithTensor> {
  /** The active model's answer as the signal shows it, or null where it abstains. */
  readonly probability: number | null;
  readonly reason: Reason;
}

/** Settles the prediction that this bar answers, and turns the active model's answer into a decision. */
export function decideAndKeepScore(
  settings: MarketSettings,
  listener?: PredictionListener,
): OperatorFunction<Scored<BarWithTensor>, DecidedBar> {
  function settle({ bar, state, breaksLabels }: BarWithTensor): void {
    const { predictions } = state;
    if (breaksLabels) predictions.clear();
    const previous = predictions.newest;
    if (previous) previous.entryPrice = bar.open;
    const due = predictions.step();
    if (!due) return;
    const label = targetPriceOf(bar, settings.target) > due.priceToBeat;
    state.record.add(due, label, bar.close, settings.costBps);
    state.recentScore.add(due, label);
    listener?.settled(due, label, bar);
  }

  function decide(step: Scored<BarWithTensor>): DecidedBar {
    const { bar, state, outputs } = step;
    // A trained model's output is clamped, so that no model file can stop the stream.
    const exact = outputs ? Math.min(1, Math.max(0, outputs[0]! || 0)) : step.onlineProbability;
    // The probability is rounded here, so that the action and the scorecard follow from the number that the signal shows.
    const probability = Math.round(exact * PROBABILITY_STEPS) / PROBABILITY_STEPS;
    const reason: Reason = bar.warmUp ? "warm-up-bar" : reasonFor(probability, settings);
    const prediction = state.predictions.add();
    prediction.probability = probability;
    prediction.priceToBeat = targetPriceOf(bar, settings.target);
    prediction.closeInRange = bar.high > bar.low ? (bar.close - bar.low) / (bar.high - bar.low) : 0.5;
    prediction.position = POSITIONS[actionFor(reason)];
    prediction.entryPrice = NaN;
    listener?.made(prediction, step);
    return decided(step, probability, reason);
  }

  return stage((step) => {
    settle(step);
    return step.abstention ? decided(step, null, step.abstention) : decide(step);
  });
}

function decided(step: Scored<BarWithTensor>, probability: number | null, reason: Reason): DecidedBar {
  const next = extend<DecidedBar>(step);
  next.probability = probability;
  next.reason = reason;
  return next;
}
