import { pipe, type OperatorFunction } from "rxjs";
import { stage } from "../../../core/operators/stage.js";
import { admit } from "../../../core/operators/admit.js";
import type { Fault, Input } from "../../../core/contract/pipeline.js";
import { formatIsoTime } from "../../../core/time/iso.js";
import type { Bar, MarketEvent } from "../events.js";
import type { MarketModel } from "../models/active-model.js";
import type { RecentBars } from "../bars/recent-bars.js";
import type { MarketState, SymbolState } from "../state.js";

export const MAX_SYMBOLS_PER_BASKET = 100;
export const BAR_REJECTION_CODES = ["invalid", "duplicate", "revised", "late", "basket-full"];

// Adjusting prices for splits leaves noise in their last digits. The finest real tick is about fifty times this.
const ROUNDING_FACTOR = 1 + 2e-9;
// Prices that were once 32-bit floats, as Yahoo's were, have coarser noise. Its many decimals tell it from a tick.
const FLOAT32_FACTOR = 1 + 1e-6;
const MAX_TICK_DECIMALS = 3;

/** An accepted bar on its way to becoming a signal. Each later stage adds its fields to this same object. */
export interface AdmittedBar extends Pick<Input<Bar, MarketState>, "warn" | "plot" | "isPast"> {
  readonly bar: Bar;
  readonly state: SymbolState;
  /** The state of the bar's key, which holds the symbol's peers too. */
  readonly basket: MarketState;
  readonly model: MarketModel;
}

/** Rejects impossible, repeated and late bars. Time is kept for each symbol. */
export function admitBars(startingModel: MarketModel): OperatorFunction<Input<Bar, MarketState>, AdmittedBar> {
  return pipe(
    admit(
      (bar, state) => impossiblePrices(bar) ?? noRoom(bar, state) ?? notNew(enclosed(bar), state.of(bar.symbol).recent),
    ),
    stage((input) => admitted(input, input.model ?? startingModel)),
  );
}

/** The later stages' fields are laid out here, because V8 would copy the others for every third one that was added. */
function admitted({ event, state, warn, plot, isPast }: Input<Bar, MarketState>, model: MarketModel): AdmittedBar {
  const later = undefined;
  // prettier-ignore
  const step = {
    bar: enclosed(event), state: state.of(event.symbol), basket: state, model, warn, plot, isPast,
    gapMs: later, indicators: later, charted: later, minuteOfDay: later, abstention: later, breaksLabels: later,
    context: later, headlines: later, ownProbability: later, onlineProbability: later, scoring: later, outputs: later,
    probability: later, reason: later, forecast: later, trading: later, fills: later,
  };
  return step;
}

export function impossiblePrices(bar: Bar): Fault | undefined {
  const { open, high, low, close } = bar;
  if (isInOrder(low, Math.min(open, close)) && isInOrder(Math.max(open, close), high)) return undefined;
  return {
    code: "invalid",
    message: `${nameOf(bar)} is impossible: its open (${open}) and close (${close}) must lie between its low (${low}) and its high (${high}).`,
  };
}

function isInOrder(lower: number, higher: number): boolean {
  if (lower <= higher * ROUNDING_FACTOR) return true;
  const hasNoise = [lower, higher].some((price) => Number(price.toFixed(MAX_TICK_DECIMALS)) !== price);
  return hasNoise && lower <= higher * FLOAT32_FACTOR;
}

/** Widens a bar's range by any rounding noise, since indicators rely on its holding the open and close. */
function enclosed(bar: Bar): Bar {
  const high = Math.max(bar.high, bar.open, bar.close);
  const low = Math.min(bar.low, bar.open, bar.close);
  return high === bar.high && low === bar.low ? bar : { ...bar, high, low };
}

export function noRoom(bar: MarketEvent, { symbols }: MarketState): Fault | undefined {
  if (symbols.size < MAX_SYMBOLS_PER_BASKET || symbols.has(bar.symbol)) return undefined;
  return {
    code: "basket-full",
    message: `${nameOf(bar)} is for a basket that already has ${MAX_SYMBOLS_PER_BASKET} symbols. Use another basket.`,
  };
}

function notNew(bar: Bar, recent: RecentBars): Fault | undefined {
  if (!(bar.time <= recent.latestTimeMs)) return undefined;
  switch (recent.compare(bar)) {
    case "same":
      return { code: "duplicate", message: `${nameOf(bar)} was already accepted.` };
    case "different":
      return { code: "revised", message: `${nameOf(bar)} was already accepted with other values. The first stands.` };
    case "absent":
      return {
        code: "late",
        message:
          `${nameOf(bar)} came after the one of ${formatIsoTime(recent.latestTimeMs)}. Send a symbol's bars in time order, ` +
          "and finish its history before its live feed starts. To load history now, reset the key first.",
      };
  }
}

function nameOf(bar: MarketEvent): string {
  return `The ${bar.symbol} ${bar.type} of ${formatIsoTime(bar.time)}`;
}
