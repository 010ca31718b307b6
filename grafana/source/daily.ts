import { GraphDrawStyle } from "@grafana/grafana-foundation-sdk/common";
import { buildDashboard } from "./dashboard.js";
import { candles, lines, rows } from "./panels.js";
import { chosen, namesOf } from "./sql.js";

/** Every day gives a new summary of its month, and a reset voids all the ticker's earlier ones. */
const withMonths = (condition: string): string => `WITH summaries AS (
  SELECT ticker, (month || '-01T00:00:00Z')::timestamptz AS time, first_close, last_close, last_date, lowest, highest,
    volume, days, change_percent, resets = max(resets) OVER (PARTITION BY ticker) AS stands
  FROM daily_signals WHERE ${condition}
), months AS (
  SELECT DISTINCT ON (ticker, time) * FROM summaries
  WHERE stands AND time + interval '1 month' > $__timeFrom() AND time <= $__timeTo()
  ORDER BY ticker, time, days DESC
)`;
const WITH_MONTHS = withMonths(`ticker = ${chosen("ticker")}`);

export const daily = buildDashboard({
  name: "daily",
  description: "How each ticker has done, month by month.",
  span: "2y",
  refresh: "1h",
  variables: { ticker: namesOf("daily_signals", "ticker") },
  panels: [
    candles({
      title: "$ticker: months",
      description: "A candle's body runs from the month's first close to its last.",
      unit: "none",
      width: 24,
      sql: `${WITH_MONTHS}
SELECT time, first_close AS open, greatest(highest, first_close, last_close) AS high,
  least(lowest, first_close, last_close) AS low, last_close AS close, volume
FROM months ORDER BY time`,
    }).height(12),
    lines({
      title: "$ticker: change in each month",
      description: "From the month's first close to its last.",
      unit: "percent",
      width: 10,
      sql: `${WITH_MONTHS}\nSELECT time, change_percent AS change FROM months ORDER BY time`,
    })
      .drawStyle(GraphDrawStyle.Bars)
      .fillOpacity(60),
    rows(
      {
        title: "Tickers",
        description: "Each ticker's latest month in the time range, with the greatest rise first.",
        unit: "none",
        width: 14,
        sql: `${withMonths("true")}, latest AS (SELECT DISTINCT ON (ticker) * FROM months ORDER BY ticker, time DESC)
SELECT ticker, last_date::text AS "last day", last_close AS close, change_percent AS change, lowest, highest, volume
FROM latest ORDER BY change DESC`,
      },
      { change: "percent", volume: "short" },
    ),
  ],
});
