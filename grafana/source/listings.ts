import { buildDashboard } from "./dashboard.js";
import { bars, lines, rows } from "./panels.js";
import { series } from "./promql.js";
import { chosen, namesOf } from "./sql.js";

/** A listing's signal has no time of its own. A listing that is offered again counts as it last was. */
const WITH_LISTINGS = `WITH listings AS (
  SELECT DISTINCT ON (listing) listing, title, price, estimate, low, high, verdict, forwarded_at, forwarded_order
  FROM listings_signals
  WHERE catalog = ${chosen("catalog")} AND $__timeFilter(forwarded_at)
  ORDER BY listing, forwarded_order DESC
)`;

export const listings = buildDashboard({
  name: "listings",
  description: "Which listings are cheap, and how good the estimates are.",
  span: "24h",
  variables: { catalog: namesOf("listings_signals", "catalog") },
  panels: [
    rows(
      {
        title: "$catalog: bargains",
        description: "The 100 listings furthest below their estimates, among those priced below the 80% interval.",
        unit: "locale",
        width: 16,
        sql: `${WITH_LISTINGS}
SELECT title, price, estimate, 1 - price / nullif(estimate, 0) AS saving, listing
FROM listings WHERE verdict = 'cheap' ORDER BY saving DESC NULLS LAST LIMIT 100`,
      },
      { saving: "percentunit", listing: "string" },
    ),
    bars({
      title: "$catalog: verdicts",
      description: "Listings in the time range. About one in ten should be cheap, and one in ten dear.",
      unit: "short",
      width: 8,
      sql: `${WITH_LISTINGS}
SELECT coalesce(verdict, 'none') AS verdict, count(*) AS listings FROM listings GROUP BY 1 ORDER BY 1`,
    }),
    rows(
      {
        title: "$catalog: latest listings",
        description: "The last 100 that were forwarded. From low to high is an 80% interval.",
        unit: "locale",
        width: 24,
        sql: `${WITH_LISTINGS}
SELECT forwarded_at AS forwarded, title, price, verdict, estimate, low, high, listing
FROM listings ORDER BY forwarded_order DESC LIMIT 100`,
      },
      { forwarded: "dateTimeAsIso", listing: "string" },
    ),
    lines({
      title: "Median error, beside the mean price",
      description: "As a share of the price, since the start, for each watched catalog. Lower is better.",
      unit: "percentunit",
      width: 12,
      queries: {
        "{{catalog}} {{predictor}}": `max by (catalog, predictor) (${series("listings_median_error_ratio")})`,
      },
    }).min(0),
    lines({
      title: "Price interval coverage",
      description: "The share of prices within their 80% intervals, since the start. It should be near 80%.",
      unit: "percentunit",
      width: 12,
      queries: { "{{catalog}}": `max by (catalog) (${series("listings_interval_coverage_ratio")})` },
    }),
  ],
});
