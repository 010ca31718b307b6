import fc from "fast-check";
import { expect, test } from "vitest";
import { forAll } from "../../testing/mangling.js";
import { PackedPoints } from "./packed-points.js";

const flatValue = fc.oneof(fc.double(), fc.string(), fc.constantFrom(null, undefined, true));
const point = fc.oneof(
  {
    arbitrary: fc.dictionary(fc.constantFrom("a", "b", "7", "__proto__"), flatValue, { noNullPrototype: true }),
    weight: 5,
  },
  fc.object(),
  fc.array(flatValue),
);

test("any points have the JSON that they had when they were packed, whatever is packed later", () =>
  forAll(fc.array(fc.array(point)), 300, (runs) => {
    const packed = runs.map((points) => new PackedPoints(points));
    expect(packed.map((each) => each.texts())).toEqual(
      runs.map((points) => points.map((each) => JSON.stringify(each))),
    );
  }));

test("a point that is changed later stays as it was", () => {
  const [flat, nested] = [{ close: 1 }, { fills: [1] }];
  const packed = new PackedPoints([flat, nested]);
  flat.close = nested.fills[0] = 2;
  expect(packed.texts()).toEqual(['{"close":1}', '{"fills":[1]}']);
});
