import fc from "fast-check";
import { bufferCount, from, identity, lastValueFrom, map, mergeAll, mergeMap, pipe, toArray } from "rxjs";
import { expect, test } from "vitest";
import { forAll } from "../../testing/mangling.js";
import { keyByKey } from "./key-by-key.js";

const KEYS = Array.from({ length: 50 }, (_, key) => 50 - key - 1);

function run(events, operator) {
  const states = KEYS.map((key) => ({ key, seen: 0 }));
  const items = events.map(([key, resultCount]) => ({ state: states.find((state) => state.key === key), resultCount }));
  return lastValueFrom(from(items).pipe(operator, toArray()));
}

const numbered = mergeMap(({ state, resultCount }) =>
  Array.from({ length: resultCount }, () => `${state.key}:${state.seen++}`),
);
const heldBack = pipe(bufferCount(7), mergeAll());

test("it gives what the operator alone gives, in the same order, however many results an item has", () =>
  forAll(fc.array(fc.tuple(fc.nat(49), fc.nat(2)), { maxLength: 200, size: "max" }), 200, async (events) => {
    expect(await run(events, keyByKey(numbered, heldBack))).toEqual(await run(events, numbered));
  }));

test("among many keys, the operator sees one key after another", async () => {
  const seen = [];
  await run(
    [...KEYS, ...KEYS].map((key) => [key]),
    keyByKey(
      map(({ state }) => seen.push(state.key)),
      identity,
    ),
  );
  expect(seen).toEqual(KEYS.flatMap((key) => [key, key]));
});
