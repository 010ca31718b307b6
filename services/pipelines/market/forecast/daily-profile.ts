import type { Archive, Persistent } from "../../../core/state/archive.js";

const SLOT_MINUTES = 5;
const SLOT_COUNT = 1440 / SLOT_MINUTES;
// A new slot counts as having had this many ordinary bars.
const PRIOR_BARS = 3;

/** How active each five minutes of the local day usually are, as a multiple of the day's level. */
export class DailyProfile implements Persistent {
  private readonly ratios = new Float32Array(SLOT_COUNT).fill(1);
  private readonly counts = new Uint8Array(SLOT_COUNT);

  /** Each slot remembers about `memoryBars` of its own bars, which must be below 256. */
  constructor(private readonly memoryBars: number) {}

  at(minuteOfDay: number): number {
    return this.ratios[slotOf(minuteOfDay)]!;
  }

  /** Returns the mean over the `minutes` after `minuteOfDay`. Times at which no bar has ever come are left out. */
  ahead(minuteOfDay: number, minutes: number): number {
    let sum = 0;
    let count = 0;
    const end = minuteOfDay + 1 + Math.min(minutes, 1440);
    for (let minute = minuteOfDay + 1; minute < end;) {
      const slot = slotOf(minute);
      const next = Math.min(end, minute - (minute % SLOT_MINUTES) + SLOT_MINUTES);
      if (this.counts[slot]! > 0) {
        sum += (next - minute) * this.ratios[slot]! ** 2;
        count += next - minute;
      }
      minute = next;
    }
    return count > 0 ? Math.sqrt(sum / count) : this.at(minuteOfDay);
  }

  learn(minuteOfDay: number, ratio: number): void {
    const slot = slotOf(minuteOfDay);
    const count = (this.counts[slot] = Math.min(this.counts[slot]! + 1, this.memoryBars));
    this.ratios[slot]! += (ratio - this.ratios[slot]!) / (count + PRIOR_BARS);
  }

  persist(archive: Archive): void {
    archive.numbers(this.ratios);
    archive.numbers(this.counts);
  }
}

function slotOf(minuteOfDay: number): number {
  return Math.floor(minuteOfDay / SLOT_MINUTES) % SLOT_COUNT;
}
