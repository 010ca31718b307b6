import { filter, lastValueFrom, of, toArray } from "rxjs";
import { expect, test } from "vitest";
import { stage } from "./stage.js";

const all = (items) => lastValueFrom(items.pipe(toArray()));

test("stages run in order, on either side of another operator, and a shared start stays as it was", async () => {
  const doubled = of(1, 2, 3).pipe(stage((n) => 2 * n));
  const rest = doubled.pipe(
    stage((n) => n + 1),
    filter((n) => n > 3),
    stage(String),
  );
  expect([await all(rest), await all(doubled)]).toEqual([
    ["5", "7"],
    [2, 4, 6],
  ]);
});

test("a stage that throws ends the stream", async () => {
  const seen = [];
  const failing = of(1, 2, 3).pipe(
    stage((n) => seen.push(n)),
    stage((count) => (count === 2 ? expect.fail("No second.") : count)),
  );
  await expect(all(failing)).rejects.toThrow("No second.");
  expect(seen).toEqual([1, 2]);
});
