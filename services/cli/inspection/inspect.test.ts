import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ROOT } from "../../../scripts/bootstrap.js";
import { barCsv, bars, timeAt } from "../../testing/bars.js";
import { jsonLines, linesOf, scratchFile, signalbox as spawned } from "../../testing/command.js";
import { daysCsv, simulatedDays } from "../../testing/days.js";
import { signalboxInProcess as signalbox } from "../../testing/in-process-command.js";
import { listingsCsv, simulatedListings } from "../../testing/listings.js";
import { STARTER } from "../../testing/modules.js";
import { callsCsv, simulatedTrains } from "../../testing/trains.js";

const RAIL_SAMPLES = join(ROOT, "services/pipelines/rail/tables/testing");
const GERMAN =
  "Date;Open;High;Low;Close;Remark\n13.05.2024;1.041,2;1.041,9;1.041,0;1.041,5;x\n14.05.2024;1.041,5;1.042,3;1.041,4;1.042,1;y\n";

async function inspect(...args) {
  const { code, stdout } = await signalbox(["inspect", ...args, "--json"]);
  return { code, ...JSON.parse(stdout) };
}

const wordsOf = (line) =>
  execFileSync("bash", ["-c", `printf '%s\\0' ${line}`], { encoding: "utf8" })
    .split("\0")
    .slice(0, -1);

describe("the pipeline is found, and the pasted command gives the same events", () => {
  const archives = readdirSync(RAIL_SAMPLES).filter((name) => /\.(csv|json)$/.test(name));
  test.each([
    ["market", "it's $HOME.csv", () => barCsv(bars(30))],
    ["market", "german.csv", () => GERMAN],
    [
      "market",
      "no-header.csv",
      () =>
        linesOf(barCsv(bars(30)))
          .slice(1)
          .join("\n"),
    ],
    ["market", "trades.csv", () => `time,price,size\n${timeAt(0)},10.5,3\n${timeAt(1)},10.6,1\n`],
    [
      "market",
      "clock.csv",
      () => "Date,Time,Open,High,Low,Close\n05/13/2024,09:30,2,3,1,2\n05/13/2024,09:31,2,3,1,2\n",
    ],
    ["daily", "days \u001b'é.csv", () => daysCsv(simulatedDays(["A", "B"]))],
    ["daily", "closes.csv", () => "Date,Close\n2024-05-13,12.1\n2024-05-14,12.3\n"],
    ["listings", "cars.csv", () => listingsCsv(simulatedListings(60))],
    ["listings", "odd.csv", () => '"Make, model";Year;Preis\nVW Golf;2015;9.500,50\nAudi A3;2018;15.200,00\n'],
    [
      "listings",
      "dated.csv",
      () => "name,date,price,year,km\nGolf,2024-05-13,9500,2015,80000\nA3,2024-05-14,15200,2018,40000\n",
    ],
    ["rail", "calls.csv", () => callsCsv(simulatedTrains(2))],
    ...archives.map((name) => ["rail", name, () => readFileSync(join(RAIL_SAMPLES, name))]),
  ])("%s: %j", async (pipeline, name, contentOf) => {
    const file = scratchFile(name, contentOf());
    const found = await inspect(file);
    expect(found).toMatchObject({ code: 0, pipeline, error: null });
    expect(found.options).toContain(pipeline === "listings" ? "--types" : "--columns");
    const [program, command, ...args] = wordsOf(found.command);
    expect([program, command, args]).toEqual(["signalbox", "replay", [pipeline, file, ...found.options]]);
    const plain = await signalbox(["feed", pipeline, file, "--dry-run"]);
    expect((await signalbox(["feed", ...args, "--dry-run"])).stdout).toBe(plain.stdout);
    expect(found.firstEvents.map((event) => JSON.stringify(event))).toEqual(linesOf(plain.stdout).slice(0, 5));
  });
});

test("shows each column, and each symbol's span, bar length and gaps", async () => {
  const events = bars(100).filter((_, minute) => minute !== 10 && (minute < 40 || minute >= 70));
  const table = linesOf(barCsv([...events, events.at(-1)])).map((line, row) => `${line},${row ? "x" : "Remark"}`);
  const file = scratchFile("bars.csv", table.join("\n"));
  const found = await inspect("market", file, "--symbol", "ACME");
  expect(found.files[0].columns.map(({ role }) => role)).toEqual([
    "timestamp",
    "open",
    "high",
    "low",
    "close",
    "volume",
    null,
  ]);
  expect(found.series).toMatchObject([
    { name: "ACME", events: 69, first: timeAt(0), last: timeAt(99), stepSeconds: 60, gapCount: 2 },
  ]);
  expect(found.series[0].longestGaps[0]).toEqual({ from: timeAt(39), to: timeAt(70), seconds: 31 * 60 });
  expect(found).toMatchObject({ read: 70, accepted: 69, rejections: [{ code: "duplicate", count: 1 }] });
  expect(found.command).toContain("--symbol ACME");
  expect((await signalbox(["inspect", file])).stdout).toMatch(
    /Remark +ignored.*bar length.*1 minute +2.*31 minutes.*1 duplicate/s,
  );
});

test("names the other pipelines that could read a file, and tells logs apart", async () => {
  expect(await inspect(scratchFile("a.csv", GERMAN))).toMatchObject({ pipeline: "market", otherPipelines: ["daily"] });
  for (const [pipeline, events] of Object.entries({ rail: simulatedTrains(2), listings: simulatedListings(3) }))
    expect(await inspect(scratchFile("a.jsonl", jsonLines(events)))).toMatchObject({
      pipeline,
      otherPipelines: [],
      read: events.length,
    });
});

test("prefers a user's module, and keeps it in the command", async () => {
  const file = scratchFile("a.csv", 'Sensor,Timestamp,Celsius,Price\na,2024-01-01 10:00,"20,5",1\n');
  const found = JSON.parse((await spawned(["inspect", file, "--module", STARTER, "--json"])).stdout);
  expect(found).toMatchObject({ pipeline: "heat", firstEvents: [{ sensor: "a", celsius: 20.5 }] });
  expect(found.options.slice(0, 4)).toEqual(["--module", STARTER, "--columns", "sensor=1,time=2,celsius=3"]);
});

test("shows what it understood of a file that it cannot read, and fails", async () => {
  const file = scratchFile("a.csv", "Date,Open,High,Low,Close\n03/04/2021,2,3,1,2\n");
  const found = await inspect(file);
  expect(found).toMatchObject({
    code: 1,
    pipeline: "market",
    command: null,
    error: expect.stringContaining("--date-order"),
  });
  expect(found.files[0].columns[4]).toMatchObject({ heading: "Close", role: "close" });
  expect((await inspect(file, "--date-order", "dmy")).series[0].first).toBe("2021-04-03T00:00:00Z");
  const trades = scratchFile("t.csv", "date,price,size,a,b,c,d,e,f\n03/04/2021 10:00,2,3,x,x,x,x,x,x\n");
  expect(await inspect(trades)).toMatchObject({ code: 1, pipeline: "market" });
  const unknown = await inspect(scratchFile("b.csv", "a,b\nx,y\n"));
  expect(unknown).toMatchObject({ code: 1, error: expect.stringMatching(/No pipeline recognises.*market: .*rail: /s) });
});

test("shows a doubt between two clocks, and pins the one that is found", async () => {
  const trades = (...times) => scratchFile("2024-05-14.csv", `time,price,size\n${times.join(",10,1\n")},10,1\n`);
  const error = expect.stringContaining("--clock-format seconds or hhmmss");
  expect(await inspect(trades(41205, 41210))).toMatchObject({ code: 1, pipeline: "market", error });
  expect((await inspect("market", trades(41259, 41261))).command).toContain("--clock-format seconds");
});

test.each([[[]], [["--json"]]])("lets no control character reach the terminal, with %j", async (flags) => {
  const rows = [
    "symbol,time,price,\u001b[2Jnote\u009b\u202e",
    `A,${timeAt(0)},10,x`,
    `B\u0007,${timeAt(1)},\u001b]0;\u009d,x`,
  ];
  const { stdout, stderr } = await signalbox([
    "inspect",
    "market",
    scratchFile("a\u001b.csv", rows.join("\n")),
    ...flags,
  ]);
  expect(stdout).toContain("[2Jnote");
  expect((stdout + stderr).replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
});
