import type { Learner, ProgressListener } from "../learn/trained/learner.js";
import type { TrainedKind } from "../learn/trained/learners.js";
import type { Pipeline } from "../core/contract/pipeline.js";
import type { Evaluation, Result } from "./evaluation.js";
import type { Params } from "./grid.js";
import type { CorrelationMethod } from "./input-summary.js";

/** How a pipeline's models are trained and compared. */
export interface Training {
  readonly onlineKinds: readonly string[];
  trainer(settings: unknown, options: TrainerOptions): Promise<Trainer>;
  /** Models that help the pipeline without giving its signals, by the name that `train` and `evaluate` know each by. */
  readonly sideModels?: Readonly<Record<string, () => Promise<SideModel>>>;
}

/** A model of one kind that is fitted to tables of its own, and scored by cross-validation. */
export interface SideModel {
  /** What `--model` may call that kind. */
  readonly kinds: readonly string[];
  crossValidate(
    files: readonly string[],
    options: { readonly columns: unknown; readonly encoding?: unknown; readonly folds?: number },
  ): Promise<SideModelScores>;
}

export interface SideModelScores {
  readonly scores: object;
  /** A sentence on the scores. */
  readonly text: string;
  /** Sentences on how the tables were read. */
  readonly notes: readonly string[];
  /** The flag that takes the model's file. */
  readonly flag: string;
  /** Fits the model to all the rows, and returns the contents of its file. */
  fit(): string;
}

/** Which rows to keep. A pipeline refuses the filters that do not apply to it. */
export interface Filters {
  /** The symbols to keep. */
  readonly only?: readonly string[];
  readonly line?: readonly string[];
  readonly weekday?: readonly string[];
  readonly minDelay?: number;
  readonly maxDelay?: number;
}

/** What a command gives a trainer to work with. */
export interface TrainerOptions {
  readonly filters: Filters;
  /** `testShare` is for a split in time and `folds` for cross-validation. A trainer refuses the one it cannot use. */
  readonly testShare?: number;
  readonly folds?: number;
  /** Runs the user's files through a pipeline. The first call also returns a summary of the rejected rows. */
  readonly read: (pipeline: Pipeline) => Promise<string | undefined>;
  readonly onProgress: ProgressListener;
  /** Times a fit. Nothing that is learned may depend on it. */
  readonly clockMs: () => number;
}

/** Fits and tests one pipeline's models: forward in time, or over folds where rows have no order. */
export interface Trainer {
  /** The names of the feature sets, the default first. */
  readonly featureSets: readonly string[];
  /** Gives the learner of a kind, with the hyperparameters that it has for this pipeline. */
  learnerOf(kind: TrainedKind): Promise<Learner>;
  train(modelGrid: ModelGrid, features: string): Promise<Trained>;
  compare(plan: ComparisonPlan): Promise<Comparison>;
}

export interface ModelGrid {
  readonly learner: Learner;
  readonly grid: readonly Params[];
}

/** One learner with one point of its grid, on one feature set. */
export interface Candidate {
  readonly learner: Learner;
  readonly features: string;
  readonly params: Params;
}

export interface Trained extends Required<Pick<Result, "params" | "grid" | "fitSeconds">> {
  /** The contents of the model file. */
  readonly text: string;
  /** Sentences for the user on what training found and how well the model did. */
  readonly notes: readonly string[];
}

export interface ComparisonPlan {
  readonly featureSets: readonly string[];
  readonly onlineKinds: readonly string[];
  readonly trained: readonly ModelGrid[];
  readonly correlation: CorrelationMethod;
  /** Whether to add learning curves and feature importance, which take several more fits. */
  readonly hasDiagnostics: boolean;
}

export type Comparison = Omit<Evaluation, "files" | "stations">;
