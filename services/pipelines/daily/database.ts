import type { SignalDatabase } from "../../core/contract/signal-database.js";
import type { DailySignal } from "./signal.js";

/** Each day adds a row. A month's summary is its row with the most `resets`, and then the most `days`. */
export const DAILY_DATABASE: SignalDatabase<DailySignal> = {
  columns: {
    ticker: { type: "text" },
    month: { type: "text" },
    first_date: { type: "date" },
    first_close: { type: "number" },
    last_date: { type: "date" },
    last_close: { type: "number" },
    lowest: { type: "number" },
    highest: { type: "number" },
    volume: { type: "number" },
    days: { type: "integer" },
    change_percent: { type: "number" },
    resets: { type: "integer", of: ({ resets = 0 }) => resets },
  },
  indexes: [["ticker", "month"]],
};
