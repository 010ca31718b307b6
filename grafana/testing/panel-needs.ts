import { expect } from "vitest";

const namesOf = (kinds, kind) => Object.keys(kinds).filter((name) => kinds[name] === kind);

/** A time series has a column called time, which may be in epoch seconds, and its rows are in that order. */
function overTime({ kinds, rows }) {
  expect(["time", "number"]).toContain(kinds.time);
  expect(rows).toEqual(rows.toSorted((a, b) => a.time - b.time));
  expect(["metric", undefined]).toContain(namesOf(kinds, "text").at(-1));
  expect(namesOf(kinds, "number").filter((name) => name !== "time")).not.toEqual([]);
}

function labelledNumbers({ kinds }) {
  expect(namesOf(kinds, "text")).toHaveLength(1);
  expect(namesOf(kinds, "number")).not.toEqual([]);
}

/** What each type of panel needs of its query's result, from Grafana's documentation. */
const NEEDS = {
  timeseries: overTime,
  candlestick(frame) {
    overTime(frame);
    expect(namesOf(frame.kinds, "number")).toEqual(expect.arrayContaining(["open", "high", "low", "close", "volume"]));
  },
  geomap({ kinds }, { layers: [{ location, config }] }) {
    for (const name of [location.latitude, location.longitude, config.style.color.field])
      expect(kinds[name]).toBe("number");
  },
  barchart: labelledNumbers,
  bargauge(frame, { reduceOptions }) {
    labelledNumbers(frame);
    expect(reduceOptions.values).toBe(true);
  },
  table: ({ kinds }) => expect(Object.values(kinds)).not.toContain(undefined),
};

/** Checks a panel of SQL against its results for each choice of the variables. Every column must have data in one. */
export function expectDrawable({ title, type, options, fieldConfig }, frames) {
  for (const frame of frames) NEEDS[type](frame, options);
  const rows = frames.flatMap((frame) => frame.rows);
  const styled = fieldConfig.overrides.flatMap(({ matcher }) => (matcher.id === "byName" ? [matcher.options] : []));
  const empty = [...Object.keys(frames[0].kinds), ...styled].filter((name) =>
    rows.every((row) => (row[name] ?? null) === null),
  );
  expect(empty, title).toEqual([]);
}
