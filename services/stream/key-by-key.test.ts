import fc from "fast-check";
import { from, lastValueFrom, map, mergeMap, toArray } from "rxjs";
import { expect, test } from "vitest";
import { forAll } from "../testing/mangling.js";
import { keyByKey } from "./key-by-key.js";

function run(events, operator) {
  const states = [0, 1, 2, 3].map((key) => ({ key, seen: 0 }));
  const items = events.map(([key, resultCount]) => ({ state: states[key], resultCount }));
  return lastValueFrom(from(items).pipe(operator, toArray()));
}

const numbered = mergeMap(({ state, resultCount }) =>
  Array.from({ length: resultCount }, () => `${state.key}:${state.seen++}`),
);

test("it gives what the operator alone gives, in the same order, however many results an item has", () =>
  forAll(fc.array(fc.tuple(fc.nat(3), fc.nat(2)), { size: "medium" }), 200, async (events) => {
    expect(await run(events, keyByKey(numbered))).toEqual(await run(events, numbered));
  }));

test("the operator sees one key after another", async () => {
  const seen = [];
  await run([[2], [0], [2], [1], [0]], keyByKey(map(({ state }) => seen.push(state.key))));
  expect(seen).toEqual([2, 2, 0, 0, 1]);
});
