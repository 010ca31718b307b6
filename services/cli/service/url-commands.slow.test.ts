import { existsSync, readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { market } from "../../pipelines/market/definition.js";
import { MARKET_TABLE } from "../../pipelines/market/view.js";
import { barCsv, bars } from "../../testing/bars.js";
import { binance } from "../../testing/binance.js";
import { linesOf, scratchFile, scratchFolder, signalbox, start } from "../../testing/command.js";
import { backtest, eventually } from "../../testing/deployment.js";
import { allSignals, call, embedded } from "../../testing/http.js";
import { train, trainerOf } from "../../testing/models.js";
import { LiveTable } from "../output/live-table.js";

test("feed, publish, reset and tail work over --url, and ride out a restart", async () => {
  const first = await embedded(["market", "--token", "hunter2"]);
  const at = ["--url", first.url(), "--token", "hunter2"];
  // A flag beats the variable of the other way in.
  const run = async (...args) =>
    expect(await signalbox([...args, ...at], { env: { SIGNALBOX_BROKERS: "unused:1" } })).toMatchObject({ code: 0 });
  const tail = start(["tail", "market", ...at]);
  await eventually(() => expect(tail.stderr).toContain("Following"));
  await run("feed", "market", scratchFile("ACME.csv", barCsv(bars(200))));
  await run("publish", "market", "logistic");
  await first.crash();
  await embedded(["market", "--token", "hunter2", "--port", new URL(first.url()).port], first.folder);
  await run("reset", "market", "ACME");
  await run("feed", "market", scratchFile("ACME.csv", barCsv(bars(100))));

  const controls = [
    { type: "model", all: true, text: "logistic" },
    { type: "reset", key: "ACME" },
  ];
  const expected = await backtest([...bars(200), ...controls, ...bars(100)]);
  await eventually(() => expect(linesOf(tail.stdout)).toEqual(expected));
  tail.child.kill("SIGINT");
  expect((await tail.exited).code).toBe(0);

  expect(await signalbox(["tail", "market", "--url", first.url()])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("--token"),
  });
  expect(await signalbox(["feed", "rail", "simulated", ...at])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("runs market, and not rail"),
  });
});

test("publish refuses a model that does not fit the service's settings, and sends one that does", async () => {
  const model = scratchFile("model.json", await train(await trainerOf(market, bars(400)), "elastic-net"));
  const publishTo = async (...flags) =>
    signalbox(["publish", "market", model, "--url", (await embedded(["market", ...flags])).url()]);
  expect(await publishTo("--target", "return")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('trained with target "next-high", and the pipeline has "return"'),
  });
  expect(await publishTo()).toMatchObject({ code: 0, stderr: expect.stringContaining("Published elastic-net") });
});

test("a feed rides out a service that is stopped and started under it, and sends each event once", async () => {
  const [first, events] = [await embedded(["market"]), bars(3000)];
  const file = scratchFile("ACME.csv", barCsv(events));
  const feed = signalbox(["feed", "market", file, "--url", first.url(), "--speed", 60_000]);
  await allSignals(first, 100);
  await first.stop();
  const second = await embedded(["market", "--port", new URL(first.url()).port], first.folder);
  expect(await feed).toMatchObject({ code: 0, stderr: expect.stringContaining("Trying again") });
  expect(await allSignals(second, events.length)).toEqual(await backtest(events));
});

test("a live feed that is started again over --url goes on from where the log ends", async () => {
  const [service, server] = [await embedded(["market"]), await binance(100)];
  const addresses = ["--set", `market.restUrl=${server.restUrl}`, "--set", `market.streamUrl=${server.streamUrl}`];
  for (const missedBars of [0, 20]) {
    server.minute += missedBars;
    const feed = start(["feed", "market", "binance:BTCUSDT", "--url", service.url(), ...addresses]);
    await eventually(() => expect(feed.stderr).toContain("Connected"));
    server.closeBar();
    await allSignals(service, server.minute);
    feed.child.kill("SIGKILL");
  }
  expect(await service.metric('signalbox_events_total{pipeline="market"}')).toBe(122);
});

test("on a terminal, signals are a table, and text cannot steer the terminal", async () => {
  const [signal] = await backtest([{ ...bars(1)[0], open: 5, high: 5, low: 5, close: 5 }]);
  expect(new LiveTable(MARKET_TABLE).linesOf([signal, "\u001b[2J"])).toEqual([
    "time                  symbol      close       action  probability  reason",
    "2024-03-04T09:00:00Z  ACME        5           hold                 warming-up",
    "\ufffd[2J",
  ]);
});

test("the table gains a position and a note once a signal has them", async () => {
  const events = [{ ...bars(1)[0], open: 5, high: 5, low: 5, close: 5 }];
  const strategy = { name: "third", onBar: () => ({ position: -1 / 3, note: "why\u001b" }) };
  const signals = [...(await backtest(events)), ...(await backtest(events, { strategy }))];
  expect(new LiveTable(MARKET_TABLE).linesOf(signals).slice(2)).toEqual([
    "time                  symbol      close       action  position  probability  reason       note",
    "2024-03-04T09:00:00Z  ACME        5           sell    -0.333                 strategy     why\ufffd",
  ]);
});

async function demo(...args) {
  const folder = scratchFolder();
  const running = start(["demo", ...args, "--port", 0], { env: { TMPDIR: folder } });
  const [url] = await eventually(() => /http:\S+/.exec(running.stdout) ?? expect.unreachable(running.stderr));
  return Object.assign(running, { folder, get: async (path) => (await call(url + path)).body });
}

test("the demo says that it is simulated, is warm when it gives its address, goes on, and keeps nothing", async () => {
  const running = await demo("--minutes", 300, "--speed", 600);
  expect([running.stdout, (await running.get("/v1")).notice]).toEqual(
    Array(2).fill(expect.stringMatching(/^SIMULATED DATA.*PLANTED EDGE.*The strategy is edge/s)),
  );
  for (const pipeline of ["market", "rail"]) {
    const latest = await running.get(`/v1/${pipeline}/latest`);
    expect(latest.filter(({ probability, forecasts }) => probability ?? forecasts?.length).length).toBeGreaterThan(2);
    await eventually(async () => expect(await running.get(`/v1/${pipeline}/latest`)).not.toEqual(latest));
  }
  expect((await running.get("/v1/market/latest"))[0]).toMatchObject({ strategy: "edge", forecast: { bars: 15 } });
  running.child.kill("SIGINT");
  expect([(await running.exited).code, existsSync(running.folder) && readdirSync(running.folder)]).toEqual([0, []]);
});

test("the demo plays a file to the signals of its replay, skipping its nights, and a flag overrides its strategy", async () => {
  const events = [...bars(18), ...bars(2, { firstMinute: 100_000 })];
  const running = await demo("market", scratchFile("ACME.csv", barCsv(events)), "--speed", 600, "--strategy", "none");
  expect(await running.get("/v1/market/latest")).not.toMatchObject([{ time: events.at(-1).time }]);
  const settings = { forecastBars: 15, include: ["open", "high", "low", "volume"] };
  const last = JSON.parse((await backtest(events, settings)).at(-1));
  await eventually(async () => expect(await running.get("/v1/market/latest")).toEqual([last]));
  expect(await running.get("/v1")).toEqual({
    pipelines: ["market"],
    learningSettings: { market: expect.objectContaining({ target: "next-high" }) },
    notice: "ACME.csv, played at 600 times real time.",
  });
});
