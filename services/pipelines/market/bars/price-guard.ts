import type { Archive, Persistent } from "../../../core/state/archive.js";
import type { Bar } from "../events.js";
import { WARM_UP_BARS } from "../indicators/indicator-set.js";
import type { MarketSettings } from "../settings.js";
import type { Abstention } from "../signal.js";
import { HoldTally } from "./hold-tally.js";

// The slowest indicators average exponentially, and after this many bars keep under a thousandth of a jump.
const BARS_TO_FORGET_A_JUMP = 100;
const STILL_BARS_TO_ABSTAIN = 10;

export function warmUpBarsOf({ windowBars }: MarketSettings): number {
  return Math.max(WARM_UP_BARS, windowBars);
}

/** Detects when features mean nothing: during warm-up, after a split or a corrupt price, and while prices are flat. */
export class PriceGuard implements Persistent {
  lastClose = NaN;
  readonly tally = new HoldTally();
  private warmUpBarsLeft: number;
  private jumpBarsLeft = 0;
  private stillBars = 0;

  constructor(private readonly settings: MarketSettings) {
    this.warmUpBarsLeft = warmUpBarsOf(settings);
  }

  /** The reason why the model should neither predict nor learn from the latest bar, if there is one. */
  get abstention(): Abstention | undefined {
    if (this.jumpBarsLeft > 0) return "price-jump";
    if (this.warmUpBarsLeft > 0) return "warming-up";
    return this.stillBars === STILL_BARS_TO_ABSTAIN ? "flat-prices" : undefined;
  }

  update({ time, high, low, close }: Bar): void {
    const before = Number.isNaN(this.lastClose) ? close : this.lastClose;
    const swing = Math.max(high, before) / Math.min(low, before);
    const isJump = swing > 1 + this.settings.jumpPercent / 100;
    if (isJump) this.tally.addJump(100 * (swing - 1), time);
    this.jumpBarsLeft = isJump
      ? Math.max(BARS_TO_FORGET_A_JUMP, this.settings.windowBars)
      : Math.max(0, this.jumpBarsLeft - 1);
    this.stillBars = swing === 1 ? Math.min(STILL_BARS_TO_ABSTAIN, this.stillBars + 1) : 0;
    this.warmUpBarsLeft = Math.max(0, this.warmUpBarsLeft - 1);
    this.lastClose = close;
    this.tally.addBar(this.abstention);
  }

  persist(archive: Archive): void {
    this.lastClose = archive.number(this.lastClose);
    this.warmUpBarsLeft = archive.number(this.warmUpBarsLeft);
    this.jumpBarsLeft = archive.number(this.jumpBarsLeft);
    this.stillBars = archive.number(this.stillBars);
  }
}
