import type { Archive, Persistent } from "../../../core/state/archive.js";
import { INDICATOR_COLUMNS } from "../indicators/columns.js";
import { Feature } from "./feature-names.js";
import type { MeasuredBar } from "./measured-bar.js";
import { RunningMean } from "./running-mean.js";

export const EMA_COLUMN = INDICATOR_COLUMNS.indexOf("ema5");
export const SMA_COLUMN = INDICATOR_COLUMNS.indexOf("sma20");

/**
 * Features that compare the bar with its moving averages. In a thin market the usual high and low stand in for the ask
 * and the bid.
 */
export class Trend implements Persistent {
  private readonly usualHigh = new RunningMean(3);
  private readonly usualLow = new RunningMean(3);

  update(bar: MeasuredBar, indicators: Float64Array, features: Float64Array): void {
    const ema = indicators[EMA_COLUMN]!;
    const sma = indicators[SMA_COLUMN]!;
    features[Feature.CloseOverEma] = Number.isFinite(ema) ? bar.inRanges(bar.close - ema) : 0;
    features[Feature.CloseOverSma] = Number.isFinite(sma) ? bar.inRanges(bar.close - sma) : 0;
    features[Feature.HighOverUsualHigh] = bar.inRanges(bar.high - this.usualHigh.add(bar.high));
    features[Feature.CloseOverUsualLow] = bar.inRanges(bar.close - this.usualLow.add(bar.low));
  }

  persist(archive: Archive): void {
    this.usualHigh.persist(archive);
    this.usualLow.persist(archive);
  }
}
