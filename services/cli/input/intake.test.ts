import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { barCsv, bars, scaled } from "../../testing/bars.js";
import { jsonLines, linesOf, parseLines, scratchFile } from "../../testing/command.js";
import { signalboxInProcess as signalbox } from "../../testing/in-process-command.js";
import { callsCsv, simulatedTrains } from "../../testing/trains.js";

const DAY_MS = 86_400_000;
const dailyBars = (count) =>
  bars(count).map((bar, day) => ({ ...bar, time: new Date(Date.UTC(2022, 0, 1) + day * DAY_MS).toISOString() }));
const impossible = (bar) => ({ ...bar, high: bar.low / 2 });
const training = () => ["--model", "elastic-net", "--out", scratchFile("model.json")];

async function rejectionsOf(command) {
  const file = scratchFile("rejected.jsonl");
  const ran = await signalbox([...command, "--rejected", file]);
  return { ...ran, rejections: parseLines(readFileSync(file, "utf8")) };
}

describe("every command reads the same", () => {
  test("from a table with a broken, a repeated and a noisy row", async () => {
    const events = dailyBars(400);
    events[7] = { ...events[7], close: events[7].high * (1 + 1e-15) };
    const lines = linesOf(barCsv(events));
    const file = scratchFile("ACME.csv", lines.toSpliced(50, 0, lines[49], "2022-02-18,1,2").join("\n"));
    const ran = {};
    for (const command of [
      ["replay", "market", file],
      ["feed", "market", file, "--dry-run"],
      ["features", "market", file],
      ["report", "tickers", file, "--format", "json"],
      ["train", "market", file, ...training()],
      ["backtest", "market", file, "--strategy", "edge"],
    ]) {
      const { code, rejections } = (ran[command[0]] = await rejectionsOf(command));
      const found = rejections.map((each) => `${each.source.line} ${each.code}`);
      expect([command[0], code, found]).toEqual([command[0], 0, ["51 duplicate", "52 malformed"]]);
    }
    const closes = events.map(({ close }) => close);
    expect(parseLines(ran.replay.stdout).map(({ close }) => close)).toEqual(closes);
    expect(parseLines(ran.feed.stdout).map(({ close }) => close)).toEqual(closes.toSpliced(48, 0, closes[48]));
    expect(
      linesOf(ran.features.stdout)
        .slice(1)
        .map((line) => Number(line.split(",")[4])),
    ).toEqual(closes);
    expect(ran.report.stderr).toContain("400 days of 1 ticker");
    expect(ran.report.stdout).toContain(String(((closes.at(-1) - closes[0]) / closes[0]) * 100));
    expect(ran.train.stderr).toContain(`Read ${400 - 64} rows with a known outcome`);
    expect(ran.backtest.stderr).toContain("Read 400 bars");
  });

  test.each([
    [
      "market",
      () =>
        bars(9)
          .flatMap((bar, i) => [bar, [impossible(bar), scaled(bar, 2), bar][i % 3]])
          .concat(bars(1, { firstMinute: -5 })),
    ],
    ["rail", () => simulatedTrains(3).flatMap((event, i) => (i % 9 ? [event] : i % 2 ? [event, event] : []))],
    ["daily", () => [1, 2, 1].map((day) => ({ type: "day", ticker: "A", date: `2024-05-0${day}`, close: 9 }))],
  ])("feed counts what replay rejects of a %s log, and still sends it", async (pipeline, eventsOf) => {
    const log = jsonLines(eventsOf());
    const file = scratchFile("events.jsonl", `${log}{oops\n`);
    const replayed = await rejectionsOf(["replay", pipeline, file]);
    const fed = await rejectionsOf(["feed", pipeline, file, "--dry-run"]);
    expect(replayed.rejections.length).toBeGreaterThan(1);
    expect([fed.code, fed.rejections, fed.stdout]).toEqual([0, replayed.rejections, log]);
  });
});

describe("a run that comes to little", () => {
  const wicks = () => dailyBars(400).map((bar, day) => (day % 90 === 70 ? { ...bar, low: bar.low * 0.78 } : bar));
  const flat = () =>
    bars(200).map((bar, i) => (i < 100 ? bar : { ...bar, open: 100, high: 100, low: 100, close: 100 }));

  test("counts the signals held after jumps, and names a setting that frees them", async () => {
    const file = scratchFile("coin.csv", barCsv(wicks()));
    const { stdout, stderr } = await signalbox(["replay", "market", file]);
    expect(parseLines(stdout).filter(({ reason }) => reason === "price-jump")).toHaveLength(330);
    expect(stderr).toContain("330 of 400 signals held after 4 jumps");
    const cured = await signalbox([
      "replay",
      "market",
      file,
      ...stderr.match(/--set market.jumpPercent=\d+/)[0].split(" "),
    ]);
    expect(cured.stdout + cured.stderr).not.toMatch(/price-jump| held /);
  });

  test.each([
    ["flat prices", flat, /of 200 signals held because the price had stopped moving/],
    ["a short file", () => bars(40), /40 of 40 signals held while the model warmed up. Each symbol needs 64 bars/],
    [
      "revised bars",
      () => bars(200).flatMap((bar) => [bar, scaled(bar, 2)]),
      /50.0% of the input as revised.*--columns symbol=/,
    ],
    ["repeated bars", () => bars(200).flatMap((bar) => [bar, bar]), /as duplicate.*files overlap/],
    [
      "late bars",
      () => [...bars(200, { firstMinute: 50 }), ...bars(50)],
      /20.0% of the input as late.*sort it by time/,
    ],
    ["future bars", () => [...bars(200), ...bars(50, { firstMinute: 1e8 })], /as future.*milliseconds/],
  ])("explains %s", async (_, eventsOf, advice) => {
    const file = scratchFile("bars.jsonl", jsonLines(eventsOf()));
    expect(await signalbox(["replay", "market", file])).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(advice),
    });
  });

  test("names a file that gave nothing, and has no advice on a stray bad row", async () => {
    const good = scratchFile("good.jsonl", `${jsonLines(bars(200))}{oops\n`);
    expect((await signalbox(["replay", "market", good])).stderr).not.toMatch(/Rejected|held|Every event/);
    const lost = scratchFile("lost.jsonl", jsonLines(bars(2)));
    expect((await signalbox(["replay", "market", good, lost])).stderr).toContain(
      `Every event of ${lost} was rejected.`,
    );
  });
});

describe("a run that accepts nothing", () => {
  test.each([
    [["replay", "market"]],
    [["replay", "rail"]],
    [["replay", "listings"]],
    [["feed", "market", "--dry-run"]],
    [["features", "market"]],
    [["report", "tickers"]],
    [["train", "market", "--model", "svm", "--out", "unwritten.json"]],
    [["evaluate", "market"]],
    [["backtest", "market", "--strategy", "edge"]],
  ])("fails in %j", async (command) => {
    const file = scratchFile("bars.jsonl", jsonLines(bars(5).map(impossible)));
    expect(await signalbox([...command, file])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/Nothing was accepted. 5 rejected: 5 invalid.*100.0% of the input/s),
    });
  });

  test("fails for a header without rows, and for a symbol that no row has", async () => {
    const empty = await signalbox(["replay", "rail", scratchFile("calls.csv", callsCsv([]))]);
    expect(empty).toMatchObject({ code: 1, stderr: expect.stringContaining("calls.csv has no rows") });
    const log = scratchFile("bars.jsonl", jsonLines(bars(5)));
    expect((await signalbox(["features", "market", log, "--symbol", "OTHER"])).code).toBe(1);
  });

  test.each([[["replay", "market"]], [["feed", "rail", "--dry-run"]], [["report", "tickers"]]])(
    "succeeds on an empty log in %j",
    async (command) => {
      const ran = await signalbox([...command, scratchFile("export.jsonl")]);
      expect(ran).toMatchObject({ code: 0, stderr: expect.stringContaining("The log is empty.") });
    },
  );
});
