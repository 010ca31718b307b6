import type { SignalTable } from "../../core/contract/configured-pipeline.js";
import type { View } from "../../core/contract/pipeline.js";
import type { Headline } from "./context/recent-news.js";
import type { Bar } from "./events.js";
import { INDICATOR_COLUMNS } from "./indicators/columns.js";
import type { AnyMarketSignal } from "./signal.js";
import type { SymbolState } from "./state.js";
import type { Fill } from "./strategies/fills.js";

const HEADLINES_A_BAR = 3;
const SMA = INDICATOR_COLUMNS.indexOf("sma20");
const EMA = INDICATOR_COLUMNS.indexOf("ema10");
const RSI = INDICATOR_COLUMNS.indexOf("RSI14");

export type ChartedIndicators = Readonly<Record<"sma20" | "ema10" | "RSI14", number>>;

export const MARKET_VIEW: View<AnyMarketSignal> = {
  maxSubjects: 20_000,
  historyLength: 90,
  filters: { symbol: "The symbol.", basket: "The symbol's basket.", action: "buy, sell or hold." },
  subjectOf: ({ symbol, basket }) => (basket === undefined ? symbol : `${basket}/${symbol}`),
  keyOf: ({ symbol, basket }) => basket ?? symbol,
  valuesOf: (signal, filter) => [signal[filter as keyof AnyMarketSignal]],
};

export const MARKET_TABLE: SignalTable<AnyMarketSignal> = {
  widths: { time: 20, symbol: 10, close: 10, action: 6, position: 8, probability: 11, reason: 11, note: 0 },
  optionalColumns: ["position", "note"],
  cellsOf: ({ time, symbol, close, action, position, probability, reason, note = "" }) => [
    ...[time, symbol, String(close)],
    ...[action, position === undefined ? "" : String(Number(position.toFixed(3)))],
    ...[probability?.toFixed(3) ?? "", reason, note],
  ],
};

export function chartedOf(indicators: Float64Array): ChartedIndicators {
  return { sma20: short(indicators[SMA]!), ema10: short(indicators[EMA]!), RSI14: short(indicators[RSI]!) };
}

/** Rounds to what a chart can show, since further digits would take most of the time and space of a plotted point. */
function short(value: number): number {
  return value >= 1 ? Math.round(value * 1e6) / 1e6 : value;
}

/** What a point is made from, besides the bar's signal. */
interface PlottedBar {
  readonly bar: Bar;
  readonly state: Pick<SymbolState, "trader">;
  readonly charted?: ChartedIndicators;
  /** The headlines since the previous bar. */
  readonly headlines?: readonly Headline[];
  readonly fills?: readonly Fill[];
}

export function pointOf({ bar, state, charted, headlines: fresh, fills }: PlottedBar, signal: AnyMarketSignal): object {
  const { open, high, low, close, volume } = bar;
  const { time, action, probability, forecast, position, stopLoss, takeProfit, note } = signal;
  const { sma20, ema10, RSI14 } = charted!;
  const headlines = fresh?.length
    ? fresh.slice(-HEADLINES_A_BAR).map(({ text, sentiment }) => ({ text, sentiment }))
    : undefined;
  if (!state.trader)
    return { time, open, high, low, close, volume, action, probability, sma20, ema10, RSI14, headlines, forecast };
  // The fields are repeated, because adding some to the other point is slow.
  // prettier-ignore
  return {
    time, open, high, low, close, volume, action, probability, sma20, ema10, RSI14, headlines, forecast,
    position, stopLoss, takeProfit,
    equityBps: Math.round(state.trader.account.afterCosts.totalBps * 100) / 100,
    fills: fills?.length ? fills : undefined,
    // A strategy that waits may say the same at every bar, which would double the size of a history.
    note: action === "hold" ? undefined : note,
  };
}
