import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { inSql } from "../../../../bench/peers/daily-sql.js";
import { Random } from "../../../core/state/random.js";
import { linesOf, scratchFile, signalbox } from "../../../testing/command.js";
import { daysCsv, simulatedDays } from "../../../testing/days.js";
import { sharedData } from "../../../testing/shared-data.js";
import { KdTree } from "./kd-tree.js";

const HEADER = "ticker,open,close,adj_close,low,high,volume,date";

async function expectAsInSql(kind, question) {
  const flags = Object.entries(question).flatMap(([name, value]) =>
    name === "prices" ? [value] : [`--${name}`, value],
  );
  const [ours, theirs] = await Promise.all([
    signalbox(["report", kind, ...flags, "--format", "json"]),
    inSql(kind, { ...question, hasRepeats: true }),
  ]);
  const close = (value) => (typeof value === "number" ? expect.closeTo(value, 8) : value);
  expect(theirs.length).toBeGreaterThan(0);
  expect(JSON.parse(ours.stdout)).toEqual(
    theirs.map((row) => Object.fromEntries(Object.entries(row).map(([name, value]) => [name, close(value)]))),
  );
  return ours.stderr;
}

describe.for([
  ["tickers", {}],
  ["sectors", { from: 2024 }],
  ["pairs", { year: 2023, threshold: 9 }],
])("%s equals SQL in DuckDB", ([kind, choices]) => {
  test("on shuffled rows with gaps and repeats", async () => {
    const [tickers, random] = [Array.from({ length: 30 }, (_, index) => `T${index}`), new Random(1)];
    const days = simulatedDays(tickers).filter(
      ({ ticker, date }) => random.below(5) > 0 && !(ticker === "T7" && date > "2023-11"),
    );
    const repeats = days.slice(0, 3000).map((day) => ({ ...day, close: day.close + 1, volume: 1 }));
    const prices = scratchFile("prices.csv", daysCsv(random.shuffle([...days, ...repeats])));
    const sectors = tickers.slice(1).map((ticker, index) => `${ticker},${["N/A", "Energy", "Finance"][index % 3]}\n`);
    const said = await expectAsInSql(kind, {
      prices,
      companies: scratchFile("companies.csv", `ticker,sector\n${sectors.join("")}`),
      ...choices,
    });
    expect(said).toContain("3,000 duplicate");
    if (kind === "sectors") expect(said).toContain("Left out 10 tickers without a sector.");
  });

  test("on real prices", async (context) => {
    const [prices, companies] = ["prices-2016-2018.csv.gz", "companies.csv"].map((name) =>
      sharedData(context, `daily/${name}`),
    );
    await expectAsInSql(kind, { prices, companies, ...(kind === "pairs" && { year: 2017, threshold: 2 }) });
  });
});

test("pairs whose changes differ by exactly the threshold count, and the year is the last whole one", async () => {
  const rows = Array.from({ length: 12 }, (_, index) => `2020-${String(index + 1).padStart(2, "0")}`).flatMap((month) =>
    Object.entries({ B: 10.2, A: 10.1, C: 10.31 }).flatMap(([ticker, last]) => [
      `${ticker},${month}-02,10`,
      `${ticker},${month}-20,${last}`,
    ]),
  );
  const file = scratchFile("prices.csv", ["Symbol,Date,Close", ...rows, "A,2021-01-04,5"].join("\n"));
  const lines = linesOf((await signalbox(["report", "pairs", file, "--format", "csv"])).stdout);
  expect(lines.map((line) => line.split(",", 3).join())).toEqual([
    "ticker_a,ticker_b,month",
    ...Array.from({ length: 12 }, (_, index) => `A,B,${index + 1}`),
  ]);
});

test("a report takes and rejects the rows that the pipeline does, however far down they stand", async () => {
  const odd = [
    "1,0,1,1,2,5",
    "1,2,1,-1,2,5",
    "1,2,1,,,",
    "x,2,1,1,2,5",
    "1,2.1234567890123456789,1,1,2,5",
    "1,2,1,1,9999999999999999999,5",
    "1,2,1,1,2",
  ];
  const dates = ["2025-02-30", "1799-01-01", "2199-01-01", "2023-01-02"];
  const rows = [
    ...odd.map((cells, day) => `SIM-A,${cells},2025-01-0${day + 1}`),
    ...dates.map((date) => `SIM-A,1,2,1,1,2,5,${date}`),
  ];
  const [file, ...kept] = [
    scratchFile("prices.csv", daysCsv(simulatedDays()) + rows.join("\n")),
    scratchFile("a"),
    scratchFile("b"),
  ];
  await Promise.all(
    [
      ["report", "tickers"],
      ["replay", "daily"],
    ].map((command, index) => signalbox([...command, file, "--rejected", kept[index]])),
  );
  const [reported, replayed] = kept.map((each) => linesOf(readFileSync(each, "utf8")));
  expect(reported).toHaveLength(8);
  expect(reported).toEqual(replayed);
});

test("neighbours are found with a small share of all comparisons", () => {
  const random = new Random(1);
  const points = Array.from({ length: 3000 }, () => Array.from({ length: 12 }, () => 6 * random.normal()));
  points.push(points[5].map((value) => value + 0.9));
  const tree = new KdTree(points);
  expect(points.flatMap((_, index) => tree.neighboursAfter(index, 1).map((other) => [index, other]))).toEqual([
    [5, 3000],
  ]);
  expect(tree.comparisonCount).toBeLessThan(points.length ** 2 / 2 / 20);
});

test("users' text stays text in CSV and HTML, which has charts and names", async () => {
  const prices = scratchFile("prices.csv", `${HEADER}\n=A1,1,2,2,1,2,5,2020-01-02\n=A1,1,1,1,1,2,5,2020-01-03\n`);
  const companies = scratchFile("companies.csv", 'ticker,name,sector\n=A1,<script>x</script>,"@SUM(1,2)"\n');
  const [csv, html] = await Promise.all(
    ["csv", "html"].map((format) =>
      signalbox(["report", "sectors", prices, "--companies", companies, "--format", format]),
    ),
  );
  expect(linesOf(csv.stdout)[1]).toBe(`"'@SUM(1,2)",2020,-50,'=A1,-50,'=A1,10`);
  expect(html.stdout).toMatch(/<svg.*&#60;script&#62;x/s);
  expect(html.stdout).not.toContain("<script>");
});

test.for([
  [["volumes", "a.csv"], "Choose from tickers, sectors, pairs"],
  [["sectors", "a.csv"], "Pass --companies"],
  [["tickers"], "Name files of daily prices, or pass --brokers"],
  [["tickers", "a.csv", "--from", "2020", "--to", "2019"], "--from must not be after --to"],
])("report %s is a wrong call", async ([args, words]) => {
  expect(await signalbox(["report", ...args])).toMatchObject({ code: 2, stderr: expect.stringContaining(words) });
});
