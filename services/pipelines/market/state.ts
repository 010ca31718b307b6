import type { Archive, Persistent } from "../../core/state/archive.js";
import { DelayedLabels } from "../../core/state/delayed-labels.js";
import type { KeyInfo, Migration } from "../../core/contract/pipeline.js";
import { signalIdStem } from "../../core/contract/signal-id.js";
import type { TimeZone } from "../../core/time/time-zone.js";
import { SymbolContext } from "./context/symbol-context.js";
import { BarWindow } from "./features/bar-window.js";
import { DailyMeans } from "./features/daily-means.js";
import { MarketFeatures } from "./features/market-features.js";
import { IndicatorSet } from "./indicators/indicator-set.js";
import { Example, OnlineModel } from "./models/online-model.js";
import { OpenBar } from "./bars/open-bar.js";
import { Prediction } from "./scorecard/prediction.js";
import { PriceGuard } from "./bars/price-guard.js";
import { RecentBars } from "./bars/recent-bars.js";
import { RecentScore } from "./scorecard/recent-score.js";
import { TrackRecord } from "./scorecard/track-record.js";
import type { MarketSettings } from "./settings.js";
import { MoveForecaster } from "./forecast/move-forecaster.js";
import { Trader, type TraderSetup } from "./strategies/trader.js";

/** Version 2 ends with whether any symbol has a forecaster or a trader, which none of version 1 has. */
export const MARKET_MIGRATIONS: Readonly<Record<number, Migration>> = {
  1: (saved) => Buffer.concat([saved, Uint8Array.of(0)]),
};

export type Indicators = Pick<IndicatorSet, "values" | "update" | "persist">;

/** The state of one key: a symbol alone, or the symbols of a basket. */
export class MarketState implements Persistent {
  readonly symbols = new Map<string, SymbolState>();
  /** Each bar asks for its symbol several times. The field is private to the language, so that equal states compare equal. */
  #lastFound: SymbolState | undefined = undefined;

  constructor(
    private readonly keyInfo: KeyInfo,
    private readonly settings: MarketSettings,
    private readonly zoneOf: (...names: string[]) => TimeZone,
    private readonly traderSetup?: TraderSetup,
    private readonly IndicatorsClass: new () => Indicators = IndicatorSet,
  ) {}

  of(symbol: string): SymbolState {
    let state = this.find(symbol);
    if (!state) this.symbols.set(symbol, (state = this.create(symbol)));
    return state;
  }

  find(symbol: string): SymbolState | undefined {
    return this.#lastFound?.name === symbol ? this.#lastFound : (this.#lastFound = this.symbols.get(symbol));
  }

  /** Whether `name` is the key itself, or one of its symbols. */
  hasSeen(name: string): boolean {
    return name === this.keyInfo.key || this.symbols.has(name);
  }

  persist(archive: Archive): void {
    this.#lastFound = undefined;
    archive.map(this.symbols, (symbol) => this.create(symbol));
    const symbols = [...this.symbols.values()];
    if (archive.boolean(symbols.some(({ forecaster, trader }) => forecaster ?? trader)))
      for (const symbol of symbols) symbol.persistOptionalParts(archive, this.traderSetup);
  }

  private create(symbol: string): SymbolState {
    const { key } = this.keyInfo;
    const idPrefix = `${signalIdStem(this.keyInfo, key === symbol ? undefined : symbol)}@`;
    const [basket, zone] = [key === symbol ? "" : key, this.zoneOf(symbol, key)];
    return new SymbolState(symbol, basket, idPrefix, zone, this.settings, new this.IndicatorsClass());
  }
}

export class SymbolState implements Persistent {
  openBar: OpenBar | undefined = undefined;
  context: SymbolContext | undefined = undefined;
  forecaster: MoveForecaster | undefined = undefined;
  /** It is absent unless a strategy decided the symbol's last bar, or has taken over since. */
  trader: Trader | undefined = undefined;
  readonly recent = new RecentBars();
  readonly guard: PriceGuard;
  readonly features: MarketFeatures;
  readonly window = new BarWindow();
  readonly dailyMeans = new DailyMeans();
  readonly online: OnlineModel;
  readonly examples: DelayedLabels<Example>;
  readonly predictions: DelayedLabels<Prediction>;
  readonly record = new TrackRecord();
  readonly recentScore = new RecentScore();

  constructor(
    readonly name: string,
    /** The symbol's basket, or empty for a symbol on its own. */
    readonly basket: string,
    readonly signalIdPrefix: string,
    readonly zone: TimeZone,
    private readonly settings: MarketSettings,
    readonly indicators: Indicators = new IndicatorSet(),
  ) {
    this.guard = new PriceGuard(settings);
    this.features = new MarketFeatures(settings.windowBars);
    this.online = new OnlineModel(settings);
    this.examples = new DelayedLabels(settings.horizon, () => new Example());
    this.predictions = new DelayedLabels(settings.horizon, () => new Prediction());
  }

  openContext(): SymbolContext {
    return (this.context ??= new SymbolContext(this.name, this.settings.horizon));
  }

  openForecaster(): MoveForecaster {
    return (this.forecaster ??= new MoveForecaster(this.settings.forecastBars));
  }

  persist(archive: Archive): void {
    for (const part of [
      this.recent,
      this.indicators,
      this.guard,
      this.features,
      this.window,
      this.dailyMeans,
      this.online,
      this.examples,
      this.predictions,
      this.record,
      this.recentScore,
    ]) {
      part.persist(archive);
    }
    if (archive.boolean(this.openBar !== undefined)) (this.openBar ??= new OpenBar()).persist(archive);
    if (archive.boolean(this.context !== undefined)) this.openContext().persist(archive);
  }

  persistOptionalParts(archive: Archive, traderSetup: TraderSetup | undefined): void {
    if (archive.boolean(this.forecaster !== undefined)) this.openForecaster().persist(archive);
    if (archive.boolean(this.trader !== undefined)) (this.trader ??= new Trader(traderSetup)).persist(archive);
  }
}
