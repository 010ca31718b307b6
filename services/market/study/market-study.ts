import { UsageError } from "../../errors.js";
import type { ScoreColumn } from "../../evaluation/assessment.js";
import { ForwardTrainer } from "../../evaluation/forward-trainer.js";
import type { Collector, Filters, Study } from "../../evaluation/study.js";
import type { Assignment, Trainer } from "../../evaluation/trainer.js";
import { FEATURE_SETS, featureSetOf } from "../feature-sets.js";
import { marketPipelineWith } from "../pipeline.js";
import { modelSettingsOf, questionOf, type MarketSettings } from "../settings.js";
import { MarketDataset } from "./market-dataset.js";

const SCORE_COLUMNS: readonly ScoreColumn[] = [
  { name: "auc", title: "AUC", better: "higher", format: "number", decimals: 4 },
  { name: "accuracy", title: "accuracy", better: "higher", format: "ratio", decimals: 1 },
  { name: "brier", title: "Brier", better: "lower", format: "number", decimals: 4 },
  { name: "trades", title: "trades", better: "neither", format: "number", decimals: 0 },
  { name: "bpsBeforeCosts", title: "bps a trade", better: "higher", format: "number", decimals: 2 },
  { name: "bpsAfterCosts", title: "after costs", better: "higher", format: "number", decimals: 2 },
];

export function marketTrainer(settings: MarketSettings, assignment: Assignment): Trainer {
  return new ForwardTrainer(marketStudy(settings, assignment.filters), assignment);
}

function marketStudy(settings: MarketSettings, filters: Filters): Study {
  if (Object.values(filters).some((filter) => filter !== undefined))
    throw new UsageError("Only rail can be filtered by line, weekday or delay.");
  return {
    pipeline: "market",
    target: settings.target,
    question: questionOf(settings),
    loss: { kind: "logistic" },
    scoreColumns: SCORE_COLUMNS,
    featureSets: Object.keys(FEATURE_SETS),
    filters: [],
    settingsOf: () => modelSettingsOf(settings),
    collector: (set, steps) => collectorOf(settings, set, steps),
  };
}

function collectorOf(settings: MarketSettings, set: string, steps: number): Collector | undefined {
  const features = featureSetOf(set, steps);
  if (!features) return undefined;
  const dataset = new MarketDataset(features, steps, settings);
  const scorer = { predict: (_: Float32Array, count: number) => new Float64Array(count) };
  // Nothing reads the online model here, so it may as well be the cheapest.
  const recorder = {
    name: "recorder",
    online: "logistic",
    trained: { features, steps, scorer, warningFor: () => undefined },
  } as const;
  return {
    pipeline: { ...marketPipelineWith(settings, recorder, dataset), loadModel: () => Promise.resolve(recorder) },
    finish: () => dataset,
  };
}
