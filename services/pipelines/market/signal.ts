import { z } from "zod";
import { writtenTimeField } from "../../core/contract/event-fields.js";
import type { SignalKinds } from "../../core/contract/pipeline.js";
import { TARGETS, type MarketSettings } from "./settings.js";

const ACTIONS = ["buy", "sell", "hold"] as const;
export type Action = (typeof ACTIONS)[number];

const ABSTENTIONS = ["warming-up", "price-jump", "flat-prices"] as const;
export type Abstention = (typeof ABSTENTIONS)[number];

const REASONS = [
  "above-buy-threshold",
  "below-sell-threshold",
  "between-thresholds",
  "warm-up-bar",
  ...ABSTENTIONS,
] as const;
export type Reason = (typeof REASONS)[number];

const STRATEGY_REASONS = ["strategy", "stop-loss", "take-profit", "warm-up-bar"] as const;

export const POSITIONS: Record<Action, number> = { buy: 1, sell: -1, hold: 0 };

export function reasonFor(probability: number, { buyThreshold, sellThreshold }: MarketSettings): Reason {
  if (probability > buyThreshold) return "above-buy-threshold";
  return probability < sellThreshold ? "below-sell-threshold" : "between-thresholds";
}

export function actionFor(reason: Reason): Action {
  return reason === "above-buy-threshold" ? "buy" : reason === "below-sell-threshold" ? "sell" : "hold";
}

export function actionOfChange(positionChange: number): Action {
  return positionChange > 0 ? "buy" : positionChange < 0 ? "sell" : "hold";
}

export const MARKET_SIGNAL_KINDS: SignalKinds<AnyMarketSignal> = {
  all: REASONS.map((reason) => ({ action: actionFor(reason), reason })),
  indexOf: ({ reason }) => REASONS.indexOf(reason as Reason),
};

export const STRATEGY_SIGNAL_KINDS: SignalKinds<AnyMarketSignal> = {
  all: STRATEGY_REASONS.flatMap((reason) => ACTIONS.map((action) => ({ action, reason }))),
  indexOf: ({ action, reason }) =>
    STRATEGY_REASONS.indexOf(reason as StrategySignal["reason"]) * ACTIONS.length + ACTIONS.indexOf(action),
};

const fillSchema = z.object({
  kind: z.enum(["entry", "exit", "stop-loss", "take-profit"]),
  side: z.enum(["long", "short"]),
  price: z.number(),
});

export const marketSignalSchema = z
  .object({
    id: z.string().describe("Unique, and the same on every replay."),
    symbol: z.string(),
    basket: z.string().optional(),
    time: writtenTimeField.describe("The bar's start. The signal is known only once the bar has ended."),
    close: z.number(),
    action: z.enum(ACTIONS),
    probability: z.number().min(0).max(1).nullable().describe("Null where the model abstains."),
    target: z.enum(TARGETS),
    horizon: z.int().optional().describe("In bars, for the target return."),
    reason: z.enum([...new Set([...REASONS, ...STRATEGY_REASONS])]),
    model: z.string(),
    strategy: z.string().optional().describe("The strategy's name, if one is running."),
    position: z.number().min(-1).max(1).optional().describe("Under a strategy, the share of the stake to hold now."),
    stopLoss: z.number().optional().describe("The price at which that position is closed at a loss, if one is set."),
    takeProfit: z.number().optional().describe("The price at which it is closed at a gain, if one is set."),
    note: z.string().optional().describe("What the strategy says of this bar."),
    forecast: z
      .object({ bars: z.int(), expectedBps: z.number(), lowBps: z.number(), highBps: z.number() })
      .nullable()
      .optional()
      .describe("With forecastBars, the move from this close and its 80% interval. Null where the model abstains."),
    values: z
      .record(z.string(), z.number().nullable())
      .optional()
      .describe("What include names. An indicator is null while it warms up."),
    account: z
      .object({
        equityBps: z.number().describe("What the positions have returned after costs, up to this close."),
        fills: z.array(fillSchema).readonly().describe("The trades during this bar, in their order."),
      })
      .optional()
      .describe("Under a strategy, where include names account."),
  })
  .meta({ title: "Market signal" });

export type AnyMarketSignal = z.output<typeof marketSignalSchema>;

/** A signal that follows from the model's probability and the two thresholds. */
export interface MarketSignal extends Omit<
  AnyMarketSignal,
  "strategy" | "position" | "stopLoss" | "takeProfit" | "note" | "account"
> {
  reason: Reason;
}

/** A signal under a strategy. `action` says how `position` differs from that of the symbol's last signal. */
export interface StrategySignal extends AnyMarketSignal {
  reason: (typeof STRATEGY_REASONS)[number];
  strategy: string;
  position: number;
}
