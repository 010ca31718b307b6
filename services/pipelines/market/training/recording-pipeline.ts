import { pipe, type OperatorFunction } from "rxjs";
import type { Pipeline } from "../../../core/contract/pipeline.js";
import { extend } from "../../../core/operators/extend.js";
import type { Scored } from "../../../core/operators/micro-batches.js";
import { stage } from "../../../core/operators/stage.js";
import type { MarketEvent } from "../events.js";
import type { MarketModel } from "../models/active-model.js";
import type { SentimentModel } from "../news/sentiment-model.js";
import type { AdjustedBar } from "../operators/adjust-for-context.js";
import { decideAndKeepScore, type DecidedBar, type PredictionListener } from "../operators/decide-and-keep-score.js";
import type { BarWithContext } from "../operators/with-context.js";
import { withTensor, type BarWithTensor } from "../operators/with-tensor.js";
import { describeBars, marketPipelineWith } from "../pipeline.js";
import type { MarketSettings } from "../settings.js";
import type { MarketState } from "../state.js";
import { sparingIndicators } from "../tables/tables-only.js";

/** The live stages that make `model`'s inputs and settle their labels, without those that learn or predict. */
export function recordingPipeline(
  settings: MarketSettings,
  { model, sentiments }: { model: MarketModel; sentiments: SentimentModel | undefined },
  listener: PredictionListener,
): Pipeline<MarketEvent, MarketState, DecidedBar> {
  const options = { startingModel: model, sentiments };
  const pipeline: Pipeline<MarketEvent, MarketState, DecidedBar> = {
    ...marketPipelineWith(settings, options),
    process: pipe(
      describeBars(settings, options, false),
      unpredicted(),
      withTensor(),
      unscored(),
      decideAndKeepScore(settings, listener),
    ),
    loadModel: () => Promise.resolve(model),
    subjectOf: ({ bar }) => bar.symbol,
    policy: undefined,
    signalKinds: undefined,
    view: undefined,
  };
  return sparingIndicators(pipeline, settings, model);
}

function unscored(): OperatorFunction<BarWithTensor, Scored<BarWithTensor>> {
  return stage((step) => {
    const next = extend<Scored<BarWithTensor>>(step);
    next.outputs = undefined;
    return next;
  });
}

function unpredicted(): OperatorFunction<BarWithContext, AdjustedBar> {
  return stage((step) => {
    const next = extend<AdjustedBar>(step);
    next.ownProbability = next.onlineProbability = 0;
    return next;
  });
}
