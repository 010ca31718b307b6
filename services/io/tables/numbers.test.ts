import fc from "fast-check";
import { expect, test } from "vitest";
import { numberReader } from "./number-reader.js";
import { Row } from "./row.js";
import { TableFindings } from "../../core/contract/table-findings.js";

function read(cell, ...others) {
  const row = new Row(";");
  row.load(`${cell};9\n`);
  row.scan(0, 1);
  const table = { sample: [cell, ...others].map((each) => [each]), findings: new TableFindings(), otherColumns: [] };
  return numberReader(table, [{ index: 0 }])(row, {
    name: "price",
    index: 0,
  });
}

test("any decimal is read to the same bits as Number reads it", () => {
  const decimal = fc.stringMatching(/^-?\d{1,10}(\.\d{0,12})?(e-?\d)?$/);
  fc.assert(
    fc.property(decimal, (cell) => Object.is(read(cell), Number(cell))),
    { seed: 1, numRuns: 20_000 },
  );
  expect([read(".5"), read(" ")]).toEqual([0.5, undefined]);
});

test.each([".", "1.2.3", "0x10", "Infinity", "1 2", "12 apples", "5%"])("%s is not a number", (cell) => {
  expect(() => read(cell)).toThrow(/^price ".*" is not a number/);
});

test.each([
  ["1,234.5", [], 1234.5],
  ["1.234,5", [], 1234.5],
  ["1 234,5", [], 1234.5],
  ["1'234.5", [], 1234.5],
  ["12,34,567", [], 1_234_567],
  ["１２.５", [], 12.5],
  ["1,234", ["2.5"], 1234],
  ["1,234", ["2,5"], 1.234],
  ["1.234", ["2,5"], 1234],
  ["1.234", [], 1.234],
  ["49.39M", [], 49_390_000],
  ["1,1 Mio.", ["2,5"], 1_100_000],
  ["-$1,234.50", [], -1234.5],
  ["(12.5)", [], -12.5],
  ["Rs. 1,23,456.5", [], 123_456.5],
  ['"=""12.5"""', [], 12.5],
])("%s beside %j is %d", (cell, others, value) => {
  expect(read(cell, ...others)).toBe(value);
});

test("a comma that could be either is refused", () => {
  expect(() => read("1,234", "5,678")).toThrow(/could hold thousands or decimals/);
});

test("one stray cell does not rescale the others", () => {
  expect(read("151.234", "151.254", "151,2")).toBe(151.234);
  expect(() => read("151,234", "151,254", "151.2")).toThrow(/could hold thousands or decimals/);
});

test.each([
  ["52,000", ["31,500", "47,000", "0,000", "1,20,000"], 52_000],
  ["1,002", ["1,004", "1,010", "0,998"], 1.002],
  ["1.002", ["1.004", "998", "995"], 1002],
  ["151.234", ["151.254", "151.244", "151.234.000"], 151.234],
  ["1.002", ["1.004", "1"], 1.002],
  ["1.5万", [], 15_000],
  ["1,2 млн", [], 1_200_000],
])("a few cells decide only if they fit the rest: %s beside %j is %d", (cell, others, value) => {
  expect(read(cell, ...others)).toBe(value);
});

test.each(["0,500", "45,5"])("one %s does not make decimals of thousands", (odd) => {
  expect(() => read("52,000", "31,500", "47,000", odd)).toThrow("(52000 or 52)");
});
