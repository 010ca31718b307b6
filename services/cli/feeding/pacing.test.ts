import { expect, onTestFinished, test, vi } from "vitest";
import { atSpeed, paced } from "./pacing.js";

test("at speed 60 a minute of events takes a second, and one from the past goes at once", async () => {
  vi.useFakeTimers({ now: 0 }).setTimerTickMode("nextTimerAsync");
  onTestFinished(() => vi.useRealTimers());
  const events = [5, 5, 6, 2, undefined, 9].map((minute) => ({ minute, timeMs: minute && minute * 60_000 }));
  const sent = [];
  for await (const run of paced(events, atSpeed(60))) sent.push([Date.now(), run.map(({ minute }) => minute)]);
  expect(sent).toEqual([
    [0, [5, 5]],
    [1000, [6, 2, undefined]],
    [4000, [9]],
  ]);
});
