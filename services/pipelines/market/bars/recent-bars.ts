import type { Archive, Persistent } from "../../../core/state/archive.js";
import { mix } from "../../../core/state/random.js";
import { RingBuffer } from "../../../core/state/ring-buffer.js";
import type { Bar } from "../events.js";
import { SeenHours } from "../hours/seen-hours.js";

const REMEMBERED_BARS = 120;

/** The times of the latest bars, with a digest of each, which is enough to tell a repeat from a revision. */
export class RecentBars implements Persistent {
  readonly seenHours = new SeenHours();
  private readonly timesMs = new RingBuffer(REMEMBERED_BARS);
  private readonly digests = new RingBuffer(REMEMBERED_BARS);

  /** The start of the latest bar, or NaN before the first. */
  get latestTimeMs(): number {
    return this.timesMs.ago(0);
  }

  /** The shortest time between two of the bars, which is taken for a bar's length. */
  get shortestStepMs(): number {
    let shortestMs = Infinity;
    for (let steps = 1; steps < this.timesMs.length; steps++) {
      shortestMs = Math.min(shortestMs, this.timesMs.ago(steps - 1) - this.timesMs.ago(steps));
    }
    return shortestMs;
  }

  push(bar: Bar): void {
    this.seenHours.add(bar.time);
    this.timesMs.push(bar.time);
    this.digests.push(digestOf(bar));
  }

  /** How `bar` compares with the remembered bar of the same time. */
  compare(bar: Bar): "same" | "different" | "absent" {
    for (let steps = 0; steps < this.timesMs.length && this.timesMs.ago(steps) >= bar.time; steps++) {
      if (this.timesMs.ago(steps) === bar.time) return this.digests.ago(steps) === digestOf(bar) ? "same" : "different";
    }
    return "absent";
  }

  persist(archive: Archive): void {
    this.timesMs.persist(archive);
    this.digests.persist(archive);
  }
}

const values = new Float64Array(5);
const words = new Int32Array(values.buffer);

function digestOf({ open, high, low, close, volume }: Bar): number {
  values[0] = open;
  values[1] = high;
  values[2] = low;
  values[3] = close;
  // Adding zero turns -0 into 0, as a trip through JSON would.
  values[4] = volume + 0;
  let digest = 0;
  for (let i = 0; i < words.length; i++) digest = mix(digest ^ words[i]!);
  return digest;
}
