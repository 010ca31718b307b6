/** How one model's answers did. */
export interface Assessment {
  readonly scores: Readonly<Record<string, number>>;
  /** Of the yes-or-no question, which for rail is "will it be late?". Listings has none. */
  readonly classification?: Classification;
  /** For market: the running sum of the trades' returns, in percent of the stake, at up to 200 times. */
  readonly returns?: readonly { readonly time: string; readonly beforeCosts: number; readonly afterCosts: number }[];
  /** The first score on each of `blocksOf` the rows, where an input may be left out. */
  readonly blockScores?: readonly number[];
  /** For rail, in seconds. */
  readonly byCallsAhead?: readonly { readonly callsAhead: number; readonly mae: number; readonly rmse: number }[];
  /** For rail: how often late-or-not was right. */
  readonly byStop?: readonly { readonly stop: string; readonly accuracy: number; readonly rows: number }[];
}

export interface Classification {
  /** Up to about 100 points, from (0, 0) to (1, 1). */
  readonly roc: readonly { readonly falsePositiveRate: number; readonly truePositiveRate: number }[];
  /** Up to 10 bins of about equal size. */
  readonly calibration: readonly { readonly said: number; readonly happened: number; readonly rows: number }[];
  /** A probability of one half or more says yes. */
  readonly confusion: Readonly<Record<"truePositives" | "falsePositives" | "falseNegatives" | "trueNegatives", number>>;
  readonly auc: number;
  readonly brier: number;
  readonly accuracy: number;
  readonly precision: number;
  readonly recall: number;
  readonly f1: number;
}

export interface ScoreColumn {
  readonly name: string;
  readonly title: string;
  readonly better: "higher" | "lower" | "neither";
  /** A ratio is shown as a percentage. */
  readonly format: "ratio" | "number";
  readonly decimals: number;
  /** It depends on the calibration, and so says nothing on the rows that gave that. */
  readonly isCalibrated?: boolean;
}

export interface Table {
  readonly title: string;
  /** The header first. The first column is text, and the rest are numbers as they should be shown. */
  readonly rows: readonly (readonly string[])[];
}
