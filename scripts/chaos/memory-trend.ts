import { median } from "../../bench/harness/compare-runs.js";

/** Resident memory moves by a few percent as the heap is collected and resized. */
const MAX_GROWTH = 0.05;

export interface MemoryTrend {
  /** The median of each sixth of the run. */
  readonly medians: readonly number[];
  /** From the third sixth to the last. The first two are the warm-up. */
  readonly growth: number;
  readonly isFlat: boolean;
}

/** Judges samples that were taken at even intervals. Medians pass over the peaks between collections. */
export function memoryTrend(samples: readonly number[]): MemoryTrend {
  const startOf = (sixth: number): number => Math.round((sixth * samples.length) / 6);
  const medians = Array.from({ length: 6 }, (_, sixth) => median(samples.slice(startOf(sixth), startOf(sixth + 1))));
  const growth = medians[5]! / medians[2]! - 1;
  return { medians, growth, isFlat: growth <= MAX_GROWTH };
}
