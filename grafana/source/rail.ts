import { buildDashboard } from "./dashboard.js";
import { groupedBars, lines, stacked, statPanel } from "./panels.js";
import { perMinute, series, weightedMean } from "./promql.js";
import { RAIL_SIGNAL_PANELS, RAIL_VARIABLES } from "./rail-signals.js";

const errors = weightedMean("rail_mae_seconds", ["calls_ahead", "predictor"], "rail_settled_forecasts", [
  "calls_ahead",
]);

/** Pads `calls_ahead` to two digits, because Grafana would sort 10 before 2. */
const sortable = (query: string): string => `label_replace(${query}, "calls_ahead", "0$1", "calls_ahead", "([0-9])")`;

export const rail = buildDashboard({
  name: "rail",
  description: "How the trains are running, and how good the forecasts are.",
  span: "3h",
  variables: RAIL_VARIABLES,
  panels: [
    ...RAIL_SIGNAL_PANELS,
    stacked({
      title: "Delay classes",
      description: "Arrivals and departures a minute on all networks, by minutes of delay.",
      unit: "cpm",
      width: 12,
      queries: { "{{class}}": perMinute("rail_signals_total", ["class"], 'class!~"cancelled|refresh"') },
    }),
    lines({
      title: "Cancellations",
      description: "Cancels in the last hour on all networks, each of one or more calls.",
      unit: "short",
      width: 12,
      queries: { cancels: `sum(increase(${series("rail_signals_total", 'class="cancelled"')}[1h]))` },
    })
      .min(0)
      .decimals(0),
    groupedBars({
      title: "Error by calls ahead",
      description: "Mean absolute error since the start, on all networks. The model should be below both baselines.",
      unit: "s",
      width: 24,
      queries: { error: sortable(errors) },
    }).transformations([
      { id: "sortBy", options: { sort: [{ field: "calls_ahead" }] } },
      { id: "groupingToMatrix", options: { rowField: "calls_ahead", columnField: "predictor", valueField: "Value" } },
    ]),
    lines({
      title: "Error beside the baselines",
      description: "Mean absolute error since the start, over all calls ahead. Lower is better.",
      unit: "s",
      width: 10,
      queries: {
        "{{predictor}}": weightedMean("rail_mae_seconds", ["predictor"], "rail_settled_forecasts", ["calls_ahead"]),
      },
    }),
    statPanel(
      {
        title: "Interval coverage",
        description: "The share of outcomes within their 80% intervals, since the start.",
        unit: "percentunit",
        width: 6,
        queries: {
          covered: weightedMean("rail_interval_coverage_ratio", [], "rail_settled_forecasts", ["calls_ahead"]),
        },
      },
      "orange",
      [0.75, "green"],
      [0.85, "orange"],
    ),
    lines({
      title: "Error beside the operator's",
      description:
        "Mean absolute error of our forecasts and the operator's estimates at the same sampled moments, since the start. Empty without estimates.",
      unit: "s",
      width: 8,
      queries: {
        "{{predictor}}": weightedMean("rail_compared_mae_seconds", ["predictor"], "rail_compared_estimates", []),
      },
    }),
  ],
});
