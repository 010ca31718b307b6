import { identity, pipe, tap, type OperatorFunction } from "rxjs";
import { scoreInMicroBatches } from "../../core/operators/micro-batches.js";
import type { Input, KeyInfo, Pipeline } from "../../core/contract/pipeline.js";
import { parseSettings, zoneFinder } from "../../core/contract/settings.js";
import { railEventSchema, type RailEvent } from "./events.js";
import { RAIL_CURES } from "./input-advice.js";
import { admitEvents, RAIL_REJECTION_CODES } from "./operators/admit-events.js";
import { chooseAndKeepScore, type PredictedUpdate } from "./operators/choose-and-keep-score.js";
import { freeOldJourneys } from "./operators/free-old-journeys.js";
import { learnThenForecast, type ForecastUpdate } from "./operators/learn-then-forecast.js";
import { toSignal } from "./operators/to-signal.js";
import { trackJourneys, type JourneyUpdate } from "./operators/track-journeys.js";
import { listJourneys, restoreListing } from "./passengers/items/list-journeys.js";
import { railRoutes } from "./passengers/routes.js";
import { RailScorecard } from "./scorecard/rail-scorecard.js";
import {
  learningSettingsOf,
  railSettingsSchema,
  type RailOptions,
  type RailSettings,
  type RefreshOptions,
} from "./settings.js";
import { RAIL_SIGNAL_KINDS, type AnyRailSignal, type RailSignal } from "./signal.js";
import { NetworkState } from "./state.js";
import { loadRailModel, type RailModel } from "./models/active-model.js";
import { RAIL_VIEW } from "./view.js";
import { railMigrations } from "./migrations.js";
import { passTime } from "./operators/pass-time.js";
import { reviseForecasts } from "./operators/revise-forecasts.js";
import { dropUnmovedRefreshes } from "./operators/drop-unmoved-refreshes.js";
import { withIncluded } from "./operators/with-included.js";

type RailPipeline<Signal = AnyRailSignal> = Pipeline<RailEvent, NetworkState, Signal>;

interface RailPipelineOptions {
  readonly startingModel?: RailModel;
  /** Is told of each report with its forecasts, which is how training collects its examples. */
  readonly listener?: (update: ForecastUpdate) => void;
}

function followJourneys(startingModel: RailModel): OperatorFunction<Input<RailEvent, NetworkState>, JourneyUpdate> {
  return pipe(
    pipe(freeOldJourneys(), admitEvents()), // rejects repeats, and reports of unknown journeys
    pipe(listJourneys(), passTime()), // adds a review of each journey that may need a refresh
    trackJourneys(startingModel), // timetables, weather and clocks end here
  );
}

function eventsToSignals(
  settings: RailSettings,
  { startingModel, listener }: RailPipelineOptions & { startingModel: RailModel },
): RailPipeline["process"] {
  return pipe(
    followJourneys(startingModel),
    learnThenForecast(settings), // this report settles earlier forecasts of its call
    pipe(reviseForecasts(settings), dropUnmovedRefreshes()), // by silence, inbound trains and estimates
    withIncluded(settings),
    scoreInMicroBatches(), // for a trained model, if one is active
    chooseAndKeepScore(settings),
    listener ? tap<PredictedUpdate>(listener) : identity,
    toSignal(),
  );
}

/** Train events in; the delay now and forecasts of the next calls out, from a model that each network learns for itself. */
export function railPipeline(options: RailOptions & RefreshOptions): RailPipeline;
export function railPipeline(options?: RailOptions): RailPipeline<RailSignal>;
export function railPipeline(options: RailOptions = {}): RailPipeline {
  return railPipelineWith(parseSettings("rail", railSettingsSchema, options));
}

export function railPipelineWith(
  settings: RailSettings,
  { startingModel = { name: settings.model }, listener }: RailPipelineOptions = {},
): RailPipeline {
  const zoneOf = zoneFinder(settings);
  const createState = (keyInfo: KeyInfo): NetworkState => new NetworkState(keyInfo, settings, zoneOf(keyInfo.key));
  return {
    name: "rail",
    eventSchema: railEventSchema,
    rejectionCodes: RAIL_REJECTION_CODES,
    learningSettings: { ...learningSettingsOf(settings), model: startingModel.name },
    hasUsed: {
      timezones: (network, state) => network === state.name,
      holidays: (day, state) => state.hasReached(day),
    },
    adjustableSettings: ["refreshSeconds"],
    stateVersion: 2,
    migrations: railMigrations(createState),

    keyOf: (event) => event.network,
    timeMsOf: (event) => event.time,
    // These two undo an earlier event, which would count again if it were repeated with them.
    isSafeToRepeat: (event) => event.type !== "reinstate" && !("isCorrection" in event && event.isCorrection),
    subjectOf: (signal) => signal.journey,
    createState,

    process: eventsToSignals(settings, { startingModel, listener }),

    loadModel: (text) => loadRailModel(text, settings),
    signalKinds: RAIL_SIGNAL_KINDS,
    scorecard: (states) => new RailScorecard(states, settings),
    view: RAIL_VIEW,
    routes: railRoutes(zoneOf),
    restoreItems: restoreListing,
    inputGuide: {
      screen: followJourneys(startingModel),
      cures: RAIL_CURES,
      codesNeedingHistory: ["unknown-journey", "unknown-call"],
      seriesNoun: "network",
      isPeriodic: () => false,
    },
  };
}
