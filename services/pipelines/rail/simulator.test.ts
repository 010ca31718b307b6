import { expect, test } from "vitest";
import { DAY_MS, MINUTE_MS } from "../../core/time/units.js";
import { replay } from "../../runtime/replay/replay.js";
import { railPipeline } from "./pipeline.js";
import { simulateTrains } from "./simulator.js";

const DAY = [...simulateTrains({ seed: 1, startMs: 0, endMs: DAY_MS })];
const TIMETABLES = new Map(DAY.filter(({ type }) => type === "timetable").map((event) => [event.journey, event]));
const TIMES_MS = new Map(DAY.map(({ type, journey, seq, time }) => [[type, journey, seq].join(), Date.parse(time)]));
const reportedMs = (...report) => TIMES_MS.get(report.join());

test("a simulated day is in time order, and none of it is rejected", async () => {
  expect(DAY.map(({ time }) => time)).toEqual(DAY.map(({ time }) => time).sort());
  expect((await replay(railPipeline(), DAY)).rejections).toEqual([]);
});

test("a return trip leaves from where its inbound train ends, and waits for a late one", () => {
  const turns = [...TIMETABLES.values()].flatMap(({ journey, waitsFor, headsign, calls }) => {
    if (!waitsFor) return [];
    const inbound = TIMETABLES.get(waitsFor[0].journey);
    expect([calls[0].stop, headsign]).toEqual([inbound.headsign, "Central"]);
    const arrivedMs = reportedMs("arrival", inbound.journey, inbound.calls.length);
    return arrivedMs > Date.parse(calls[0].departure) ? [reportedMs("departure", journey, 1) - arrivedMs] : [];
  });
  expect(turns.length).toBeGreaterThan(5);
  expect(turns.filter((turnMs) => turnMs < 4 * MINUTE_MS)).toEqual([]);
});

test("a train is held at a stop now and then", () => {
  const returnJourneys = [...TIMETABLES.values()].filter(({ waitsFor }) => waitsFor);
  const held = returnJourneys.filter(({ journey, calls }) =>
    calls.some(
      ({ seq }) => reportedMs("departure", journey, seq) - reportedMs("arrival", journey, seq) > 8 * MINUTE_MS,
    ),
  );
  expect(held.length).toBeGreaterThan(2);
  expect(held.length).toBeLessThan(returnJourneys.length / 10);
});

test("a simulation with no end adds a clock each minute, and nothing else", () => {
  const live = [];
  for (const event of simulateTrains({ seed: 1, startMs: 0, endMs: Infinity })) {
    if (Date.parse(event.time) >= DAY_MS) break;
    live.push(event);
  }
  expect(live.filter(({ type }) => type !== "clock")).toEqual(DAY);
  expect(live.length - DAY.length).toBe(DAY_MS / MINUTE_MS);
});
