import { expect, test } from "vitest";
import { filtersOf, splitArguments } from "./filters.js";

const parse = (line, assignments?) =>
  filtersOf(["symbol", "action", "dayPart"], splitArguments(line.split(" ")).flags, assignments);

test("the same filters look the same however they are given", () => {
  const filters = parse("market --symbol B --day-part=late --symbol A");
  expect(filters).toEqual({ dayPart: ["late"], symbol: ["A", "B"] });
  expect(JSON.stringify(parse("--dayPart late market", ["symbol=A", "symbol=B"]))).toBe(JSON.stringify(filters));
});

test("a flag may list its values", () => {
  expect(parse("market --action buy,sell").action).toEqual(expect.arrayContaining(["buy", "sell"]));
});

test("a mistake is refused, without quoting what may be a secret", () => {
  expect(() => parse("market --tokn=hunter2")).toThrow(/^There is no option --tokn\. .* symbol, action, dayPart\.$/);
  expect(() => parse("market --symbol --action buy")).toThrow("--symbol needs a value.");
  expect(() => parse("market", ["line=1"])).toThrow('There is no filter "line".');
});
