import { pipe, tap, type OperatorFunction } from "rxjs";
import { keyByKey } from "../../core/operators/key-by-key.js";
import { scoreInMicroBatches } from "../../core/operators/micro-batches.js";
import type { Input, Pipeline } from "../../core/contract/pipeline.js";
import { parseSettings, zoneFinder } from "../../core/contract/settings.js";
import { marketEventSchema, type MarketEvent } from "./events.js";
import { adviseOnHolds, MARKET_CURES } from "./input-advice.js";
import type { SentimentModel } from "./news/sentiment-model.js";
import { adjustForContext } from "./operators/adjust-for-context.js";
import { admitBars, BAR_REJECTION_CODES } from "./operators/admit-bars.js";
import { buildBars, TRADE_REJECTION_CODES } from "./operators/build-bars.js";
import { loadMarketModel, type MarketModel } from "./models/active-model.js";
import { decideAndKeepScore } from "./operators/decide-and-keep-score.js";
import { CONTEXT_REJECTION_CODES, storeContext } from "./operators/store-context.js";
import { learnThenPredict } from "./operators/learn-then-predict.js";
import { rememberBars, type RememberedBar } from "./operators/remember-bars.js";
import { toSignal } from "./operators/to-signal.js";
import { withContext, type BarWithContext } from "./operators/with-context.js";
import { followStrategy } from "./operators/follow-strategy.js";
import { withForecast, type BarWithForecast } from "./operators/with-forecast.js";
import { withFeatures } from "./operators/with-features.js";
import { withIndicators } from "./operators/with-indicators.js";
import { withTensor, type BarWithTensor } from "./operators/with-tensor.js";
import { MarketScorecard } from "./scorecard/market-scorecard.js";
import { learningSettingsOf, marketSettingsSchema, type MarketOptions, type MarketSettings } from "./settings.js";
import {
  MARKET_SIGNAL_KINDS,
  STRATEGY_SIGNAL_KINDS,
  type AnyMarketSignal,
  type MarketSignal,
  type StrategySignal,
} from "./signal.js";
import { MARKET_MIGRATIONS, MarketState } from "./state.js";
import { givenStrategy, type ChosenStrategy } from "./strategies/load-strategy.js";
import { paramsOf } from "./strategies/params.js";
import type { Params, Strategy } from "./strategies/strategy.js";
import { strategyPolicy } from "./strategies/strategy-policy.js";
import { StrategyRunner } from "./strategies/strategy-runner.js";
import { MARKET_VIEW } from "./view.js";

type MarketPipeline<Signal = AnyMarketSignal> = Pipeline<MarketEvent, MarketState, Signal>;

interface StrategyOptions extends MarketOptions {
  /** What `defineStrategy` returned, or the name of a built-in strategy. */
  readonly strategy: Strategy | "edge";
  readonly params?: Params;
}

interface MarketPipelineOptions {
  readonly startingModel?: MarketModel;
  readonly sentiments?: SentimentModel;
  readonly strategy?: ChosenStrategy;
}

type StageOptions = MarketPipelineOptions & { readonly startingModel: MarketModel };
type StagesTo<Step> = OperatorFunction<Input<MarketEvent, MarketState>, Step>;

export function acceptBars(
  settings: MarketSettings,
  { startingModel, sentiments }: StageOptions,
): StagesTo<RememberedBar> {
  return pipe(
    storeContext(sentiments), // keeps news and fundamentals for later bars
    buildBars(settings), // gathers trades into bars
    admitBars(startingModel), // rejects duplicate, late and impossible bars
    rememberBars(),
  );
}

export function describeBars(
  settings: MarketSettings,
  options: StageOptions,
  keepsIndicators: boolean,
): StagesTo<BarWithContext> {
  return pipe(
    acceptBars(settings, options),
    withIndicators(keepsIndicators),
    withFeatures(settings),
    withContext(settings),
  );
}

function predictBars(
  settings: MarketSettings,
  options: StageOptions,
  keepsIndicators: boolean,
): StagesTo<BarWithTensor> {
  return pipe(
    describeBars(settings, options, keepsIndicators),
    learnThenPredict(settings), // this bar settles an earlier one's label
    adjustForContext(settings),
    withTensor(), // for a trained model, if one is active
  );
}

function decide(settings: MarketSettings): OperatorFunction<BarWithTensor, BarWithForecast> {
  return pipe(scoreInMicroBatches(), decideAndKeepScore(settings), withForecast(settings));
}

/** The stages that do not depend on a strategy, which a backtest therefore runs only once. */
export function barsToForecasts(
  settings: MarketSettings,
  options: StageOptions,
  keepsIndicators = false,
): StagesTo<BarWithForecast> {
  return keyByKey(predictBars(settings, options, keepsIndicators), decide(settings));
}

function barsToSignals(
  settings: MarketSettings,
  options: StageOptions,
  runner: StrategyRunner | undefined,
): MarketPipeline["process"] {
  const predict = predictBars(settings, options, runner !== undefined || settings.include.length > 0);
  const signal = pipe(
    decide(settings),
    followStrategy(runner, settings.include.includes("account")), // turns what is known into a position
    toSignal(settings),
  );
  return keyByKey(predict, signal);
}

/** Bars in; buy, sell or hold out, from a strategy or else from a model that each symbol learns for itself. */
export function marketPipeline(options: StrategyOptions): MarketPipeline<StrategySignal>;
export function marketPipeline(options?: MarketOptions): MarketPipeline<MarketSignal>;
export function marketPipeline({ strategy, params = {}, ...options }: Partial<StrategyOptions> = {}): MarketPipeline {
  const loaded = strategy && givenStrategy(strategy);
  return marketPipelineWith(parseSettings("market", marketSettingsSchema, options), {
    strategy: loaded && { ...loaded, params: paramsOf(loaded.strategy, params) },
  });
}

export function marketPipelineWith(
  settings: MarketSettings,
  { startingModel = { name: settings.model }, sentiments, strategy }: MarketPipelineOptions = {},
): MarketPipeline {
  const zoneOf = zoneFinder(settings);
  const runner = strategy && new StrategyRunner(strategy, settings.costBps);
  return {
    name: "market",
    eventSchema: marketEventSchema,
    rejectionCodes: [...BAR_REJECTION_CODES, ...TRADE_REJECTION_CODES, ...CONTEXT_REJECTION_CODES],
    learningSettings: {
      ...learningSettingsOf(settings),
      model: startingModel.name,
      newsModel: sentiments?.name ?? "none",
    },
    hasUsed: { timezones: (name, state) => state.hasSeen(name) },
    stateVersion: 2,
    migrations: MARKET_MIGRATIONS,
    policy: runner && strategyPolicy(runner),

    keyOf: (event) => event.basket ?? event.symbol,
    timeMsOf: (event) => event.time,
    isSafeToRepeat: (event) => event.type !== "trade" || event.id !== undefined,
    subjectOf: (signal) => signal.symbol,
    createState: (keyInfo) => new MarketState(keyInfo, settings, zoneOf, runner),

    process: barsToSignals(settings, { startingModel, sentiments }, runner),

    loadModel: (text) => loadMarketModel(text, settings),
    signalKinds: runner ? STRATEGY_SIGNAL_KINDS : MARKET_SIGNAL_KINDS,
    scorecard: (states) => new MarketScorecard(states, settings, strategy),
    view: MARKET_VIEW,
    inputGuide: {
      screen: pipe(
        acceptBars(settings, { startingModel, sentiments }),
        tap(({ bar, state }) => state.guard.update(bar)), // counts the bars that would be held
      ),
      cures: MARKET_CURES,
      adviseOn: (states) => adviseOnHolds(states, settings),
      seriesNoun: "symbol",
      stepNoun: "bar length",
      seriesOf: (event) => event.symbol,
      isPeriodic: (event) => event.type === "bar",
    },
  };
}
