import type { Random } from "../../../core/state/random.js";

/** Draws rows and features without replacement. */
export class Sampler {
  private order = new Int32Array(0);

  constructor(private readonly random: Random) {}

  /** Chooses a share of the first `count` rows, and at least one. The next call overwrites both lists. */
  rows(count: number, share: number): { chosen: Int32Array; others: Int32Array } {
    if (this.order.length !== count) this.order = new Int32Array(count);
    const { order, random } = this;
    const wanted = Math.min(Math.ceil(count * share), count);
    if (wanted === count) {
      for (let row = 0; row < count; row++) order[row] = row;
      return { chosen: order, others: order.subarray(count) };
    }
    let taken = 0;
    for (let row = 0; row < count; row++) {
      // The row is placed by arithmetic, since the processor would mispredict a branch a third of the time.
      const isTaken = Number(random.uniform() * (count - row) < wanted - taken);
      order[isTaken * taken + (1 - isTaken) * (wanted + row - taken)] = row;
      taken += isTaken;
    }
    return { chosen: order.subarray(0, wanted), others: order.subarray(wanted) };
  }

  features(candidates: Int32Array, wanted: number): Int32Array {
    if (wanted >= candidates.length) return candidates;
    const chosen = new Int32Array(wanted);
    for (let index = 0, taken = 0; taken < wanted; index++) {
      if (this.random.below(candidates.length - index) < wanted - taken) chosen[taken++] = candidates[index]!;
    }
    return chosen;
  }
}
