import type { PartitionReport, Status } from "./api.js";

type Labels = Readonly<Record<string, string>>;

/** The partitions' scorecards as one. */
export class Scores {
  constructor(private readonly status: Status) {}

  /** NaN where no partition has it. */
  sum(name: string, labels: Labels = {}): number {
    const values = this.status.partitions.flatMap((report) => valuesIn(report, name, labels));
    return values.length === 0 ? NaN : values.reduce((total, value) => total + value);
  }

  max(name: string, labels: Labels): number {
    return Math.max(...this.status.partitions.flatMap((report) => valuesIn(report, name, labels)));
  }

  /** Each partition's value counts by its own `weightName`, among the weights that have `weightLabels`. */
  mean(name: string, labels: Labels, weightName: string, weightLabels: Labels = {}): number {
    let [total, weights] = [0, 0];
    for (const report of this.status.partitions) {
      const [[value], [weight]] = [valuesIn(report, name, labels), valuesIn(report, weightName, weightLabels)];
      if (value === undefined || weight === undefined) continue;
      total += weight * value;
      weights += weight;
    }
    return total / weights;
  }
}

function valuesIn({ scores }: PartitionReport, name: string, labels: Labels): number[] {
  const wanted = Object.entries(labels);
  return scores
    .filter((score) => score.name === name && wanted.every(([label, value]) => score.labels?.[label] === value))
    .map(({ value }) => value);
}
