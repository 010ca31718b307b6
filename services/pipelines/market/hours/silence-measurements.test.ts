import { describe, expect, test } from "vitest";
import { DAY_MS, MINUTE_MS } from "../../../core/time/units.js";
import { Replay, replay } from "../../../runtime/replay/replay.js";
import { marketPipeline } from "../pipeline.js";
import { loadState } from "../../../core/state/archive-reader.js";
import { saveState } from "../../../core/state/archive-writer.js";
import { recordsOf } from "../../../core/contract/input-record.js";

const NEW_YORK = "Mon-Fri 09:30-16:00 America/New_York";

function bars(from, minutes, { symbol = "ACME", everyMinutes = 1 } = {}) {
  return Array.from({ length: minutes / everyMinutes }, (_, index) => ({
    ...{ type: "bar", symbol, open: 10, high: 11, low: 9, close: 10, volume: 1 },
    time: new Date(Date.parse(from) + index * everyMinutes * MINUTE_MS).toISOString(),
  }));
}

/** Returns a function from a time to each set of hours' overdue seconds, or "closed". */
async function overdueAfter(events, settings = {}) {
  const { scorecard } = await replay(marketPipeline(settings), events);
  return (time) => {
    const named = (name) => scorecard.measurements(Date.parse(time)).filter((each) => each.name === name);
    const overdue = named("bar_overdue_seconds");
    return Object.fromEntries(
      named("open").map(({ labels, value }, index) => [
        labels.hours,
        value || overdue[index].value ? overdue[index].value : "closed",
      ]),
    );
  };
}

describe("given hours", () => {
  test.each([
    ["the next bar has not ended", "2026-03-05T15:00:59Z", 0],
    ["the feed has died", "2026-03-05T15:04Z", 180],
    ["night", "2026-03-05T21:00Z", "closed"],
    ["a holiday", "2026-03-06T15:00Z", "closed"],
    ["the weekend", "2026-03-07T15:00Z", "closed"],
    ["the first bar after the clocks changed has not ended", "2026-03-09T13:30:30Z", 0],
    ["that bar does not come", "2026-03-09T13:33Z", 120],
    ["an early close", "2026-03-10T17:00Z", "closed"],
  ])("%s", async (_, time, expected) => {
    const settings = { hours: NEW_YORK, closedDays: "2026-03-06,2026-03-10 13:00" };
    expect((await overdueAfter(bars("2026-03-05T14:30Z", 30), settings))(time)).toEqual({ [NEW_YORK]: expected });
  });

  test("a symbol that is always open is judged apart, on holidays too", async () => {
    const events = [...bars("2025-12-24T20:30Z", 30), ...bars("2025-12-25T02:30Z", 30, { symbol: "BTC" })];
    const at = await overdueAfter(events, {
      hours: NEW_YORK,
      symbolHours: { BTC: "always" },
      closedDays: "2025-12-25",
    });
    expect(at("2025-12-25T03:03Z")).toEqual({ [NEW_YORK]: "closed", always: 120 });
  });

  test.each([
    ["Sun-Thu 18:00-17:00", "2026-03-06T16:59Z", true],
    ["Sun-Thu 18:00-17:00", "2026-03-06T18:00Z", false],
    ["Mon, Fri 09:00-11:30 12:30-15:30", "2026-03-06T12:00Z", false],
    ["Fri-Mon 00:00-24:00", "2026-03-08T23:59Z", true],
  ])("%s at %s", async (hours, time, isOpen) => {
    expect((await overdueAfter(bars("2026-03-05T14:30Z", 2), { hours }))(time)[hours] !== "closed").toBe(isOpen);
  });

  test.each([{ hours: "9-5" }, { hours: "Mon-Fri 09:30-16:00 Mars" }, { closedDays: "2026-02-30" }])(
    "%o is refused with an example",
    (settings) => expect(() => marketPipeline(settings)).toThrow(/such as/),
  );
});

describe("learned hours", () => {
  const session = (day, minutes = 390) =>
    bars(new Date(Date.parse("2026-02-02T14:30Z") + day * DAY_MS).toISOString(), minutes, { everyMinutes: 5 });

  test("an exchange's nights and weekend are closed, and yesterday's outage hides nothing", async () => {
    const at = await overdueAfter([...session(0), ...session(1), ...session(2, 60), ...session(3, 120)]);
    expect(at("2026-02-05T16:38Z")).toEqual({ learned: 180 });
    for (const time of ["2026-02-05T21:00Z", "2026-02-06T14:29Z", "2026-02-07T15:00Z"])
      expect(at(time), time).toEqual({ learned: "closed" });
    expect(at("2026-02-09T14:37Z")).toEqual({ learned: 120 });
  });

  test("a market that has shown no night is open at any hour, beside one that has", async () => {
    const coin = bars("2026-02-05T00:00Z", 50 * 60, { symbol: "BTC", everyMinutes: 5 });
    const at = await overdueAfter([...session(3), ...session(4), ...coin]);
    expect(at("2026-02-07T02:08Z")).toEqual({ learned: "closed", "learned-all-day": 180 });
  });

  test("a new feed is open", async () => {
    expect((await overdueAfter(bars("2026-02-07T03:00Z", 5)))("2026-02-07T03:08Z")).toEqual({ learned: 120 });
  });
});

test("a symbol that died before a restart raises nothing beside ones that trade all day", async () => {
  const pipeline = marketPipeline();
  async function stateAfter(events) {
    const host = new Replay(pipeline);
    for await (const { rejections } of host.run(recordsOf(events, "events"))) expect(rejections).toEqual([]);
    return [...host.states()][0];
  }
  const dead = pipeline.createState({ key: "OLD", resets: 0 });
  loadState(dead, saveState(await stateAfter(bars("2026-03-01T00:00Z", 30, { symbol: "OLD" }))));
  const live = await stateAfter(bars("2026-03-04T00:00Z", 1500));
  const overdue = (...states) =>
    pipeline
      .scorecard(states)
      .measurements(Date.parse("2026-03-05T01:00:30Z"))
      .flatMap(({ name, labels, value }) => (name === "bar_overdue_seconds" ? [[labels.hours, value > 0]] : []));
  expect([overdue(dead), overdue(dead, live)]).toEqual([[["learned", true]], [["learned-all-day", false]]]);
});
