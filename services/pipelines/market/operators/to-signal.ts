import type { OperatorFunction } from "rxjs";
import { stage } from "../../../core/operators/stage.js";
import { formatIsoTime } from "../../../core/time/iso.js";
import type { MarketSettings } from "../settings.js";
import { actionFor, type AnyMarketSignal } from "../signal.js";
import { MARKET_VIEW, pointOf } from "../view.js";
import type { TradedBar } from "./follow-strategy.js";
import { includedValues } from "../indicators/included-values.js";

export function toSignal(settings: MarketSettings): OperatorFunction<TradedBar, AnyMarketSignal> {
  const { target } = settings;
  const horizon = target === "return" ? settings.horizon : undefined;
  const valuesOf = includedValues(settings);
  return stage((step) => {
    const { bar, state, model, probability, reason, indicators, forecast, trading, plot } = step;
    const time = formatIsoTime(bar.time);
    const signal: AnyMarketSignal = {
      id: state.signalIdPrefix + time,
      symbol: bar.symbol,
      basket: bar.basket,
      time,
      close: bar.close,
      action: trading?.action ?? actionFor(reason),
      probability,
      target,
      horizon,
      reason: trading?.reason ?? reason,
      model: model.name,
    };
    if (trading) {
      signal.strategy = trading.strategy;
      signal.position = trading.position;
      signal.stopLoss = trading.stopLoss;
      signal.takeProfit = trading.takeProfit;
      signal.note = trading.note;
      if (trading.account) signal.account = trading.account;
    }
    if (forecast !== undefined) signal.forecast = forecast;
    if (valuesOf) signal.values = valuesOf(bar, indicators);
    plot?.({ subject: MARKET_VIEW.subjectOf(signal), point: pointOf(step, signal) });
    return signal;
  });
}
