import { expect, test } from "vitest";
import { scratchFile } from "../../services/testing/command.js";
import { Tally } from "./tally.js";

const GOAL = { faults: 25, events: 1000 };

function round(faults, eventCount, lost = 0) {
  const outputs = { signals: { expected: 9, lost, repeated: 0, changed: 0 } };
  return { result: { pauses: Array(faults).fill({}), eventCount, outputs } };
}

test("a tally carries on from its file until both totals are reached, and counts no unfinished round", () => {
  const file = scratchFile("tally.jsonl", "");
  const resumed = () => new Tally("code a", file);
  expect(resumed().nextRound(GOAL, 10)).toEqual({ faults: 10, events: 400 });
  resumed().add(round(20, 900));
  resumed().add({ error: "A broker did not start." });
  expect(resumed().nextRound(GOAL, 10)).toEqual({ faults: 5, events: 100 });
  resumed().add(round(5, 100));
  expect(resumed().nextRound(GOAL, 10)).toBeUndefined();
  expect(() => new Tally("code b", file)).toThrow("holds rounds of code a, and this is code b");
});

test("a round that differed from its replay ends the run for good", () => {
  const file = scratchFile("tally.jsonl", "");
  new Tally("code a", file).add(round(1, 1, 1));
  const resumed = new Tally("code a", file);
  expect([resumed.isExact, resumed.nextRound(GOAL, 10)]).toEqual([false, undefined]);
});
