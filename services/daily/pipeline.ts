import type { Pipeline } from "../stream/pipeline.js";
import { parseIsoDay } from "../time/iso.js";
import { dailyEventSchema, type Day } from "./events.js";
import { addToMonth } from "./operators/add-to-month.js";
import { toSignal } from "./operators/to-signal.js";
import { dailyScorecard } from "./scorecard.js";
import { subjectOf, type DailySignal } from "./signal.js";
import { TickerState } from "./state.js";
import { DAILY_VIEW } from "./view.js";

/** Daily prices in, in any order; out comes the summary of the month that each one changed. */
export function dailyPipeline(): Pipeline<Day, TickerState, DailySignal> {
  return {
    name: "daily",
    eventSchema: dailyEventSchema,
    rejectionCodes: ["duplicate"],
    learningSettings: {},
    stateVersion: 1,
    signalsSupersede: true,

    keyOf: (event) => event.ticker,
    timeMsOf: (event) => parseIsoDay(event.date),
    subjectOf,
    createState: (life) => new TickerState(life),

    process: (inputs) =>
      inputs.pipe(
        addToMonth(), // rejects a date that has come before
        toSignal(),
      ),

    scorecard: dailyScorecard,
    view: DAILY_VIEW,
  };
}
