import { UsageError } from "../../../core/errors.js";
import type { ScoreColumn } from "../../../evaluation/assessment.js";
import { ForwardTrainer } from "../../../evaluation/forward/forward-trainer.js";
import type { Collector, LearningTask } from "../../../evaluation/forward/learning-task.js";
import type { TrainerOptions, Filters, Trainer } from "../../../evaluation/trainer.js";
import { FEATURE_SETS, featureSetOf } from "../features/feature-sets.js";
import type { SentimentModel } from "../news/sentiment-model.js";
import { modelSettingsOf, questionOf, type MarketSettings } from "../settings.js";
import { MarketDataset } from "./market-dataset.js";
import { MarketRecorder } from "./market-recorder.js";
import { recordingPipeline } from "./recording-pipeline.js";

const SCORE_COLUMNS: readonly ScoreColumn[] = [
  { name: "auc", title: "AUC", better: "higher", format: "number", decimals: 4 },
  { name: "accuracy", title: "accuracy", better: "higher", format: "ratio", decimals: 1 },
  { name: "brier", title: "Brier", better: "lower", format: "number", decimals: 4 },
  { name: "trades", title: "trades", better: "neither", format: "number", decimals: 0 },
  { name: "bpsBeforeCosts", title: "bps a trade", better: "higher", format: "number", decimals: 2 },
  { name: "bpsAfterCosts", title: "after costs", better: "higher", format: "number", decimals: 2 },
];

export function marketTrainer(
  settings: MarketSettings,
  sentiments: SentimentModel | undefined,
  options: TrainerOptions,
): Trainer {
  return new ForwardTrainer(marketTask(settings, sentiments, options.filters), options);
}

function marketTask(
  settings: MarketSettings,
  sentiments: SentimentModel | undefined,
  { only, ...filters }: Filters,
): LearningTask {
  if (Object.values<unknown>(filters).some((filter) => filter !== undefined))
    throw new UsageError("Only rail can be filtered by line, weekday or delay.");
  return {
    pipeline: "market",
    target: settings.target,
    question: questionOf(settings),
    loss: { kind: "logistic" },
    scoreColumns: SCORE_COLUMNS,
    featureSets: Object.keys(FEATURE_SETS),
    filters: only ? [`only ${only.join(", ")}`] : [],
    settingsOf: () => modelSettingsOf(settings),
    collector: (set, steps) => collectorOf(settings, { sentiments, only }, set, steps),
  };
}

function collectorOf(
  settings: MarketSettings,
  { sentiments, only }: { sentiments?: SentimentModel } & Pick<Filters, "only">,
  set: string,
  steps: number,
): Collector | undefined {
  const features = featureSetOf(set, steps);
  if (!features) return undefined;
  const listener = new MarketRecorder(steps * features.names.length, only);
  const scorer = { predict: (_: Float32Array, count: number) => new Float64Array(count) };
  const model = {
    name: "recorder",
    trained: { features, contextNames: [], steps, scorer, warningFor: () => undefined },
  } as const;
  return {
    pipeline: recordingPipeline(settings, { model, sentiments }, listener),
    finish: () => new MarketDataset(listener, features, steps, settings),
  };
}
