import type { OperatorFunction } from "rxjs";
import { stage } from "../../../core/operators/stage.js";
import { extend } from "../../../core/operators/extend.js";
import type { Scorable, Scoring } from "../../../core/operators/micro-batches.js";
import { writeWithContext } from "../features/feature-sets.js";
import type { AdjustedBar } from "./adjust-for-context.js";

export interface BarWithTensor extends AdjustedBar, Scorable {}

/** Where a trained model is active, turns each bar's window into its row or [steps, features] tensor. */
export function withTensor(): OperatorFunction<AdjustedBar, BarWithTensor> {
  return stage((step) => {
    const next = extend<BarWithTensor>(step);
    next.scoring = tensorOf(step);
    return next;
  });
}

function tensorOf(step: AdjustedBar): Scoring | undefined {
  const { trained } = step.model;
  if (!trained || step.abstention) return undefined;
  const features = writeWithContext(trained.features, trained.contextNames, trained.steps, step);
  if (!step.context && trained.contextNames.length > 0)
    step.warn(
      `${step.model.name} was trained with a basket, news or fundamentals, and is scoring a symbol that has none yet.`,
    );
  const warning = trained.warningFor(step.bar.time);
  if (warning) step.warn(warning);
  return { scorer: trained.scorer, features, count: 1 };
}
