import type { Measurement, Scorecard } from "../../../core/contract/pipeline.js";
import { count, fixed, percent } from "../../../core/text/number-format.js";
import { textTable } from "../../../core/text/text-table.js";
import { silenceMeasurements } from "../hours/silence-measurements.js";
import { questionOf, type MarketSettings } from "../settings.js";
import type { MarketState, SymbolState } from "../state.js";
import type { ChosenStrategy } from "../strategies/load-strategy.js";
import { describeParams } from "../strategies/params.js";
import { forecastRecordOf } from "./forecast-record.js";
import type { ProfitAndLoss } from "./profit-and-loss.js";
import { symbolMeasurements } from "./symbol-measurements.js";
import { TrackRecord } from "./track-record.js";
import { strategyRecordOf, type StrategyRecord } from "./strategy-record.js";

interface Predictor {
  readonly label: string;
  readonly title: string;
  readonly scores: { readonly auc: number; readonly accuracy: number; readonly brier: number };
}

/** The track records of many symbols together, beside the baselines that the model must beat. */
export class MarketScorecard implements Scorecard {
  private readonly record = new TrackRecord();
  private readonly symbols: SymbolState[];
  private readonly accounts: StrategyRecord | undefined;

  constructor(
    states: Iterable<MarketState>,
    private readonly settings: MarketSettings,
    /** The running strategy. Without one, any account that an earlier strategy left in the state is ignored. */
    private readonly strategy?: ChosenStrategy,
  ) {
    this.symbols = [...states].flatMap(({ symbols }) => [...symbols.values()]);
    for (const { record } of this.symbols) this.record.merge(record);
    this.accounts = strategy && strategyRecordOf(this.symbols);
  }

  text(): string {
    // A strategy can trade before the model has warmed up.
    if (this.record.model.count === 0 && !this.accounts?.turnover)
      return "No scorecard: no prediction has been settled yet.";
    return [...this.modelLines(), ...this.forecastLines(), this.tradingHeading(), ...this.tradingLines()].join("\n");
  }

  measurements(nowMs?: number): Measurement[] {
    const { model } = this.record;
    const { trades, beforeCosts, afterCosts } = this.accounts ?? this.record;
    const scores = this.predictors().flatMap(({ label: predictor, scores }) => [
      { name: "auc", help: "Area under the ROC curve.", labels: { predictor }, value: scores.auc },
      { name: "accuracy_ratio", help: "Share of right answers.", labels: { predictor }, value: scores.accuracy },
      {
        name: "brier_score",
        help: "Mean squared error of the probabilities.",
        labels: { predictor },
        value: scores.brier,
      },
    ]);
    const trading = Object.entries({ before: beforeCosts, after: afterCosts }).flatMap(([costs, pnl]) => [
      {
        name: "return_ratio",
        help: "Sum of the trades' returns, in stakes.",
        labels: { costs },
        value: pnl.totalBps / 1e4,
      },
      {
        name: "drawdown_ratio",
        help: "The worst symbol's drawdown, in stakes.",
        labels: { costs },
        value: pnl.drawdownBps / 1e4,
      },
    ]);
    return [
      { name: "settled_predictions", help: "Predictions whose label is known.", value: model.count },
      { name: "settled_trades", help: "Trades whose outcome is known.", value: trades },
      ...scores,
      ...trading,
      ...this.strategyMeasurements(),
      ...this.forecastMeasurements(),
      ...symbolMeasurements(this.symbols, this.settings, this.strategy !== undefined),
      ...(nowMs === undefined ? [] : silenceMeasurements(this.symbols, this.settings, nowMs)),
    ];
  }

  private modelLines(): string[] {
    const predictions = count(this.record.model.count, "prediction");
    const heading = `Scorecard for "${questionOf(this.settings)}": ${predictions}, ${count(this.symbols.length, "symbol")}`;
    if (this.record.model.count === 0) return [heading];
    const rows = this.predictors().map(({ title, scores }) => [
      title,
      fixed(scores.auc, 4),
      percent(scores.accuracy),
      fixed(scores.brier, 4),
    ]);
    return [heading, textTable([["", "AUC", "accuracy", "Brier"], ...rows])];
  }

  private forecastLines(): string[] {
    const { forecastBars } = this.settings;
    const { settledCount, coverage } = forecastRecordOf(this.symbols);
    if (forecastBars === 0 || settledCount === 0) return [];
    return [
      `The 80% interval for the move over ${count(forecastBars, "bar")} held in ${percent(coverage)} of ${count(settledCount, "forecast")}`,
    ];
  }

  private tradingHeading(): string {
    const { strategy, accounts } = this;
    if (!strategy || !accounts)
      return `Following the signals from the next bar's open: ${count(this.record.trades, "trade")} of one fixed stake`;
    const params = describeParams(strategy.params);
    const { long, short } = accounts.sides;
    const trades = `${count(accounts.trades, "closed trade")}, ${count(long + short, "open position")}`;
    return `Following the strategy ${strategy.strategy.name}${params && ` (${params})`} from the next bar's open: ${trades}`;
  }

  private tradingLines(): string[] {
    const { trades, beforeCosts, afterCosts } = this.accounts ?? this.record;
    if (trades === 0 && beforeCosts.totalBps === 0 && afterCosts.totalBps === 0) return [];
    const rowOf = (title: string, { totalBps, drawdownBps }: ProfitAndLoss): string[] => [
      title,
      trades === 0 ? "-" : `${fixed(totalBps / trades, 2)} bps`,
      `${fixed(totalBps / 100, 1)}%`,
      `${fixed(drawdownBps / 100, 1)}%`,
    ];
    return [
      textTable([
        ["", "a trade", "return", "drawdown"],
        rowOf("before costs", beforeCosts),
        rowOf(`after costs of ${this.settings.costBps} bps`, afterCosts),
      ]),
    ];
  }

  private strategyMeasurements(): Measurement[] {
    const { strategy, accounts } = this;
    if (!strategy || !accounts) return [];
    const labels = { strategy: strategy.strategy.name };
    return [
      { name: "strategy_info", help: "1 for the strategy that is running.", labels, value: 1 },
      { name: "turnover_stakes", help: "Stakes bought or sold. A round trip of one is 2.", value: accounts.turnover },
      ...Object.entries(accounts.sides).map(([side, value]) => ({
        name: "positions",
        help: "Symbols by the side of their latest signalled position.",
        labels: { side },
        value,
      })),
    ];
  }

  private forecastMeasurements(): Measurement[] {
    if (this.settings.forecastBars === 0) return [];
    const { settledCount, coverage } = forecastRecordOf(this.symbols);
    return [
      { name: "settled_forecasts", help: "Move forecasts whose outcome is known.", value: settledCount },
      { name: "interval_coverage_ratio", help: "Share of moves within their 80% interval.", value: coverage },
    ];
  }

  private predictors(): Predictor[] {
    const { model, closeInRange } = this.record;
    // The base rate is taken with hindsight, which flatters the baseline and not the model.
    const rate = model.positives / model.count;
    const baseRate = { auc: model.count > 0 ? 0.5 : NaN, accuracy: Math.max(rate, 1 - rate), brier: rate * (1 - rate) };
    return [
      { label: "model", title: "the model", scores: model },
      { label: "close-in-range", title: "where the close lies in its bar", scores: closeInRange },
      { label: "base-rate", title: "the base rate", scores: baseRate },
    ];
  }
}
