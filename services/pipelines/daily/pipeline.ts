import { pipe } from "rxjs";
import type { Pipeline } from "../../core/contract/pipeline.js";
import { parseIsoDay } from "../../core/time/iso.js";
import { dailyEventSchema, type Day } from "./events.js";
import { addToMonth } from "./operators/add-to-month.js";
import { toSignal } from "./operators/to-signal.js";
import { dailyScorecard } from "./scorecard/daily-scorecard.js";
import { subjectOf, type DailySignal } from "./signal.js";
import { TickerState } from "./state.js";
import { DAILY_VIEW } from "./view.js";

type DailyPipeline = Pipeline<Day, TickerState, DailySignal>;

const DAILY_CURES = {
  duplicate:
    "Several rows have one ticker and day. If a column tells tickers apart, name it with --columns ticker=HEADING. " +
    "Bars shorter than a day are for the market pipeline.",
};

function daysToSignals(): DailyPipeline["process"] {
  return pipe(
    addToMonth(), // rejects a date that has come before
    toSignal(),
  );
}

/** Daily prices in, in any order; out comes the summary of the month that each one changed. */
export function dailyPipeline(): DailyPipeline {
  return {
    name: "daily",
    eventSchema: dailyEventSchema,
    rejectionCodes: ["duplicate"],
    learningSettings: {},
    stateVersion: 1,
    signalsSupersede: true,

    keyOf: (event) => event.ticker,
    timeMsOf: (event) => parseIsoDay(event.date),
    isSafeToRepeat: () => true,
    subjectOf,
    createState: (keyInfo) => new TickerState(keyInfo),

    process: daysToSignals(),

    scorecard: dailyScorecard,
    view: DAILY_VIEW,
    inputGuide: { screen: addToMonth(), cures: DAILY_CURES, seriesNoun: "ticker", stepNoun: "bar length" },
  };
}
