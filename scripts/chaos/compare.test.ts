import { expect, test } from "vitest";
import { compare, noDifferences } from "./compare.js";

test.each([
  ["a1 b1 c1", {}],
  ["a1 c1", { lost: 1 }],
  ["a1 b1 a1 b1 c1", { repeated: 2 }],
  ["a1 b2 c1", { changed: 1 }],
  ["a1 c1 b1", { changed: 1 }],
  ["a1 b1 c1 d1", { changed: 1 }],
])("the verifier finds that %s differs from a1 b1 c1 by %o", async (actual, differences) => {
  const found = noDifferences();
  await compare(["a1", "b1", "c1"], actual.split(" "), (line) => line[0], found);
  expect(found).toEqual({ ...noDifferences(), expected: 3, ...differences });
});
