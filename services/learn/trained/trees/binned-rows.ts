import { Random } from "../../../core/state/random.js";
import type { Examples } from "../learner.js";
import { MAX_BINS, QUAD } from "./bin-limits.js";
import { Sampler } from "./sampler.js";

const ROWS_FOR_EDGES = 25_000;
const BLOCK_ROWS = 1024;

const paddedEdges = new Float32Array(QUAD * MAX_BINS);

/** Rows whose `feature` falls in `bin` or below go left. */
export interface SplitPoint {
  readonly feature: number;
  readonly bin: number;
}

/**
 * Holds each feature value as a one-byte bin, in column-major order, so that splits are found by counting and not by
 * sorting.
 */
export class BinnedRows {
  readonly count: number;
  readonly bins: Uint8Array;
  /** The same bins for each four of `varying` in turn, a word for each row, with the first feature in the lowest byte. */
  readonly quads: Int32Array;
  /** For each feature, the upper edge of every bin but the last. */
  readonly edges: readonly Float32Array[];
  /** The features that are not constant. */
  readonly varying: Int32Array;
  private readonly rightRows: Int32Array;

  constructor(examples: Examples) {
    const { count, width } = examples;
    const sample = new Sampler(new Random(0)).rows(count, ROWS_FOR_EDGES / count).chosen;
    this.count = count;
    this.edges = Array.from({ length: width }, (_, feature) => edgesOf(sortedColumn(examples, feature, sample)));
    this.varying = Int32Array.from(this.edges.keys()).filter((feature) => this.edges[feature]!.length > 0);
    this.bins = new Uint8Array(new SharedArrayBuffer(count * width));
    this.quads = new Int32Array(new SharedArrayBuffer(count * QUAD * Math.ceil(this.varying.length / QUAD)));
    for (let start = 0; start < count; start += BLOCK_ROWS) {
      for (let quad = 0; QUAD * quad < this.varying.length; quad++) this.binBlock(examples, quad, start);
    }
    this.rightRows = new Int32Array(count);
  }

  /**
   * Reorders `rows` into those that go left and those that go right. Each side keeps its order, which suits the CPU
   * cache.
   */
  partition(rows: Int32Array, { feature, bin }: SplitPoint): [left: Int32Array, right: Int32Array] {
    const { bins, rightRows } = this;
    const column = feature * this.count;
    let rights = 0;
    let index = 0;
    // Writing to both sides is cheaper than a branch that cannot be predicted, and four rows' reads overlap.
    for (; index + 4 <= rows.length; index += 4) {
      const a = rows[index]!;
      const b = rows[index + 1]!;
      const c = rows[index + 2]!;
      const d = rows[index + 3]!;
      const afterA = rights + ((bin - bins[column + a]!) >>> 31);
      const afterB = afterA + ((bin - bins[column + b]!) >>> 31);
      const afterC = afterB + ((bin - bins[column + c]!) >>> 31);
      const afterD = afterC + ((bin - bins[column + d]!) >>> 31);
      rows[index - rights] = rightRows[rights] = a;
      rows[index + 1 - afterA] = rightRows[afterA] = b;
      rows[index + 2 - afterB] = rightRows[afterB] = c;
      rows[index + 3 - afterC] = rightRows[afterC] = d;
      rights = afterD;
    }
    for (; index < rows.length; index++) {
      const row = rows[index]!;
      rows[index - rights] = row;
      rightRows[rights] = row;
      rights += (bin - bins[column + row]!) >>> 31;
    }
    const lefts = rows.length - rights;
    rows.set(rightRows.subarray(0, rights), lefts);
    return [rows.subarray(0, lefts), rows.subarray(lefts)];
  }

  /** Bins a quad's features side by side, since each binary search alone would keep the processor waiting. */
  private binBlock({ features, count, width }: Examples, quad: number, start: number): void {
    const { bins, quads, varying } = this;
    const own = Array.from({ length: QUAD }, (_, place) => varying[QUAD * quad + place] ?? varying.at(-1)!);
    paddedEdges.fill(Infinity);
    for (const [place, feature] of own.entries()) paddedEdges.set(this.edges[feature]!, place * MAX_BINS);
    const [first, second, third, fourth] = own as [number, number, number, number];
    for (let row = start; row < Math.min(start + BLOCK_ROWS, count); row++) {
      const w = features[row * width + first]!;
      const x = features[row * width + second]!;
      const y = features[row * width + third]!;
      const z = features[row * width + fourth]!;
      let a = 0;
      let b = 0;
      let c = 0;
      let d = 0;
      for (let step = MAX_BINS >> 1; step > 0; step >>= 1) {
        a += stepIfAbove(step, w, paddedEdges[a + step - 1]!);
        b += stepIfAbove(step, x, paddedEdges[0x100 + b + step - 1]!);
        c += stepIfAbove(step, y, paddedEdges[0x200 + c + step - 1]!);
        d += stepIfAbove(step, z, paddedEdges[0x300 + d + step - 1]!);
      }
      bins[first * count + row] = a;
      bins[second * count + row] = b;
      bins[third * count + row] = c;
      bins[fourth * count + row] = d;
      quads[quad * count + row] = a | (b << 8) | (c << 16) | (d << 24);
    }
  }
}

function sortedColumn({ features, width }: Examples, feature: number, rows: Int32Array): Float32Array {
  const column = new Float32Array(rows.length);
  for (let index = 0; index < rows.length; index++) column[index] = features[rows[index]! * width + feature]!;
  if (column.includes(NaN)) return column.sort();
  // With the lower bits of negative floats flipped, the bits sort as integers, which V8 does twice as fast.
  const bits = new Int32Array(column.buffer);
  flipNegatives(bits);
  flipNegatives(bits.sort());
  return column;
}

function flipNegatives(bits: Int32Array): void {
  for (let index = 0; index < bits.length; index++) bits[index]! ^= (bits[index]! >> 31) >>> 1;
}

/** Gives each distinct value its own bin if there are few, and otherwise makes bins of about equal counts. */
function edgesOf(sorted: Float32Array): Float32Array {
  const runStarts: number[] = [];
  for (let index = 1; index < sorted.length; index++) if (sorted[index] !== sorted[index - 1]) runStarts.push(index);

  const edges: number[] = [];
  let binStart = 0;
  for (const [run, start] of runStarts.entries()) {
    const binsLeft = MAX_BINS - edges.length;
    const fairCount = (sorted.length - binStart) / binsLeft;
    const nextRunLength = (runStarts[run + 1] ?? sorted.length) - start;
    const hasBinsToSpare = runStarts.length - run < binsLeft;
    if (binsLeft > 1 && (hasBinsToSpare || start - binStart >= fairCount || nextRunLength >= fairCount)) {
      edges.push(between(sorted[start - 1]!, sorted[start]!));
      binStart = start;
    }
  }
  return Float32Array.from(edges);
}

/** The midpoint of neighbouring floats may round up to the higher one, which would not separate them. */
function between(lower: number, higher: number): number {
  const middle = Math.fround((lower + higher) / 2);
  return middle < higher ? middle : lower;
}

/** Returns `step` if the value lies above the edge, and otherwise 0, without a branch. */
function stepIfAbove(step: number, value: number, edge: number): number {
  return step & -Number(value > edge);
}
