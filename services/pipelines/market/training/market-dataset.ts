import type { Assessment, Table } from "../../../evaluation/assessment.js";
import { classificationOf } from "../../../evaluation/classification.js";
import { blocksOf } from "../../../evaluation/forward/effects.js";
import { allRows } from "../../../evaluation/forward/splits.js";
import type { Dataset, Rows } from "../../../evaluation/forward/learning-task.js";
import type { BayesianCorrection, NamedInputs } from "../../../learn/online/bayesian-correction.js";
import type { Classifier } from "../../../learn/online/classifier.js";
import type { Examples } from "../../../learn/trained/learner.js";
import { formatIsoTime } from "../../../core/time/iso.js";
import { CONTEXT_GROUPS, groupOf } from "../context/input-groups.js";
import { createAdjustment } from "../context/symbol-context.js";
import { FEATURE_SETS, withContextColumns, type FeatureSet } from "../features/feature-sets.js";
import { createModel, type ModelKind } from "../models/kinds.js";
import type { MarketSettings } from "../settings.js";
import { actionFor, POSITIONS, reasonFor } from "../signal.js";
import type { MarketRecorder } from "./market-recorder.js";

const RETURN_POINTS = 200;

/** The recorded rows in one feature set, with all their context inputs or without one group of them. */
export class MarketDataset implements Dataset {
  readonly names: readonly string[];
  readonly projection: FeatureSet["projection"];
  readonly madeMs: readonly number[];
  readonly settledMs: readonly number[];
  readonly optionalInputs: readonly string[];
  private readonly contextNames: readonly string[];

  constructor(
    private readonly recorder: MarketRecorder,
    private readonly features: FeatureSet,
    private readonly steps: number,
    private readonly settings: MarketSettings,
    private readonly withoutGroup?: string,
  ) {
    this.contextNames = recorder.context.namesWithout(withoutGroup);
    this.names = [...features.names, ...this.contextNames];
    this.projection = features.projection;
    this.madeMs = recorder.madeMs;
    this.settledMs = recorder.settledMs;
    this.optionalInputs = CONTEXT_GROUPS.filter((group) => this.contextNames.some((name) => groupOf(name) === group));
  }

  without(input: string): Dataset {
    return new MarketDataset(this.recorder, this.features, this.steps, this.settings, input);
  }

  examples(rows: Rows): Examples {
    const { steps, contextNames, recorder } = this;
    const own = this.ownExamples(rows);
    if (contextNames.length === 0) return own;
    const [width, length] = [this.names.length, steps * own.width];
    const features = new Float32Array(rows.length * steps * width);
    rows.forEach((row, place) => {
      const inputs = recorder.context.inputsAt(row, undefined);
      const context = contextNames.map((name) => inputs.get(name) ?? 0);
      features.set(
        withContextColumns(own.features.subarray(place * length, (place + 1) * length), steps, context),
        place * steps * width,
      );
    });
    return { ...own, width, features };
  }

  assess(probabilities: Float64Array, rows: Rows): Assessment {
    const labels = Uint8Array.from(rows, (row) => this.recorder.labels[row]!);
    const classification = classificationOf(probabilities, labels);
    const { costBps } = this.settings;
    const returns: NonNullable<Assessment["returns"]>[number][] = [];
    let [trades, totalBps] = [0, 0];
    rows.forEach((row, i) => {
      const position = POSITIONS[actionFor(reasonFor(probabilities[i]!, this.settings))];
      trades += Math.abs(position);
      totalBps += position * this.recorder.returnsBps[row]!;
      if ((i + 1) * RETURN_POINTS < (returns.length + 1) * rows.length) return;
      returns.push({
        time: formatIsoTime(this.madeMs[row]!),
        beforeCosts: totalBps / 100,
        afterCosts: (totalBps - trades * costBps) / 100,
      });
    });
    const { auc, accuracy, brier } = classification;
    const bpsBeforeCosts = totalBps / trades;
    return {
      scores: { auc, accuracy, brier, trades, bpsBeforeCosts, bpsAfterCosts: bpsBeforeCosts - costBps },
      classification,
      returns,
      blockScores:
        this.optionalInputs.length > 0 || this.withoutGroup
          ? blocksOf(rows.length).map(
              ([from, to]) => classificationOf(probabilities.subarray(from, to), labels.subarray(from, to)).auc,
            )
          : undefined,
    };
  }

  assessOnline(kind: string, test: Rows, project: (examples: Examples) => Examples): Assessment {
    const rows = allRows(this);
    // A projection covers all columns, context included. Without one, the context goes to the adjustment, as in the
    // stream.
    const { features, width } = this.projection ? project(this.examples(rows)) : this.ownExamples(rows);
    const inputsAt = (row: number): NamedInputs =>
      this.projection ? new Map() : this.recorder.context.inputsAt(row, this.withoutGroup);
    const { target, horizon } = this.settings;
    const vector = new Float64Array(width);
    const vectorAt = (place: number): Float64Array => (
      vector.set(features.subarray(place * width, (place + 1) * width)),
      vector
    );
    const learners = new Map<string, { model: Classifier; adjustment: BayesianCorrection; waiting: number[] }>();
    const ownProbabilities = new Float64Array(rows.length);
    const probabilities = new Float64Array(rows.length);
    rows.forEach((row, place) => {
      const symbol = this.recorder.symbols[row]!;
      if (!learners.has(symbol)) {
        const model = createModel(
          kind as ModelKind,
          target,
          horizon,
          this.features === FEATURE_SETS.default ? undefined : width,
        );
        learners.set(symbol, { model, adjustment: createAdjustment(horizon), waiting: [] });
      }
      const { model, adjustment, waiting } = learners.get(symbol)!;
      while (waiting.length > 0 && this.settledMs[rows[waiting[0]!]!]! <= this.madeMs[row]!) {
        const due = waiting.shift()!;
        const label = this.recorder.labels[rows[due]!] === 1;
        model.learn(vectorAt(due), label);
        if (this.contextNames.length > 0) adjustment.learn(ownProbabilities[due]!, inputsAt(rows[due]!), label);
      }
      const own = (ownProbabilities[place] = model.predict(vectorAt(place)));
      probabilities[row] = this.contextNames.length > 0 ? adjustment.predict(own, inputsAt(row)) : own;
      waiting.push(place);
    });
    return this.assess(
      Float64Array.from(test, (row) => probabilities[row]!),
      test,
    );
  }

  baselines(train: Rows, test: Rows): Record<string, Assessment> {
    const rate = train.reduce((sum, row) => sum + this.recorder.labels[row]!, 0) / train.length;
    return {
      "close in range": this.assess(
        Float64Array.from(test, (row) => this.recorder.closesInRange[row]!),
        test,
      ),
      "base rate": this.assess(new Float64Array(test.length).fill(rate), test),
    };
  }

  describe(): Table[] {
    return [];
  }

  subjectOf(row: number): string {
    return this.recorder.symbols[row]!;
  }

  private ownExamples(rows: Rows): Examples {
    const { recorder, steps, features } = this;
    const labels = new Float32Array(rows.length).map((_, place) => recorder.labels[rows[place]!]!);
    return {
      count: rows.length,
      steps,
      width: features.names.length,
      outputs: 1,
      features: recorder.features.gather(rows),
      labels,
    };
  }
}
