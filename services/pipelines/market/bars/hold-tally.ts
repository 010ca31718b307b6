import type { Abstention } from "../signal.js";

/** Counts a symbol's bars by why the model abstained, for the advice after a run over files. It is never saved. */
export class HoldTally {
  barCount = 0;
  readonly heldCounts: Record<Abstention, number> = { "warming-up": 0, "price-jump": 0, "flat-prices": 0 };
  jumpCount = 0;
  largestJumpPercent = 0;
  largestJumpMs = NaN;

  addBar(abstention: Abstention | undefined): void {
    this.barCount++;
    if (abstention) this.heldCounts[abstention]++;
  }

  addJump(percent: number, timeMs: number): void {
    this.jumpCount++;
    if (percent > this.largestJumpPercent) [this.largestJumpPercent, this.largestJumpMs] = [percent, timeMs];
  }
}
