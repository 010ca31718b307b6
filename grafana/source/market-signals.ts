import { LineInterpolation } from "@grafana/grafana-foundation-sdk/common";
import { candles, fixedColour, lines, rows } from "./panels.js";
import { chosen } from "./sql.js";

/** A bar that was fed again after a reset has two signals, and the later one stands. */
const WITH_BARS = `WITH bars AS (
  SELECT DISTINCT ON (time) id, time, action, open, high, low, close, volume, probability, position, equity_bps,
    forecast_bars, forecast_low_bps, forecast_expected_bps, forecast_high_bps
  FROM market_signals
  WHERE symbol = ${chosen("symbol")} AND $__timeFilter(time)
  ORDER BY time, forwarded_order DESC
)`;
const IS_PURCHASE = "(kind = 'entry') = (side = 'long')";
const overTime = (columns: string): string => `${WITH_BARS}\nSELECT time, ${columns} FROM bars ORDER BY time`;
const forecastPrice = (estimate: string): string => `made.close * (1 + made.forecast_${estimate}_bps / 10000)`;

export const MARKET_SIGNAL_PANELS = [
  candles(
    {
      title: "$symbol: candles and trades",
      description:
        "Each trade is marked at its price, on the bar in which it was filled. It needs market.include=open,high,low,volume,account, and a strategy for the trades.",
      unit: "none",
      width: 16,
      sql: `${WITH_BARS}
SELECT time, open, high, low, close, volume, fills.*
FROM bars, LATERAL (
  SELECT
    max(price) FILTER (WHERE kind IN ('entry', 'exit') AND ${IS_PURCHASE}) AS bought,
    max(price) FILTER (WHERE kind IN ('entry', 'exit') AND NOT (${IS_PURCHASE})) AS sold,
    max(price) FILTER (WHERE kind = 'stop-loss') AS "stop-loss",
    max(price) FILTER (WHERE kind = 'take-profit') AS "take-profit"
  FROM market_fills WHERE signal_id = bars.id
) AS fills
ORDER BY time`,
    },
    { bought: "blue", sold: "orange", "stop-loss": "purple", "take-profit": "yellow" },
  ).height(12),
  rows({
    title: "$symbol: trades",
    description:
      "The latest 500 fills. A time is the start of the bar of the fill. It needs a strategy and market.include=account.",
    unit: "none",
    width: 8,
    sql: `${WITH_BARS}
SELECT bars.time, CASE WHEN ${IS_PURCHASE} THEN 'buy' ELSE 'sell' END AS trade, price, kind, side
FROM bars JOIN market_fills ON signal_id = bars.id
ORDER BY bars.time DESC, array_position(ARRAY['entry', 'exit'], kind) NULLS FIRST
LIMIT 500`,
  }).height(12),
  lines({
    title: "$symbol: forecast band",
    description:
      "Each close, within the 80% interval that was forecast for it forecastBars earlier. It needs forecastBars.",
    unit: "none",
    width: 12,
    sql: `${WITH_BARS}, numbered AS (SELECT *, row_number() OVER (ORDER BY time) AS bar FROM bars)
SELECT DISTINCT ON (later.time) later.time, later.close,
  ${forecastPrice("low")} AS low,
  ${forecastPrice("expected")} AS expected,
  ${forecastPrice("high")} AS high
FROM numbered AS later LEFT JOIN numbered AS made ON made.bar + made.forecast_bars = later.bar
ORDER BY later.time, made.time DESC`,
  })
    .overrideByRegexp("^(low|expected|high)$", [fixedColour("blue")])
    .overrideByRegexp("^(low|high)$", [{ id: "custom.lineWidth", value: 0 }])
    .overrideByName("high", [
      { id: "custom.fillBelowTo", value: "low" },
      { id: "custom.fillOpacity", value: 20 },
    ]),
  lines({
    title: "$symbol: equity",
    description:
      "What the positions have returned after stops and costs, as a share of the stake. It needs a strategy and market.include=account.",
    unit: "percentunit",
    width: 12,
    sql: overTime("equity_bps / 10000 AS equity"),
  }),
  lines({
    title: "$symbol: position",
    description: "The share of the stake that the strategy signalled, below 0 for a short. It needs a strategy.",
    unit: "percentunit",
    width: 8,
    sql: overTime("position"),
  })
    .min(-1)
    .max(1)
    .fillOpacity(20)
    .lineInterpolation(LineInterpolation.StepAfter),
  lines({
    title: "$symbol: chance of a higher high",
    description: "For the target return, it is the chance of a higher close. A gap means that the model abstained.",
    unit: "percentunit",
    width: 8,
    sql: overTime("probability"),
  })
    .min(0)
    .max(1),
  rows(
    {
      title: "$symbol: buy and sell signals",
      description: "The latest 500, with or without a strategy. Each is known once its bar has ended.",
      unit: "none",
      width: 8,
      sql: `${WITH_BARS}
SELECT time, action, close, probability FROM bars WHERE action <> 'hold' ORDER BY time DESC LIMIT 500`,
    },
    { probability: "percentunit" },
  ),
];
