import fc from "fast-check";
import { expect, test } from "vitest";
import { replay } from "../../../runtime/replay/replay.js";
import { bars, START_MS } from "../../../testing/bars.js";
import { forAll } from "../../../testing/mangling.js";
import { runWithCuts } from "../../../testing/resume.js";
import { indicatorTable } from "../reports/indicator-csv.js";
import { MAX_TRADE_IDS } from "../bars/open-bar.js";
import { marketPipeline } from "../pipeline.js";
import { marketCommandSettingsSchema } from "../settings.js";

const at = (second) => START_MS + second * 1000;
const trade = (second, price, fields) => ({
  type: "trade",
  symbol: "ACME",
  time: at(second),
  price,
  size: 10,
  ...fields,
});
const clock = (second) => ({ type: "clock", symbol: "ACME", time: at(second) });

async function built(events, settings = {}) {
  const { signals, rejections } = await replay(
    indicatorTable(marketCommandSettingsSchema.parse(settings)).pipeline,
    events,
  );
  return {
    bars: signals.map(({ csv }) => csv.slice(11).split(",", 6).join(" ")),
    codes: rejections.map(({ code }) => code),
  };
}

const tradesOf = (some) =>
  some.flatMap(({ open, high, low, close, volume }, minute) =>
    [open, high, low, close].map((price, i) => trade(60 * minute + i, price, { size: volume / 4, id: i })),
  );

test("a bar closes on a later trade or a clock, and no sooner, whatever the order of its trades", async () => {
  const first = [trade(30, 12), trade(5, 10), trade(59.999, 11), trade(40, 9), clock(59)];
  expect((await built(first)).bars).toEqual([]);
  expect(await built([...first, trade(185, 13), clock(240), clock(300)])).toEqual({
    bars: ["09:00:00Z 10 12 9 11 40", "09:03:00Z 13 13 13 13 10"],
    codes: [],
  });
});

test("a trade for a bar that has closed is late, and one that repeats an id is a duplicate", async () => {
  const events = [
    trade(1, 10, { id: 7 }),
    trade(1, 10, { id: "7" }),
    trade(1, 10),
    clock(60),
    trade(2, 99),
    trade(130, 11),
    trade(70, 99),
    clock(180),
  ];
  expect(await built(events)).toEqual({
    bars: ["09:00:00Z 10 10 10 10 20", "09:02:00Z 11 11 11 11 10"],
    codes: ["duplicate", "late", "late"],
  });
});

test("a ready-made bar closes an earlier open one, and takes the place of its own", async () => {
  const bar = (minute, changes) => ({
    type: "bar",
    symbol: "ACME",
    time: at(60 * minute),
    open: 5,
    high: 5,
    low: 5,
    close: 5,
    ...changes,
  });
  expect(await built([trade(1, 10), bar(0, { high: 1 }), bar(1), trade(121, 11), bar(2), clock(600)])).toEqual({
    bars: ["09:00:00Z 10 10 10 10 10", "09:01:00Z 5 5 5 5 0", "09:02:00Z 5 5 5 5 0"],
    codes: ["invalid"],
  });
});

test("long bars are counted from local midnight, also on a day of 23 hours", async () => {
  const settings = { barSeconds: 86_400, timezone: "America/New_York" };
  const on = (time, price) => ({ ...trade(0, price), time });
  const { bars: days } = await built(
    [on("2024-03-10T05:30:00Z", 1), on("2024-03-11T03:30:00Z", 2), on("2024-03-11T04:00:00Z", 3)],
    settings,
  );
  expect(days).toEqual(["05:00:00Z 1 2 1 2 20"]);
});

test("trades give the signals of their bars", async () => {
  expect(await replay(marketPipeline(), [...tradesOf(bars(100)), clock(6000)])).toMatchObject({
    signals: (await replay(marketPipeline(), bars(100))).signals,
  });
});

test("a live clock makes a bar of warm-up trades current", async () => {
  const events = [...tradesOf(bars(100)).map((each) => ({ ...each, warmUp: true })), clock(6000)];
  expect(
    (await replay(marketPipeline(), events)).signals.slice(-2).map(({ reason }) => reason === "warm-up-bar"),
  ).toEqual([true, false]);
});

test("a warm-up clock makes a bar of live trades a warm-up", async () => {
  const { signals } = await replay(marketPipeline(), [...tradesOf(bars(100)), { ...clock(6000), warmUp: true }]);
  expect(signals.slice(-2).map(({ reason }) => reason === "warm-up-bar")).toEqual([false, true]);
});

test("an open bar survives a restart at any point, with its ids", async () => {
  const events = tradesOf(bars(5)).flatMap((each) => [each, each]);
  const whole = await runWithCuts(marketPipeline, events);
  await forAll(fc.array(fc.record({ at: fc.nat(events.length), restart: fc.boolean() })), 30, async (cuts) =>
    expect(await runWithCuts(marketPipeline, events, cuts)).toEqual(whole),
  );
});

test("a bar remembers ids up to its limit", async () => {
  const events = Array.from({ length: MAX_TRADE_IDS + 1 }, (_, id) => trade(1, 10, { id, size: 1 }));
  expect(await built([...events, clock(60)])).toEqual({
    bars: [`09:00:00Z 10 10 10 10 ${MAX_TRADE_IDS}`],
    codes: ["too-many-trades"],
  });
});
