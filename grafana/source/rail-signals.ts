import { bars, groupedBars, lines, map, rows } from "./panels.js";
import { chosen, namesOf, withNamesOf } from "./sql.js";

const OF_NETWORK = `network = ${chosen("network")}`;
const CLOCK_TIME = "time:HH:mm";

/** A corrected report has a later signal, which stands. `due` tells a journey from another day's with the same id. */
const WITH_REPORTS = `WITH reports AS (
  SELECT DISTINCT ON (journey, seq, event, due) journey, seq, event, time, line, stop, stop_name, latitude, longitude,
    delay_seconds, delay_class, round(extract(epoch FROM time)) - delay_seconds AS due
  FROM rail_signals
  WHERE ${OF_NETWORK} AND $__timeFilter(time) AND event IN ('arrival', 'departure')
  ORDER BY journey, seq, event, due, forwarded_order DESC
)`;
const PUNCTUALITY = "avg((delay_class = 'under-2')::int)::float8";
const MEAN_DELAY = "avg(greatest(delay_seconds, 0))::float8";
const STOP_NAME = "coalesce(max(stop_name), stop)";

const byLine = (value: string): string => `${WITH_REPORTS}
SELECT $__timeGroupAlias(time, '15m'), coalesce(line, 'no line') AS metric, ${value} AS value
FROM reports GROUP BY 1, 2 ORDER BY 1, 2`;

export const RAIL_VARIABLES = {
  network: namesOf("rail_signals", "network"),
  // Grafana keeps one choice for each text, and the platforms of a station share their name.
  stop: `${withNamesOf("rail_forecasts", "stop")}
SELECT name AS __value, coalesce(nullif((
  SELECT stop_name FROM rail_signals WHERE ${OF_NETWORK} AND stop = name ORDER BY time DESC LIMIT 1
), name) || ' (' || name || ')', name) AS __text
FROM names WHERE EXISTS (SELECT FROM rail_forecasts WHERE stop = name AND ${OF_NETWORK})`,
};

export const RAIL_SIGNAL_PANELS = [
  rows(
    {
      title: "${stop:text}: trains due",
      description:
        "Each train's latest forecast, as of the network's last signal in the time range. A train leaves the board once it has come or is cancelled. The status is 'no news' if it is overdue or the feed is silent.",
      unit: "none",
      width: 14,
      sql: `WITH clock AS (
  SELECT max(time) AS now FROM rail_signals WHERE ${OF_NETWORK} AND $__timeFilter(time)
), latest AS (
  SELECT DISTINCT ON (journey) id, destination, silence
  FROM rail_signals
  WHERE ${OF_NETWORK} AND time BETWEEN (SELECT now - interval '6 hours' FROM clock) AND (SELECT now FROM clock)
  ORDER BY journey, forwarded_order DESC
)
SELECT scheduled, expected, delay_seconds AS delay,
  CASE
    WHEN silence IS NOT NULL OR expected + interval '2 minutes' < $__timeTo() THEN 'no news'
    WHEN delay_seconds >= 120 THEN 'late'
    ELSE 'on time'
  END AS status,
  line, destination, journey, time AS updated
FROM latest JOIN rail_forecasts ON signal_id = latest.id
WHERE stop = ${chosen("stop")} AND expected > (SELECT now - interval '30 minutes' FROM clock)
ORDER BY expected, journey`,
    },
    { scheduled: CLOCK_TIME, expected: CLOCK_TIME, updated: CLOCK_TIME, delay: "s" },
  ).height(12),
  map(
    {
      title: "$network: delay by station",
      description:
        "The mean delay in the time range, with early trains as 0. It needs rail.include=station, and coordinates from the timetable or rail.stations.",
      unit: "s",
      width: 10,
      sql: `${WITH_REPORTS}
SELECT ${STOP_NAME} AS station, avg(latitude) AS latitude, avg(longitude) AS longitude, ${MEAN_DELAY} AS delay
FROM reports WHERE latitude IS NOT NULL AND longitude IS NOT NULL GROUP BY stop`,
    },
    "delay",
    [120, "orange"],
    [600, "red"],
  ).height(12),
  lines({
    title: "$network: punctuality by line",
    description: "The share of arrivals and departures that were under two minutes late, in each quarter of an hour.",
    unit: "percentunit",
    width: 12,
    sql: byLine(PUNCTUALITY),
  })
    .min(0)
    .max(1),
  lines({
    title: "$network: delay by line",
    description: "The mean delay in each quarter of an hour, with early trains as 0.",
    unit: "s",
    width: 12,
    sql: byLine(MEAN_DELAY),
  }).min(0),
  bars({
    title: "$network: the worst stops",
    description: "The ten with the greatest mean delay in the time range.",
    unit: "s",
    width: 10,
    sql: `${WITH_REPORTS}
SELECT ${STOP_NAME} AS station, ${MEAN_DELAY} AS delay FROM reports GROUP BY stop ORDER BY 2 DESC LIMIT 10`,
  }),
  groupedBars({
    title: "$network: our error beside the operator's, by time ahead",
    description:
      "Mean absolute error in the time range. Both are taken at the moments of our signals, when ours is freshest. It needs rail.include=estimates, and a feed that has them.",
    unit: "s",
    width: 14,
    sql: `${WITH_REPORTS}, outcomes AS (
  SELECT DISTINCT ON (journey, seq, due) * FROM reports ORDER BY journey, seq, due, event
)
SELECT
  (ARRAY['under 5 min', '5 to 15 min', '15 to 30 min', 'over 30 min'])[bucket + 1] AS ahead,
  avg(abs(forecast.delay_seconds - outcomes.delay_seconds))::float8 AS signalbox,
  avg(abs(operator_delay_seconds - outcomes.delay_seconds))::float8 AS operator
FROM outcomes
  JOIN rail_signals AS made ON made.${OF_NETWORK} AND made.journey = outcomes.journey
    AND made.time < outcomes.time AND made.time > outcomes.time - interval '12 hours'
  JOIN rail_forecasts AS forecast ON signal_id = made.id AND forecast.seq = outcomes.seq,
  width_bucket(extract(epoch FROM outcomes.time - made.time)::float8 / 60, ARRAY[5, 15, 30]::float8[]) AS bucket
WHERE operator_delay_seconds IS NOT NULL AND abs(extract(epoch FROM scheduled) - due) <= 1
GROUP BY bucket ORDER BY bucket`,
  }),
];
