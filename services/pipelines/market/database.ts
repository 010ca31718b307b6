import type { DatabaseColumn, DetailTable, SignalDatabase } from "../../core/contract/signal-database.js";
import type { AnyMarketSignal } from "./signal.js";
import type { Fill } from "./strategies/fills.js";

function included(name: string): DatabaseColumn<AnyMarketSignal> {
  return { type: "number", of: ({ values }) => values?.[name] };
}

const FILLS: DetailTable<AnyMarketSignal, Fill & Pick<AnyMarketSignal, "symbol" | "time">> = {
  rowsOf: ({ symbol, time, account }) => account?.fills.map((fill) => ({ symbol, time, ...fill })) ?? [],
  columns: {
    symbol: { type: "text" },
    time: { type: "time" },
    kind: { type: "text" },
    side: { type: "text" },
    price: { type: "number" },
  },
  indexes: [["symbol", "time"]],
};

export const MARKET_DATABASE: SignalDatabase<AnyMarketSignal> = {
  columns: {
    symbol: { type: "text" },
    basket: { type: "text" },
    time: { type: "time" },
    action: { type: "text" },
    reason: { type: "text" },
    open: included("open"),
    high: included("high"),
    low: included("low"),
    close: { type: "number" },
    volume: included("volume"),
    probability: { type: "number" },
    model: { type: "text" },
    strategy: { type: "text" },
    position: { type: "number" },
    stop_loss: { type: "number" },
    take_profit: { type: "number" },
    equity_bps: { type: "number", of: ({ account }) => account?.equityBps },
    forecast_bars: { type: "integer", of: ({ forecast }) => forecast?.bars },
    forecast_expected_bps: { type: "number", of: ({ forecast }) => forecast?.expectedBps },
    forecast_low_bps: { type: "number", of: ({ forecast }) => forecast?.lowBps },
    forecast_high_bps: { type: "number", of: ({ forecast }) => forecast?.highBps },
  },
  indexes: [["symbol", "time"]],
  ageColumn: "time",
  details: { fills: FILLS },
};
