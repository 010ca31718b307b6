import type { OperatorFunction } from "rxjs";
import { stage } from "../../../core/operators/stage.js";
import { extend } from "../../../core/operators/extend.js";
import { actionOfChange, type StrategySignal } from "../signal.js";
import type { BarFacts } from "../strategies/bar-context.js";
import { fillsOf, type Fill } from "../strategies/fills.js";
import type { BarOutcome, StrategyRunner } from "../strategies/strategy-runner.js";
import { Trader } from "../strategies/trader.js";
import type { BarWithForecast } from "./with-forecast.js";

type Trading = Pick<
  StrategySignal,
  "action" | "reason" | "strategy" | "position" | "stopLoss" | "takeProfit" | "note" | "account"
>;

export interface TradedBar extends BarWithForecast {
  /** What the strategy puts in the signal, if one decided this bar. */
  readonly trading: Trading | undefined;
  /** What its account did during this bar, if that is to be plotted or signalled. */
  readonly fills: readonly Fill[] | undefined;
}

/** Fills the last order, checks its stops, and asks the strategy what to hold now. */
export function followStrategy(
  runner: StrategyRunner | undefined,
  showsAccount = false,
): OperatorFunction<BarWithForecast, TradedBar> {
  return stage((step) => {
    const next = extend<TradedBar>(step);
    if (!runner || step.isPast) next.trading = next.fills = step.state.trader = undefined;
    else {
      const trader = (step.state.trader ??= new Trader(runner));
      const { position: held, order } = trader.account;
      const outcome = runner.onBar(trader, factsOf(step));
      const trading = (next.trading = tradingOf(runner.name, trader, outcome, step.bar.warmUp));
      const fills = step.plot || showsAccount ? fillsOf(held, order, step.bar.open, outcome.stop) : undefined;
      next.fills = fills;
      if (showsAccount) trading.account = { equityBps: trader.account.afterCosts.totalBps, fills: fills! };
    }
    return next;
  });
}

function factsOf({ bar, state, indicators, probability, forecast = null }: BarWithForecast): BarFacts {
  return { bar, zone: state.zone, indicatorValues: indicators, probability, forecast };
}

function tradingOf(strategy: string, trader: Trader, { stop, note }: BarOutcome, isWarmUp = false): Trading {
  const { position, stopLoss, takeProfit } = trader.account.order;
  return {
    action: actionOfChange(trader.lastAction),
    reason: isWarmUp ? "warm-up-bar" : (stop ?? "strategy"),
    strategy,
    position,
    stopLoss: stopLoss || undefined,
    takeProfit: takeProfit || undefined,
    note,
  };
}
