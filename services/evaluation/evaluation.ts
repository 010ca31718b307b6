import type { Assessment, ScoreColumn, Table } from "./assessment.js";

/** What `evaluate` finds: its JSON, and all that its report is drawn from. A score that is not defined is NaN. */
export interface Evaluation {
  readonly pipeline: string;
  /** In words, such as "the next high is higher". */
  readonly question: string;
  readonly files: readonly string[];
  /** The filters that chose the rows, in words. */
  readonly filters: readonly string[];
  readonly train: Span;
  readonly test: Span;
  /** Where rows have no order: each fold is tested in turn, and a score is over all of them. */
  readonly folds?: number;
  /** The scores that every result has, the one that ranks them first. */
  readonly scoreColumns: readonly ScoreColumn[];
  /** The best first, baselines among them. */
  readonly results: readonly Result[];
  /** One for each feature set. */
  readonly inputs: readonly InputSummary[];
  /** Descriptions of the test rows that hold for every model, such as delays by line. */
  readonly tables: readonly Table[];
  readonly stations?: readonly Station[];
}

export interface Span {
  /** Absent where rows have no times. */
  readonly from?: string;
  readonly to?: string;
  readonly rows: number;
}

export interface Result extends Assessment {
  /** Such as "boosting" or "base rate". */
  readonly model: string;
  readonly role: "trained" | "online" | "baseline";
  /** Absent for a baseline. */
  readonly features?: string;
  /** Those that won on the last tenth of the training rows, or over the folds. */
  readonly params?: Readonly<Record<string, unknown>>;
  /** Every point of the grid, with its first score there. Absent where there was one point. */
  readonly grid?: readonly { readonly params: Readonly<Record<string, unknown>>; readonly score: number }[];
  readonly fitSeconds?: number;
  /** For each optional input that the files have. */
  readonly effects?: readonly Effect[];
  /** The first score on the test rows, after fitting only so many of the training rows. */
  readonly learningCurve?: readonly { readonly rows: number; readonly score: number }[];
  /** How much worse the first score gets when a feature is shuffled, the largest first. */
  readonly importance?: readonly { readonly feature: string; readonly loss: number }[];
}

/** The first score, less that of the same model without one input. `low` to `high` is a 95% confidence interval. */
export interface Effect extends Readonly<Record<"scoreWithout" | "gain" | "low" | "high", number>> {
  readonly input: string;
}

/** Of the training rows. */
export interface InputSummary {
  readonly features: string;
  readonly names: readonly string[];
  readonly correlation: { readonly method: "pearson" | "spearman"; readonly matrix: readonly (readonly number[])[] };
  /** For each name: equal bins from `low` to `high`, which leave out the outer half percent. */
  readonly distributions: readonly {
    readonly low: number;
    readonly high: number;
    readonly counts: readonly number[];
  }[];
  /** The share of the variance that each kept component explains, for the set "pca". */
  readonly varianceRatios?: readonly number[];
}

export interface Station {
  readonly stop: string;
  readonly name: string;
  readonly latitude: number;
  readonly longitude: number;
}
