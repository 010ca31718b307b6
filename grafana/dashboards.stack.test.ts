import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { expect, test } from "vitest";
import { read } from "../deploy/testing/manifests.js";
import { ensurePrograms } from "../scripts/stack/system-packages.js";
import { needs } from "../scripts/testing/needs.js";
import { simulateDays } from "../services/pipelines/daily/simulator.js";
import { railPipeline } from "../services/pipelines/rail/pipeline.js";
import { market } from "../services/pipelines/market/definition.js";
import { replay } from "../services/runtime/replay/replay.js";
import { barsOfSymbols } from "../services/testing/bars.js";
import { jsonLines, linesOf, scratchFile, signalbox } from "../services/testing/command.js";
import { brokers, eventually } from "../services/testing/deployment.js";
import { at, simulatedTrains, train } from "../services/testing/trains.js";
import { dashboards, isSql, panels } from "./testing/grafana.js";
import { expectDrawable } from "./testing/panel-needs.js";
import { observedDeployment } from "./testing/stack.js";

const QUOTED = `O'Hare "T5"`;
const STRATEGY = "examples/strategies/average-cross.ts";
const BARS = barsOfSymbols(300, [QUOTED, ..."BCDEFG"]);
const DAYS = [...simulateDays({ seed: 1, startMs: Date.UTC(2024, 0), endMs: Date.UTC(2023, 3) }, [QUOTED, "B"])];
const [GONE, CANCELLED, COMING] = ["gone", "cancelled", "coming"].map((id, i) => train(id, ["A", QUOTED, "C"], 4 * i));
const TRAINS = [
  ...["north", "east"].flatMap((network, seed) => simulatedTrains(4, { seed, network, isPlain: false })),
  ...[GONE, CANCELLED, COMING].map(({ timetable }) => timetable),
  ...[
    GONE.departs(1),
    CANCELLED.departs(1),
    CANCELLED.cancel(2),
    GONE.arrives(2),
    GONE.departs(2),
    COMING.departs(1, 5),
  ],
];

async function expectEveryPanelToHaveData(grafana) {
  for (const dashboard of dashboards) {
    const choices = await grafana.choices(dashboard);
    for (const panel of dashboard.panels) {
      for (const { expr, rawSql } of panel.targets) {
        if (isSql(panel)) {
          const used = rawSql.includes("${stop")
            ? choices
            : new Map(choices.map((each) => [Object.values(each)[0], each])).values();
          const frames = [];
          for (const values of used) frames.push(await grafana.frame(rawSql, values));
          expectDrawable(panel, frames);
        } else {
          const hasData = async () => (await grafana.samples(expr)).some(({ value }) => Number.isFinite(value));
          await eventually(async () => expect(await hasData(), `${panel.title}: ${expr}`).toBe(true), 20_000);
        }
      }
    }
  }
}

async function expectMarketToEqualTheBacktest(grafana, { signals, scorecard }) {
  const chosen = { symbol: QUOTED };
  const bars = BARS.filter(({ symbol }) => symbol === QUOTED);
  expect(await grafana.shown("candles and trades", chosen)).toMatchObject(
    bars.map(({ time, open, high, low, close, volume }) => ({ time: new Date(time), open, high, low, close, volume })),
  );

  const [file, csv] = [scratchFile("bars.jsonl", jsonLines(bars)), scratchFile("trades.csv")];
  expect(await signalbox(["backtest", "market", file, "--strategy", STRATEGY, "--trades", csv])).toMatchObject({
    code: 0,
  });
  const fill = (time, price) => [new Date(time), expect.closeTo(Number(price), 6)];
  const closed = linesOf(readFileSync(csv, "utf8"))
    .slice(1)
    .map((line) => line.split(","));
  const fills = (await grafana.shown(": trades", chosen)).toReversed().map(({ time, price }) => [time, price]);
  expect(closed.length).toBeGreaterThan(2);
  expect(fills.slice(0, 2 * closed.length)).toEqual(
    closed.flatMap((cells) => [fill(cells[2], cells[3]), fill(cells[4], cells[5])]),
  );

  const own = scorecard
    .measurements()
    .find(({ name, labels }) => name === "symbol_equity_ratio" && labels.symbol === QUOTED);
  expect((await grafana.shown("equity", chosen)).at(-1).equity).toBeCloseTo(own.value, 12);
  const { close, forecast } = signals.filter(({ symbol }) => symbol === QUOTED).at(-16);
  expect((await grafana.shown("forecast band", chosen)).at(-1).high).toBeCloseTo(
    close * (1 + forecast.highBps / 1e4),
    9,
  );
}

async function expectTheBoardToBeRight(grafana) {
  const board = (to) => grafana.shown("trains due", { network: "south", stop: QUOTED, to });
  expect((await board(at(5))).map(({ journey }) => journey)).toEqual(["gone", "cancelled", "coming"]);
  expect(await board(at(14))).toMatchObject([
    { journey: "coming", status: "late", destination: "C", updated: new Date(at(13)) },
  ]);
  expect(await board(at(60))).toMatchObject([{ journey: "coming", status: "no news" }]);
}

test.skipIf(!brokers)("every panel has the right data, even after partitions move", async (context) => {
  needs(context, () => ensurePrograms("prometheus", "promtool", "postgres"));
  const { live, replicas, postgres, grafana } = await observedDeployment("--strategy", STRATEGY);
  const everything = panels.flatMap(({ targets }) => targets.map(({ expr }) => expr)).join();
  for (const counter of new Set(everything.match(/signalbox_(?!feed|forward)\w+_(total|count|bucket)\b/g))) {
    const instances = async () => new Set((await grafana.samples(counter)).map(({ instance }) => instance));
    await eventually(async () => expect((await instances()).size, counter).toBeGreaterThanOrEqual(2));
  }
  expect(await grafana.samples("sum(signalbox_market_signals_total)")).toEqual([{ value: 0 }]);

  await live.feed(BARS);
  const producer = await live.producer();
  for (const [name, events] of Object.entries({ rail: TRAINS, daily: DAYS })) {
    const messages = events.map((event) => ({ key: event.network ?? event.ticker, value: JSON.stringify(event) }));
    await producer.send({ topic: `${live.prefix}${name}.events`, messages });
  }
  const { pipeline } = await market.configure({ strategy: STRATEGY, forecastBars: 15 });
  const replayed = {
    market: await replay(pipeline, BARS),
    rail: await replay(railPipeline({ refreshSeconds: 60 }), TRAINS),
  };
  const counts = { market: BARS.length, rail: replayed.rail.signals.length, daily: DAYS.length };
  for (const [name, count] of Object.entries(counts))
    await eventually(async () =>
      expect(await postgres.query(`SELECT count(*)::int FROM ${name}_signals`)).toEqual([{ count }]),
    );
  await eventually(async () =>
    expect((await postgres.query("SELECT FROM listings_signals")).length).toBeGreaterThanOrEqual(300),
  );

  await expectEveryPanelToHaveData(grafana);
  await expectMarketToEqualTheBacktest(grafana, replayed.market);
  await expectTheBoardToBeRight(grafana);
  const lastDay = DAYS.findLast(({ ticker }) => ticker === QUOTED);
  expect(await grafana.shown("months", { ticker: QUOTED })).toMatchObject([{}, {}, { close: lastDay.close }]);
  await expect(grafana.frame("DELETE FROM market_signals", {})).rejects.toThrow("permission denied");
  const recoveries = await grafana.shown("Recoveries");
  expect(recoveries.map(({ value }) => value >= 4)).toEqual([true, true]);

  const totals = [
    ["Return of following the signals", "market", "return_ratio", { costs: "after" }],
    ["Positions", "market", "positions", { side: "long" }],
    ["Forecast coverage", "market", "interval_coverage_ratio", undefined],
    ["Recent Brier score, beside the baselines", "market", "recent_brier_score", { predictor: "model" }],
    // These bars are long past, so every symbol's feed is dead.
    ["Stale symbols", "market", "symbols", undefined],
    ["Error by calls ahead", "rail", "mae_seconds", { predictor: "model", calls_ahead: "1" }, { calls_ahead: "01" }],
  ];
  async function totalsEqualTheReplay() {
    for (const [title, of, name, labels, renamed] of totals) {
      const measurements = replayed[of].scorecard.measurements();
      const { value } = measurements.find((each) => each.name === name && isDeepStrictEqual(each.labels, labels));
      expect(await grafana.shown(title), title).toContainEqual({
        ...labels,
        ...renamed,
        value: expect.closeTo(value, 9),
      });
    }
  }
  await eventually(totalsEqualTheReplay, 20_000);

  const exported = await (await replicas[0].get("/metrics")).text();
  const lint = spawnSync("promtool", ["check", "metrics"], { input: exported, encoding: "utf8" });
  expect(lint).toMatchObject({ status: 0, stderr: "" });
  for (const name of read("deploy/prometheus/alerts.yaml").match(/signalbox_(?!feed|forward)\w+/g))
    expect(exported).toContain(`# TYPE ${name} `);

  await replicas[0].stop();
  await eventually(async () => expect(await grafana.shown("Partitions by replica")).toMatchObject([{ value: 8 }]));
  await totalsEqualTheReplay();
});
