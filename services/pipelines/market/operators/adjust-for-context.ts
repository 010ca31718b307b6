import type { OperatorFunction } from "rxjs";
import { stage } from "../../../core/operators/stage.js";
import { extend } from "../../../core/operators/extend.js";
import { targetPriceOf, type MarketSettings } from "../settings.js";
import type { PredictedBar } from "./learn-then-predict.js";

export interface AdjustedBar extends PredictedBar {
  /** The online model's answer with the context taken into account, or NaN where it abstains. */
  readonly onlineProbability: number;
}

/** Learns what the context adds to the online model's answers, and then adds it to this one. */
export function adjustForContext({ target }: MarketSettings): OperatorFunction<PredictedBar, AdjustedBar> {
  function adjust({ bar, state, context: inputs, breaksLabels, abstention, ownProbability }: PredictedBar): number {
    if (!inputs) return ownProbability;
    const { adjustment, examples } = state.context!;
    const price = targetPriceOf(bar, target);
    if (breaksLabels) examples.clear();
    const due = examples.step();
    if (due) adjustment.learn(due.ownProbability, due.inputs, price > due.priceToBeat);
    if (abstention || inputs.size === 0) return ownProbability;

    Object.assign(examples.add(), { inputs, ownProbability, priceToBeat: price });
    return adjustment.predict(ownProbability, inputs);
  }

  return stage((step) => {
    const next = extend<AdjustedBar>(step);
    next.onlineProbability = adjust(step);
    return next;
  });
}
