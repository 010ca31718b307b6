import type { Archive, Persistent } from "./archive.js";
import { doubles } from "./doubles.js";

/** The latest `capacity` numbers of a series. */
export class RingBuffer implements Persistent {
  // A plain array of doubles lives on the heap, and costs far less than a typed array this small.
  private readonly values: number[];
  private newestIndex = 0;
  private filled = 0;

  constructor(capacity: number) {
    this.values = doubles(capacity);
  }

  get capacity(): number {
    return this.values.length;
  }

  get length(): number {
    return this.filled;
  }

  get isFull(): boolean {
    return this.filled === this.values.length;
  }

  /** Adds a value, and returns the one that it pushes out, which is NaN until the buffer is full. */
  push(value: number): number {
    const { values } = this;
    const next = this.newestIndex + 1;
    // Wraps the index to 0 at the end of the array, without a branch.
    const index = next & ((next - values.length) >> 31);
    const evicted = values[index]!;
    values[index] = value;
    this.newestIndex = index;
    if (this.filled < values.length) this.filled++;
    return evicted;
  }

  /**
   * Returns the value from `steps` pushes ago, or NaN if there is none yet. `ago(0)` is the newest. `steps` must be
   * below the capacity.
   */
  ago(steps: number): number {
    const { values } = this;
    const index = (this.newestIndex - steps) | 0;
    // Wraps a negative index by its sign bit, because the processor would often mispredict a branch.
    return values[(index + (values.length & (index >> 31))) | 0]!;
  }

  // The scans read the newest `count` values, at most the capacity, and give NaN if there are fewer.
  // They index the array themselves because V8 would check this object afresh at each `ago` in a loop.

  sum(count: number): number {
    const { values } = this;
    let sum = 0;
    for (let index = this.newestIndex; count > 0; count--) {
      sum += values[index]!;
      if (--index < 0) index = values.length - 1;
    }
    return sum;
  }

  sumOfDistances(count: number, centre: number): number {
    const { values } = this;
    let sum = 0;
    for (let index = this.newestIndex; count > 0; count--) {
      sum += Math.abs(values[index]! - centre);
      if (--index < 0) index = values.length - 1;
    }
    return sum;
  }

  highest(count: number): number {
    const { values } = this;
    let highest = this.ago(count - 1);
    for (let index = this.newestIndex; count > 0; count--) {
      if (values[index]! > highest) highest = values[index]!;
      if (--index < 0) index = values.length - 1;
    }
    return highest;
  }

  lowest(count: number): number {
    const { values } = this;
    let lowest = this.ago(count - 1);
    for (let index = this.newestIndex; count > 0; count--) {
      if (values[index]! < lowest) lowest = values[index]!;
      if (--index < 0) index = values.length - 1;
    }
    return lowest;
  }

  persist(archive: Archive): void {
    archive.numbers(this.values);
    this.newestIndex = archive.number(this.newestIndex) | 0;
    this.filled = archive.number(this.filled) | 0;
  }
}
