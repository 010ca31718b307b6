import { MAX_BINS, QUAD } from "./bin-limits.js";

/** These are the indices of the counters in `HistogramJob.control`. */
export const [ROUND, ROW_COUNT, UNCLAIMED, UNFINISHED] = [0, 1, 2, 3];

/** A histogram to fill, in memory that two threads share. Each claims a quad of features at a time, until none is left. */
export interface HistogramJob {
  readonly control: Int32Array;
  /** Each row's bin for each feature, in column-major order. */
  readonly bins: Uint8Array;
  /** The same bins with the four features of a quad in one word. */
  readonly quads: Int32Array;
  /** The offset of each feature's bins in a histogram, followed by the histogram's length. */
  readonly starts: Int32Array;
  /** The feature in each place of each quad, or -1 if it is not wanted. */
  readonly wanted: Int32Array;
  readonly rows: Int32Array;
  /** What each of `rows` adds to its bin. */
  readonly increments: Float64Array;
  /** Takes the second thread's sums. */
  readonly histogram: Float64Array;
}

// V8 knows the place and the length of a constant array, and so checks no index into it.
const quadSums = new Float64Array(QUAD * MAX_BINS);

/** Returns the quads that this thread filled. */
export function fillUnclaimed(job: HistogramJob, histogram: Float64Array): number[] {
  const { control } = job;
  const filled: number[] = [];
  for (let left = Atomics.load(control, UNCLAIMED); left > 0; left = Atomics.load(control, UNCLAIMED)) {
    if (Atomics.compareExchange(control, UNCLAIMED, left, left - 1) !== left) continue;
    fillQuad(job, left - 1, control[ROW_COUNT]!, histogram);
    filled.push(left - 1);
    if (Atomics.sub(control, UNFINISHED, 1) === 1) Atomics.notify(control, UNFINISHED);
  }
  return filled;
}

/** Fills the bins of a quad's wanted features. Summing all four takes as long as summing two one by one. */
export function fillQuad(job: HistogramJob, quad: number, rowCount: number, histogram: Float64Array): void {
  const { wanted, starts } = job;
  let wantedCount = 0;
  for (let place = 0; place < QUAD; place++) wantedCount += Number(wanted[QUAD * quad + place]! >= 0);
  if (wantedCount > 1) sumQuad(job, quad, rowCount);
  for (let place = 0; place < QUAD; place++) {
    const feature = wanted[QUAD * quad + place]!;
    if (feature < 0) continue;
    const from = wantedCount > 1 ? place * MAX_BINS : 0;
    if (wantedCount === 1) sumFeature(job, feature, rowCount);
    histogram.set(quadSums.subarray(from, from + starts[feature + 1]! - starts[feature]!), starts[feature]);
  }
}

/** It takes four rows at a time, so that their reads from memory overlap. */
function sumQuad({ quads, rows, increments }: HistogramJob, quad: number, rowCount: number): void {
  const column = quad * rows.length;
  quadSums.fill(0);
  let at = 0;
  for (; at + 4 <= rowCount; at += 4) {
    const a = quads[column + rows[at]!]!;
    const b = quads[column + rows[at + 1]!]!;
    const c = quads[column + rows[at + 2]!]!;
    const d = quads[column + rows[at + 3]!]!;
    addToQuad(a, increments[at]!);
    addToQuad(b, increments[at + 1]!);
    addToQuad(c, increments[at + 2]!);
    addToQuad(d, increments[at + 3]!);
  }
  for (; at < rowCount; at++) addToQuad(quads[column + rows[at]!]!, increments[at]!);
}

const addToQuad = (word: number, increment: number): void => {
  quadSums[word & 0xff]! += increment;
  quadSums[0x100 + ((word >> 8) & 0xff)]! += increment;
  quadSums[0x200 + ((word >> 16) & 0xff)]! += increment;
  quadSums[0x300 + (word >>> 24)]! += increment;
};

/** Sums one feature into the first place of `quadSums`, eight rows at a time. */
function sumFeature({ bins, rows, increments }: HistogramJob, feature: number, rowCount: number): void {
  const column = feature * rows.length;
  quadSums.fill(0, 0, MAX_BINS);
  let at = 0;
  for (; at + 8 <= rowCount; at += 8) {
    const a = bins[column + rows[at]!]!;
    const b = bins[column + rows[at + 1]!]!;
    const c = bins[column + rows[at + 2]!]!;
    const d = bins[column + rows[at + 3]!]!;
    const e = bins[column + rows[at + 4]!]!;
    const f = bins[column + rows[at + 5]!]!;
    const g = bins[column + rows[at + 6]!]!;
    const h = bins[column + rows[at + 7]!]!;
    quadSums[a]! += increments[at]!;
    quadSums[b]! += increments[at + 1]!;
    quadSums[c]! += increments[at + 2]!;
    quadSums[d]! += increments[at + 3]!;
    quadSums[e]! += increments[at + 4]!;
    quadSums[f]! += increments[at + 5]!;
    quadSums[g]! += increments[at + 6]!;
    quadSums[h]! += increments[at + 7]!;
  }
  for (; at < rowCount; at++) quadSums[bins[column + rows[at]!]!]! += increments[at]!;
}
