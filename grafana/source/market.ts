import { buildDashboard } from "./dashboard.js";
import { MARKET_SIGNAL_PANELS } from "./market-signals.js";
import { bars, lines, stacked, statPanel } from "./panels.js";
import { gauge, perMinute, series, total, weightedMean } from "./promql.js";
import { namesOf } from "./sql.js";

const newestBar = gauge("market_newest_bar_timestamp_seconds");
const lastBar = `max by (symbol) (${series("market_symbol_last_bar_timestamp_seconds")})`;

export const market = buildDashboard({
  name: "market",
  description: "What the market pipeline says, and whether it is worth listening to.",
  span: "3h",
  variables: { symbol: namesOf("market_signals", "symbol") },
  panels: [
    ...MARKET_SIGNAL_PANELS,
    statPanel({
      title: "Strategy",
      description: "The partitions that follow each strategy. Two show while a change is rolled out.",
      unit: "short",
      width: 6,
      queries: { "{{strategy}}": total("market_strategy_info", ["strategy"]) },
    }),
    stacked({
      title: "Positions",
      description: "Symbols, watched or not, by the side that the strategy last signalled.",
      unit: "short",
      width: 10,
      queries: { "{{side}}": total("market_positions", ["side"]) },
    }),
    lines({
      title: "Forecast coverage",
      description: "The share of moves that ended within their 80% interval, since the start. It should be near 80%.",
      unit: "percentunit",
      width: 8,
      queries: { coverage: weightedMean("market_interval_coverage_ratio", [], "market_settled_forecasts") },
    }),
    lines({
      title: "Recent Brier score, beside the baselines",
      description:
        "Over about the last 1,000 labels of each symbol. Lower is better, so the model should be the lowest line.",
      unit: "none",
      width: 8,
      queries: {
        "{{predictor}}": weightedMean("market_recent_brier_score", ["predictor"], "market_recent_predictions"),
      },
    }),
    bars({
      title: "AUC since the start",
      description: "0.5 is chance. Partitions count by their settled predictions.",
      unit: "none",
      width: 8,
      queries: { "{{predictor}}": weightedMean("market_auc", ["predictor"], "market_settled_predictions") },
    })
      .min(0.5)
      .max(1)
      .decimals(3),
    lines({
      title: "Return of following the signals",
      description:
        "The sum over trades of one fixed stake, from the next bar's open. Under a strategy, these are its positions. signalbox places no orders.",
      unit: "percentunit",
      width: 8,
      queries: { "{{costs}} costs": total("market_return_ratio", ["costs"]) },
    }),
    stacked({
      title: "Actions",
      description: "Signals a minute.",
      unit: "cpm",
      width: 12,
      queries: { "{{action}}": perMinute("market_signals_total", ["action"]) },
    }),
    stacked({
      title: "Reasons",
      description: "Signals a minute. The model abstains for warming-up, price-jump and flat-prices.",
      unit: "cpm",
      width: 12,
      queries: { "{{reason}}": perMinute("market_signals_total", ["reason"]) },
    }),
    lines({
      title: "Drift",
      description: "Times in the last hour that a symbol's error shifted for the worse.",
      unit: "short",
      width: 8,
      queries: { drifts: `sum(${gauge("market_drifts")} - min_over_time(${gauge("market_drifts")}[1h:]))` },
    }).min(0),
    statPanel(
      {
        title: "Stale symbols",
        description:
          "Symbols, watched or not, that are over maxGapMinutes behind the newest bar of their partition, or whose partition has no bar from the last 30 minutes. A closed market counts too.",
        unit: "short",
        width: 6,
        queries: {
          stale: `sum((${gauge("market_symbols")} and ${newestBar} < time() - 1800) or ${gauge("market_stale_symbols")})`,
        },
      },
      "green",
      [1, "orange"],
    ),
    bars({
      title: "Longest without a bar",
      description: "The age of the latest bar, for the ten watched symbols where it is greatest.",
      unit: "s",
      width: 10,
      queries: { "{{symbol}}": `sort_desc(topk(10, time() - ${lastBar}))` },
    }),
  ],
});
