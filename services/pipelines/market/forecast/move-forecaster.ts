import type { Archive, Persistent } from "../../../core/state/archive.js";
import { DelayedLabels } from "../../../core/state/delayed-labels.js";
import { clamp } from "../../../learn/math/clamp.js";
import { zeros } from "../../../learn/math/zeros.js";
import { ProvenSlope } from "../../../learn/online/proven-slope.js";
import { RecursiveRidge } from "../../../learn/online/recursive-ridge.js";
import { returnBpsOf } from "../scorecard/track-record.js";
import { Activity, DRIFT_FEATURE_COUNT, SIZE_FEATURE_COUNT, type TimedCandle } from "./activity.js";

const TAIL_SHARE = 0.1;
/** For a random walk, half the 80% interval is about this many times a bar's activity, for each square root of a bar. */
const FIRST_WIDTH = 1.15;
const [WIDTH_RATE, FEATURE_RATE, SKEW_RATE] = [5e-4, 3e-4, 1e-4];
// The width adapts faster at first, so that a few weeks of bars are already covered at the right rate.
const [FIRST_WIDTH_RATE, FIRST_RATE_LABELS] = [0.02, 2000];
// The rates suit labels of up to this many bars. Longer ones overlap more and come later, so each must count for less.
const FULL_RATE_BARS = 15;
const TOTAL_LOSS_BPS = -10_000;
const WEIGHT_DECAY = 0.02;
const FEATURE_MEMORY = 1000;
const MAX_LOG_WIDTH = 5;

/** The move from a bar's close to the close `bars` later, in basis points, with an 80% interval. */
export interface MoveForecast {
  readonly bars: number;
  readonly expectedBps: number;
  readonly lowBps: number;
  readonly highBps: number;
}

/** A forecast that waits for its outcome, with all that learning from it needs. */
class Example implements Persistent {
  readonly sizes = zeros(SIZE_FEATURE_COUNT);
  readonly drifts = zeros(DRIFT_FEATURE_COUNT);
  readonly values = {
    close: 0,
    totalBps: 0,
    unitBps: 0,
    floorBps: 0,
    drift: 0,
    halfWidthBps: 0,
    lowBps: 0,
    highBps: 0,
  };

  persist(archive: Archive): void {
    archive.numbers(this.sizes);
    archive.numbers(this.drifts);
    for (const name of Object.keys(this.values) as (keyof Example["values"])[])
      this.values[name] = archive.number(this.values[name]);
  }
}

/**
 * Learns one symbol's coming move online, in three parts. A ridge predicts the activity of the coming bars, which is far
 * less noisy than the move itself. Quantile regression turns that into an interval which misses a tenth of the time on
 * each side. A second ridge predicts the direction, and counts only as far as it has been right out of sample.
 */
export class MoveForecaster implements Persistent {
  settledCount = 0;
  coveredCount = 0;
  private readonly activity: Activity;
  private readonly examples: DelayedLabels<Example>;
  private readonly labelWeight: number;
  private readonly size: RecursiveRidge;
  private readonly direction: RecursiveRidge;
  private readonly directionSlope: ProvenSlope;
  private readonly widthWeights = zeros(SIZE_FEATURE_COUNT);
  private readonly meanSquares = zeros(SIZE_FEATURE_COUNT).fill(1);
  private skew = 0;

  constructor(private readonly bars: number) {
    this.labelWeight = Math.min(1, FULL_RATE_BARS / bars);
    this.size = new RecursiveRidge(SIZE_FEATURE_COUNT, {
      priorVariance: 0.03 * this.labelWeight ** 2,
      drift: 1e-8 * this.labelWeight,
    });
    this.activity = new Activity(bars);
    this.examples = new DelayedLabels(bars, () => new Example());
    // Neighbouring labels share most of their bars, and so say less than their number suggests.
    this.direction = new RecursiveRidge(DRIFT_FEATURE_COUNT, { priorVariance: 0.03 / bars, drift: 1e-12 });
    this.directionSlope = new ProvenSlope(2 * Math.sqrt(bars));
  }

  /** Learns from the forecast that this bar settles, and then forecasts, unless it must abstain. */
  update(timed: TimedCandle, abstains: boolean): MoveForecast | null {
    const { activity, examples } = this;
    if (timed.breaksLabels) examples.clear();
    activity.update(timed, SIZES, DRIFTS);
    const due = examples.step();
    if (due) this.learn(due, timed.bar.close);
    if (abstains) return null;

    let logWidth = this.size.predict(SIZES);
    for (let i = 0; i < SIZE_FEATURE_COUNT; i++) logWidth += this.widthWeights[i]! * SIZES[i]!;
    const halfWidthBps =
      FIRST_WIDTH * Math.sqrt(this.bars) * activity.unitBps * Math.exp(clamp(logWidth, MAX_LOG_WIDTH));
    const drift = this.direction.predict(DRIFTS);
    const expectedBps = halfWidthBps * this.directionSlope.value * drift;
    const lowBps = expectedBps - halfWidthBps * Math.exp(-this.skew);
    const highBps = expectedBps + halfWidthBps * Math.exp(this.skew);

    const { sizes, drifts, values } = examples.add();
    for (let i = 0; i < SIZE_FEATURE_COUNT; i++) sizes[i] = SIZES[i]!;
    for (let i = 0; i < DRIFT_FEATURE_COUNT; i++) drifts[i] = DRIFTS[i]!;
    values.close = timed.bar.close;
    values.totalBps = activity.totalBps;
    values.unitBps = activity.unitBps;
    values.floorBps = activity.floorBps;
    values.drift = drift;
    values.halfWidthBps = halfWidthBps;
    values.lowBps = lowBps;
    values.highBps = highBps;
    return { bars: this.bars, expectedBps: rounded(expectedBps), lowBps: rounded(lowBps), highBps: rounded(highBps) };
  }

  /** The forecast that the latest bar got, unrounded, or undefined if it abstained. */
  get latest(): MoveForecast | undefined {
    if (!this.examples.newest) return undefined;
    const { lowBps, highBps, halfWidthBps } = this.examples.newest.values;
    return { bars: this.bars, expectedBps: lowBps + halfWidthBps * Math.exp(-this.skew), lowBps, highBps };
  }

  persist(archive: Archive): void {
    this.settledCount = archive.number(this.settledCount);
    this.coveredCount = archive.number(this.coveredCount);
    this.skew = archive.number(this.skew);
    archive.numbers(this.widthWeights);
    archive.numbers(this.meanSquares);
    for (const part of [this.activity, this.examples, this.size, this.direction, this.directionSlope])
      part.persist(archive);
  }

  private learn({ sizes, drifts, values }: Example, close: number): void {
    const { widthWeights, meanSquares } = this;
    const meanActivityBps = (this.activity.totalBps - values.totalBps) / this.bars;
    this.size.learn(sizes, Math.log((meanActivityBps + values.floorBps) / values.unitBps));
    const moveBps = returnBpsOf(values.close, close);
    const scaledMove = clamp(moveBps / values.halfWidthBps, 2);
    this.directionSlope.add(values.drift, scaledMove);
    this.direction.learn(drifts, scaledMove);

    const above = Number(moveBps > values.highBps);
    const below = Number(moveBps < values.lowBps);
    this.settledCount++;
    this.coveredCount += 1 - above - below;
    const excess = above + below - 2 * TAIL_SHARE;
    this.skew = clamp(this.skew + SKEW_RATE * this.labelWeight * (above - below), 1);
    const widthRate = Math.max(WIDTH_RATE, FIRST_WIDTH_RATE / (1 + this.settledCount / FIRST_RATE_LABELS));
    // The overall width is slowed less than the features' weights are, since coverage depends on it.
    widthWeights[0] = clamp(widthWeights[0]! + widthRate * Math.sqrt(this.labelWeight) * excess, MAX_LOG_WIDTH);
    const featureRate = FEATURE_RATE * this.labelWeight;
    for (let i = 1; i < SIZE_FEATURE_COUNT; i++) {
      meanSquares[i]! += (sizes[i]! ** 2 - meanSquares[i]!) / FEATURE_MEMORY;
      widthWeights[i]! +=
        featureRate * ((excess * sizes[i]!) / Math.sqrt(meanSquares[i]! + 0.01) - WEIGHT_DECAY * widthWeights[i]!);
    }
  }
}

// Every symbol uses these in turn, within one call.
const [SIZES, DRIFTS] = [zeros(SIZE_FEATURE_COUNT), zeros(DRIFT_FEATURE_COUNT)];

function rounded(bps: number): number {
  return Math.round(Math.max(TOTAL_LOSS_BPS, bps) * 100) / 100 + 0;
}
