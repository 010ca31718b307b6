import type { OperatorFunction } from "rxjs";
import { stage } from "../../../core/operators/stage.js";
import { extend } from "../../../core/operators/extend.js";
import { targetPriceOf, type MarketSettings } from "../settings.js";
import type { BarWithContext } from "./with-context.js";

export interface PredictedBar extends BarWithContext {
  /** The online model's answer from the symbol's own bars, or NaN where it abstains. */
  readonly ownProbability: number;
}

/** This bar settles an earlier one's label. The online model learns from that, and only then predicts for this bar. */
export function learnThenPredict({ target }: MarketSettings): OperatorFunction<BarWithContext, PredictedBar> {
  return stage((step) => {
    const { bar, state, model } = step;
    const { examples } = state;
    const online = state.online.ofKind(model.online);
    const price = targetPriceOf(bar, target);
    if (step.breaksLabels) examples.clear();
    const due = examples.step();
    if (due) online.learn(due.features, price > due.priceToBeat);
    const next = extend<PredictedBar>(step);
    next.ownProbability = NaN;
    if (step.abstention) return next;

    const example = examples.add();
    state.features.write(example.features);
    example.priceToBeat = price;
    next.ownProbability = online.predict(example.features);
    return next;
  });
}
