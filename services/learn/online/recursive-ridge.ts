import type { Archive, Persistent } from "../../core/state/archive.js";
import { zeros } from "../math/zeros.js";

export interface RecursiveRidgeOptions {
  /** The prior variance of each weight, as a share of the noise's variance. */
  readonly priorVariance: number;
  /** The variance that each weight regains with each example, in the same unit, so that it never stops learning. */
  readonly drift: number;
}

/** Ridge regression by recursive least squares, for a few dense features. It allocates nothing as it runs. */
export class RecursiveRidge implements Persistent {
  private readonly weights: number[];
  /** The matrix is symmetric, so only its lower triangle is kept, row by row. */
  private readonly covariance: number[];
  private readonly gains: number[];

  constructor(
    private readonly featureCount: number,
    private readonly options: RecursiveRidgeOptions,
  ) {
    this.weights = zeros(featureCount);
    this.gains = zeros(featureCount);
    this.covariance = zeros(placeOf(featureCount, 0));
    for (let i = 0; i < featureCount; i++) this.covariance[placeOf(i, i)] = options.priorVariance;
  }

  predict(features: readonly number[]): number {
    let sum = 0;
    for (let i = 0; i < this.featureCount; i++) sum += this.weights[i]! * features[i]!;
    return sum;
  }

  learn(features: readonly number[], label: number): void {
    const { weights, covariance, gains, featureCount } = this;
    for (let row = 0, at = 0; row < featureCount; row++) {
      const feature = features[row]!;
      let gain = 0;
      for (let column = 0; column < row; column++) {
        const entry = covariance[at++]!;
        gain += entry * features[column]!;
        gains[column]! += entry * feature;
      }
      gains[row] = gain + covariance[at++]! * feature;
    }
    let variance = 1;
    for (let row = 0; row < featureCount; row++) variance += gains[row]! * features[row]!;
    const error = label - this.predict(features);
    const inverse = 1 / variance;
    const { priorVariance, drift } = this.options;
    for (let row = 0, at = 0; row < featureCount; row++) {
      const gain = gains[row]!;
      weights[row]! += gain * inverse * error;
      for (let column = 0; column <= row; column++) covariance[at++]! -= gain * gains[column]! * inverse;
      if (covariance[at - 1]! < priorVariance) covariance[at - 1]! += drift;
    }
  }

  /** The stored format has the whole matrix. */
  persist(archive: Archive): void {
    const { covariance, featureCount } = this;
    archive.numbers(this.weights);
    const whole = zeros(featureCount ** 2);
    const placeAt = (index: number): number => placeOf(Math.floor(index / featureCount), index % featureCount);
    for (let index = 0; index < whole.length; index++) whole[index] = covariance[placeAt(index)]!;
    archive.numbers(whole);
    if (archive.loading) whole.forEach((entry, index) => (covariance[placeAt(index)] = entry));
  }
}

function placeOf(row: number, column: number): number {
  return row < column ? placeOf(column, row) : ((row * (row + 1)) >> 1) + column;
}
