import fc from "fast-check";
import { expect, test } from "vitest";
import { JsonWriter } from "./json-writer.js";

const writer = new JsonWriter();
const agrees = (values) =>
  writer.lines(values).toString() === values.map((each) => `${JSON.stringify(each)}\n`).join("");

test("any number is written as JSON writes it", () => {
  const shortDecimal = fc
    .tuple(fc.maxSafeInteger(), fc.nat(16), fc.nat(9))
    .map(([n, cut, places]) => Math.trunc(n / 10 ** cut) / 10 ** places);
  fc.assert(fc.property(fc.array(fc.oneof(fc.double(), shortDecimal), { minLength: 20 }), agrees), {
    seed: 1,
    numRuns: 1000,
  });
  expect(agrees([1e-6, 0.1, -0, 999_999_999.999_999, -999_999_999, 1e9, NaN])).toBe(true);
  expect(agrees(Array.from({ length: 20_003 }, (_, index) => index - 10_001))).toBe(true);
});

test("any value is written as JSON writes it, whatever shapes came before", () => {
  const anything = fc.anything({
    stringUnit: "binary",
    withDate: true,
    withNullPrototype: true,
    withSparseArray: true,
  });
  fc.assert(fc.property(fc.array(fc.oneof(fc.jsonValue(), fc.array(anything))), agrees), { seed: 1, numRuns: 300 });
  expect(agrees(["\ud800", { a: undefined }, { a: 1, toJSON: () => 2 }, { f() {}, b: [() => 0] }])).toBe(true);
});

test("values that outgrow its buffer come out whole, and stay so when more are written", () => {
  const values = Array.from({ length: 40 }, (_, index) => ({ index, text: "é\n".repeat(100 * index) }));
  const { bytes, ends } = writer.measuredLines(values);
  const written = ends.map((end, index) => bytes.subarray((ends[index - 1] ?? -1) + 1, end));
  writer.measuredLines(values.toReversed());
  expect(written.map((bytes) => JSON.parse(Buffer.from(bytes)))).toEqual(values);
});
