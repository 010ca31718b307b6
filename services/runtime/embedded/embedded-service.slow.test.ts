import { execFileSync } from "node:child_process";
import { appendFileSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { railPipeline } from "../../pipelines/rail/pipeline.js";
import { bars, barsOfSymbols } from "../../testing/bars.js";
import { linesOf, parseLines, scratchFile, scratchFolder, signalbox } from "../../testing/command.js";
import { backtest, eventually } from "../../testing/deployment.js";
import { allSignals, embedded, getJson, post, subscribe } from "../../testing/http.js";
import { simulatedTrains } from "../../testing/trains.js";
import { replay } from "../replay/replay.js";

const MARKET = ["market", "--snapshot-seconds", 0.2];
const segmentsOf = ({ folder }, journal) =>
  readdirSync(join(folder, "market", journal)).map((name) => join(folder, "market", journal, name));
const exported = async ({ folder }) => parseLines((await signalbox(["export", "market", "--data-dir", folder])).stdout);

test("what was acknowledged survives kill -9 and torn writes, and resumes to the signals of a replay", async () => {
  const events = [...bars(100, { symbol: "QUIET" }), ...barsOfSymbols(2500, ["A", "B"])];
  let [service, acknowledged] = [await embedded(MARKET), 0];
  for (const killAfterMs of [30, 150, 400]) {
    const crashed = new Promise((resolve) => setTimeout(resolve, killAfterMs)).then(service.crash);
    const send = () => post(service, events.slice(acknowledged, acknowledged + 100)).catch(() => undefined);
    for (let reply = await send(); reply; reply = await send()) acknowledged += reply.body.accepted;
    await crashed;
    for (const file of ["events", "results"].flatMap((journal) => segmentsOf(service, journal).slice(-1)))
      if (file.endsWith(".journal")) appendFileSync(file, readFileSync(file).subarray(20, 90));
    const stored = await exported(service);
    expect([0, 100]).toContain(stored.length - acknowledged);
    [service, acknowledged] = [await embedded(MARKET, service.folder), stored.length];
  }
  await post(service, events.slice(acknowledged));

  const expected = await backtest(events);
  expect([await allSignals(service, events.length), await exported(service)]).toEqual([expected, events]);
  const latest = [...expected.slice(-2), expected[99]].map((line) => JSON.parse(line));
  await eventually(async () => expect(await getJson(service, "/v1/market/latest")).toEqual(latest));
  const history = await getJson(service, "/v1/market/history?subject=B");
  expect(history.map(({ time, high }) => [time, high])).toEqual(
    events
      .filter(({ symbol }) => symbol === "B")
      .slice(-90)
      .map(({ time, high }) => [time, high]),
  );
});

test.skipIf(process.platform !== "linux")(
  "a full disk refuses posts, loses nothing, and needs no restart",
  async () => {
    const [service, events] = [await embedded(MARKET), bars(900)];
    const limitFiles = (bytes) => execFileSync("prlimit", ["--pid", String(service.child.pid), `--fsize=${bytes}:`]);
    await post(service, events.slice(0, 300));
    await allSignals(service, 300);
    // Room for the next events, which are smaller than their signals, and for no more.
    limitFiles(Math.round(2.2 * statSync(segmentsOf(service, "events")[0]).size));
    expect((await post(service, events.slice(300, 600))).status).toBe(200);
    expect(await post(service, events.slice(600))).toMatchObject({ status: 507, body: { code: "disk-full" } });
    await eventually(() => expect(service.stderr).toMatch(/Interrupted.*no room for/));
    await eventually(async () =>
      expect((await getJson(service, "/v1/market/status")).partitions[0].outage).toMatch("no room"),
    );

    limitFiles("unlimited");
    await post(service, events.slice(600));
    expect(await allSignals(service, 900)).toEqual(await backtest(events));
    await service.ready();
  },
);

test("a second process on the folder is refused, and the first goes on", async () => {
  const first = await embedded();
  expect(await signalbox(["serve", "rail", "--data-dir", first.folder, "--port", 0])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("is in use by another signalbox process"),
  });
  expect((await post(first, bars(1))).body.accepted).toBe(1);
});

test("journals are trimmed past their size, behind a snapshot that then carries the state", async () => {
  const [flags, events] = [[...MARKET, "--journal-megabytes", 0.1], bars(3000)];
  const first = await embedded(flags);
  const early = await subscribe(first, "/v1/market/signals");
  await post(first, events.slice(0, 100));
  await early.first(100);
  early.close();
  for (let start = 100; start < 2900; start += 100) await post(first, events.slice(start, start + 100));
  await eventually(async () =>
    expect(await getJson(first, "/v1/market/latest")).toMatchObject([{ time: events[2899].time }]),
  );
  await first.stop();
  const bytes = segmentsOf(first, "events").reduce((total, file) => total + statSync(file).size, 0);
  expect([bytes > 50_000, bytes <= 100_000]).toEqual([true, true]);

  const second = await embedded(flags, first.folder);
  expect(await getJson(second, `/v1/market/signals?from=${early.events()[0].id}`)).toMatchObject({
    code: "position-gone",
  });
  const stream = await subscribe(second, "/v1/market/signals");
  await post(second, events.slice(2900));
  expect(await stream.first(100)).toEqual((await backtest(events)).slice(2900));
  await second.stop();

  rmSync(join(first.folder, "market/snapshot"));
  const { code, stderr } = await signalbox(["serve", "market", "--data-dir", first.folder, "--port", 0]);
  expect([code, linesOf(stderr).at(-1)]).toEqual([
    1,
    expect.stringMatching(/no whole snapshot in the folder.*--cold-start/),
  ]);
});

test("a damaged snapshot and view are made again, and a changed setting is learned again", async () => {
  const [first, events] = [await embedded(["market"]), bars(400)];
  await post(first, events.slice(0, 300));
  await allSignals(first, 300);
  await first.stop();
  for (const file of ["snapshot", "view.jsonl"].map((name) => join(first.folder, "market", name)))
    writeFileSync(file, readFileSync(file).subarray(0, 1000));

  const second = await embedded(["market", "--model", "logistic"], first.folder);
  await eventually(async () => expect(await getJson(second, "/v1/market/latest")).toHaveLength(1));
  await post(second, events.slice(300));
  expect((await allSignals(second, 400)).slice(300)).toEqual(
    (await backtest(events, { model: "logistic" })).slice(300),
  );
});

test("damage in an older file is named, in the log and to the client that meets it", async () => {
  const args = ["market", "--journal-megabytes", 0.2];
  const first = await embedded(args);
  for (const firstMinute of [0, 200]) {
    await post(first, bars(200, { firstMinute }));
    await allSignals(first, firstMinute + 200);
  }
  // Subscribers share a reader, which would answer from what it has already read.
  await first.stop();
  const service = await embedded(args, first.folder);
  const [oldest] = segmentsOf(service, "results");
  writeFileSync(oldest, readFileSync(oldest).fill(0, 500, 501));
  expect(await signalbox(["tail", "market", "--from-beginning", "--url", service.url()])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`${oldest} is damaged at byte`),
  });
  await eventually(() => expect(service.logs().at(-1)).toMatchObject({ level: "error", code: "damaged-journal" }));
});

test("a reset takes its keys out of the latest signals, for good", async () => {
  const first = await embedded(["market"]);
  const symbolsIn = async (service) => (await getJson(service, "/v1/market/latest")).map(({ symbol }) => symbol).sort();
  await post(first, [...barsOfSymbols(3, ["A", "B"]), { ...bars(1)[0], basket: "TECH" }]);
  await eventually(async () => expect(await symbolsIn(first)).toEqual(["A", "ACME", "B"]));
  await post(first, [{ type: "reset", key: "TECH" }]);
  await eventually(async () => expect(await symbolsIn(first)).toEqual(["A", "B"]));
  await first.stop();

  const second = await embedded(["market"], first.folder);
  await post(second, [...bars(1, { symbol: "C" }), { type: "reset", all: true }, ...bars(1, { symbol: "B" })]);
  await eventually(async () => expect(await symbolsIn(second)).toEqual(["B"]));
  expect(await getJson(second, "/v1/market/history?subject=B")).toHaveLength(1);
  await second.crash();
  const third = await embedded(["market"], first.folder);
  await eventually(async () => expect(await symbolsIn(third)).toEqual(["B"]));
});

test("next year's holidays need no learning again, while one that has passed does", async () => {
  const events = simulatedTrains(10).slice(0, 900);
  const [folder, today] = [scratchFolder(), events[450].time.slice(0, 10)];
  const nextYear = `${Number(today.slice(0, 4)) + 1}-01-01`;
  const expected = [];
  for (const [step, holidays] of [[], [nextYear], [nextYear, today]].entries()) {
    const flags = step === 0 ? [] : ["--holidays", scratchFile("holidays.txt", holidays.join("\n"))];
    const service = await embedded(["rail", ...flags], folder);
    expect(await service.metric("signalbox_replayed_events_total")).toBe(step === 2 ? 600 : 0);
    await post(service, events.slice(300 * step, 300 * (step + 1)), { pipeline: "rail" });
    const { signals } = await replay(railPipeline({ holidays }), events.slice(0, 300 * (step + 1)));
    expected.push(...signals.slice(expected.length).map((signal) => JSON.stringify(signal)));
    expect(await allSignals(service, expected.length, "rail")).toEqual(expected);
    await service.stop();
  }
  const log = scratchFile("log.jsonl", (await signalbox(["export", "rail", "--data-dir", folder])).stdout);
  expect(linesOf((await signalbox(["replay", "rail", log])).stdout)).toEqual(expected);
});
