import { expect, test } from "vitest";
import { replay, Replay } from "../../runtime/replay/replay.js";
import { scratchFile } from "../../testing/command.js";
import { readWith } from "../../testing/tables.js";
import { daily } from "./definition.js";
import { dailyPipeline } from "./pipeline.js";
import { sectorsReport } from "./reports/sectors.js";
import { Summariser } from "./reports/from-days.js";
import { dailySettingsSchema } from "./settings.js";
import { FastPath } from "./tables/fast-path/fast-path.js";

const HEADER = "ticker,date,open,high,low,close,volume";
const tableOf = (rows) => [HEADER, ...rows.map((row, day) => `X,2024-05-${13 + day},${row},9`)].join("\n");
const OIL = ["12.40,12.90,11.80,12.10", "11.90,12.00,-8.50,-6.25", "-3.00,7.20,-4.10,6.80", "7.00,9.40,6.60,9.10"];
const HALTED = ["41200,41900,41000,41700", "0,0,0,41700", "41800,42300,41500,42100"];

const dayOf = (close, low = undefined, high = undefined, day = 13) => ({
  type: "day",
  ticker: "X",
  date: `2024-05-${day}`,
  close,
  low,
  high,
});

test.each([
  ["prices below zero count", OIL, { days: 4, lowest: -8.5, highest: 12.9 }],
  ["a halted day's zeros are no prices", HALTED, { days: 3, lowest: 41000, highest: 42300 }],
])("%s, as events and on a report's fast path", async (_, rows, summary) => {
  const file = scratchFile("prices.csv", tableOf(rows));
  const { signals, rejections } = await replay(dailyPipeline(), (await readWith(daily, [file])).events);
  expect([signals.at(-1), rejections]).toMatchObject([summary, []]);

  const fastPath = new FastPath(Date.now());
  const reader = new Summariser(dailySettingsSchema.parse({}), fastPath);
  const host = new Replay(reader.pipeline);
  // The fast path takes only the rows of a ticker that the host has seen.
  for await (const _ of host.run([
    [{ kind: "row", source: { file, line: 0 }, event: { ...dayOf(1), date: "2020-01-01" } }],
  ]));
  const batches = reader.readTables([file], { writeTime: Number });
  fastPath.tickers.set("X", host.states()[0]);
  for await (const _ of host.run(batches));
  expect(fastPath.takenCount).toBeGreaterThan(0);
  expect(host.states()[0].summaries().at(-1)).toMatchObject(summary);
});

test.each([
  [dayOf(50, 0, 0), null, null],
  [dayOf(50, -999, 51), null, 51],
  [dayOf(50, -1, -1), null, null],
  [dayOf(-5, -6, 0), -6, 0],
  [dayOf(-5, 0, 0), null, null],
  [dayOf(-1, -2, -0.5), -2, -0.5],
])("%j has the low %s and the high %s", async (day, lowest, highest) => {
  expect((await replay(dailyPipeline(), [day])).signals).toMatchObject([{ lowest, highest }]);
});

test("a close that is a code for a missing price is rejected, and a real one below zero gets a warning", async () => {
  const days = [dayOf(0), dayOf(-999), dayOf(-1, -1, -1), dayOf(-20.5, 20, 21), dayOf(-5), dayOf(5, 4, 6, 14)];
  const { signals, rejections, warnings } = await replay(dailyPipeline(), days);
  expect(rejections.map(({ code, source }) => `${code} ${source.line}`)).toEqual(
    [1, 2, 3, 4].map((n) => `invalid ${n}`),
  );
  expect(signals.at(-1).changePercent).toBe(200);
  expect(warnings).toEqual([expect.stringContaining("below zero")]);
});

test("a sector whose first closes lie on both sides of zero has no change", () => {
  const period = { firstDate: "2024-05-13", lastDate: "2024-05-14", lowest: null, highest: null, volume: 1, days: 2 };
  const historyOf = (ticker, firstClose, lastClose) => ({
    ticker,
    summaries: () => [{ ...period, firstClose, lastClose }],
  });
  const companies = new Map(["A", "B"].map((ticker) => [ticker, { sector: "Energy" }]));
  const report = sectorsReport({ histories: [historyOf("A", -5, 5), historyOf("B", 5, 6)], companies });
  expect([...report.rows()][0].slice(0, 5)).toEqual(["Energy", 2024, null, "A", 200]);
});

test("a name is one ticker however a table saves its accents, but stays as it was sent in JSON", async () => {
  const names = ["Nestl\u00e9", "Nestle\u0301"];
  const rows = names.map((name, day) => `${name},2024-05-1${day},90,91,89,90.3,100`);
  const { events, records } = await readWith(daily, { "daily.csv": [HEADER, ...rows].join("\n") });
  expect(events.map(({ ticker }) => ticker)).toEqual([names[0], names[0]]);
  expect(records[1].raw).toBe(rows[1]);
  expect((await readWith(daily, { [`${names[1]}.csv`]: "date,close\n2024-05-13,90" })).events[0].ticker).toBe(names[0]);
  const { signals } = await replay(
    dailyPipeline(),
    names.map((ticker) => ({ ...dayOf(90), ticker })),
  );
  expect(signals.map(({ ticker }) => ticker)).toEqual(names);
});
