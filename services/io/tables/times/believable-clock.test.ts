import { expect, test } from "vitest";
import { isBelievableClock } from "./believable-clock.js";

/** Each row is a day of May, the column in doubt, a price and perhaps a symbol. */
const believes = (rows) =>
  isBelievableClock(
    rows.split(", ").map((row) => `2024-05-${row}`.split(" ")),
    { dateAt: 0, clockAt: 1, priceAt: 2, symbolAt: 3 },
  );

test.each([
  ["packed digits", "13 093000 20, 13 093100 20.1, 14 093000 20.2"],
  ["digits, newest first", "13 0932 20, 13 0931 20.1, 13 0930 20.2"],
  ["trades with equal times", "13 34200 20, 13 34200 20.1, 13 34275 20.2"],
  ["symbols that take turns", "13 0930 20 A, 13 0930 90 B, 13 0931 20.1 A, 13 0931 90.1 B"],
  ["a daily bar's closing time", "13 17:00 20, 14 17:00 21"],
  ["zeros", "13 000000 20, 14 000000 21"],
])("a clock may be %s", (_, rows) => expect(believes(rows)).toBe(true));

test.each([
  ["a code past midnight", "13 600999 20, 14 600999 20.1"],
  ["a code that spells a time", "13 002345 20, 14 002345 20.1"],
  ["sorted codes", "13 2303 50, 13 2317 170, 13 2330 820, 14 2303 51, 14 2317 171, 14 2330 825"],
  ["codes beside names", "13 2303 50 A, 13 2317 50.1 B, 14 2303 51 A, 14 2317 51.1 B"],
  ["counts in no order", "13 1200 20, 13 900 20, 13 1500 20, 13 300 20"],
])("a clock is not %s", (_, rows) => expect(believes(rows)).toBe(false));
