import { SignalboxError } from "../../../core/errors.js";
import { LEFT_OUT } from "../../../io/tables/headers/renames.js";
import { nearlyAll } from "../../../io/tables/majority.js";
import { isNumber, NO_VALUE } from "../../../io/tables/numbers.js";
import { isBelievableClock } from "../../../io/tables/times/believable-clock.js";
import { parseEpoch, splitTime } from "../../../io/tables/times/time-parts.js";
import { priceOrdersOf, type PricePlaces } from "./price-order.js";
import { isTime, numbersIn, oldestFirst, type NumberRows, type Rows } from "./sampled-rows.js";
import { volumeByContents } from "./volume-column.js";

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;
/** Asian exchanges name their stocks by such digits. */
const STOCK_CODE = /^\d{4,6}$/;
const PRICE_COUNT = 4;
/** The order of a well-known history of American stocks, which has its adjusted close among its prices. */
export const DAILY_HISTORY = ["ticker", "open", "close", "adj_close", "low", "high", "volume", "date"];

/**
 * Names the columns of a table of bars by their contents, or returns undefined. The order of the prices is never
 * assumed. `seeksVolume` is false if the user has said where the volume is.
 */
export function guessBarColumns(rows: Rows, file: string, seeksVolume: boolean): string[] | undefined {
  const names = rows[0]?.map(() => LEFT_OUT) ?? [];
  const holds = (index: number, fits: (cell: string) => boolean): boolean =>
    nearlyAll(rows, (cells) => fits(cells[index] ?? ""));
  const timeAt = names.findIndex((_, index) => holds(index, isTime));
  if (timeAt < 0) return undefined;
  const numbers = oldestFirst(numbersIn(rows), rows, timeAt);
  if (timeAt === DAILY_HISTORY.length - 1 && isDailyHistory(numbers) && holds(0, (cell) => /\p{L}/u.test(cell)))
    return DAILY_HISTORY;
  const prices = pricesAfter(numbers, timeAt, file);
  if (!prices) return undefined;
  names[timeAt] = "timestamp";
  for (const [name, index] of Object.entries(prices)) names[index] = name;
  const unnamed = (): number[] => [...names.keys()].filter((index) => names[index] === LEFT_OUT);
  const leading = (): number[] => unnamed().filter((index) => index < Math.min(...Object.values(prices)));

  const textAt = leading().find((index) =>
    holds(index, (cell) => /\p{L}/u.test(cell) && !isNumber(cell) && !isTime(cell) && !hasClock(cell)),
  );
  const clockAt = holds(timeAt, (cell) => parseEpoch(cell) !== undefined || (splitTime(cell).clockMs ?? 0) > 0)
    ? undefined
    : leading().find((index) =>
        isBelievableClock(rows, { dateAt: timeAt, clockAt: index, symbolAt: textAt, priceAt: prices.close }),
      );
  if (clockAt !== undefined) [names[timeAt], names[clockAt]] = ["date", "time"];
  const isCode = (index: number): boolean =>
    holds(index, (cell) => STOCK_CODE.test(cell)) &&
    (rows.length === 1 || repeats(rows, index) || repeats(rows, timeAt));
  const symbolAt = leading().find((index) => index === textAt || (textAt === undefined && isCode(index)));
  if (symbolAt !== undefined) names[symbolAt] = holds(symbolAt, (cell) => UUID.test(cell)) ? "instrument-id" : "symbol";
  if (!seeksVolume) return names;

  const candidates = unnamed().filter(
    (index) =>
      index > timeAt &&
      rows.some((cells) => isNumber(cells[index] ?? "")) &&
      holds(index, (cell) => isNumber(cell) || NO_VALUE.test(cell)) &&
      // A bar's closing time is spelled as its start is.
      !holds(index, (cell) => cell.length === rows[0]![timeAt]!.length && isTime(cell) && isNumber(rows[0]![timeAt]!)),
  );
  const { places, isSettled } = volumeByContents(numbers, candidates, prices);
  const [volumeAt] = places;
  if (volumeAt === undefined) return names;
  if (isSettled) return names.with(volumeAt, "volume");
  const choices = places.map((index) => `column ${index + 1} ("${rows[0]![index]!}")`);
  throw new SignalboxError(
    "ambiguous-column",
    `${file} has no known header, and its volume could be ${choices.join(" or ")}. Choose one, as in --columns volume=${volumeAt + 1}, or none with --columns volume=.`,
  );
}

/** Finds the first four columns in a row that are a bar's prices. Throws if their open and close could be swapped. */
function pricesAfter(rows: NumberRows, timeAt: number, file: string): PricePlaces | undefined {
  const readings = Array.from({ length: Math.max(0, rows[0]!.length - PRICE_COUNT - timeAt) }, (_, skipped) =>
    priceOrdersOf(
      rows,
      Array.from({ length: PRICE_COUNT }, (_, offset) => timeAt + 1 + skipped + offset),
    ),
  ).filter((orders) => orders.length > 0);
  const isUsual = ({ open, high, low }: PricePlaces): boolean => high === open + 1 && low === open + 2;
  const [prices, rival] = readings.find((orders) => orders.length === 1 || isUsual(orders[0]!)) ?? readings[0] ?? [];
  if (!prices || !rival) return prices;
  const optionFor = (places: PricePlaces): string =>
    `--columns ${Object.entries({ timestamp: timeAt, ...places })
      .map(([name, index]) => `${name}=${index + 1}`)
      .join()}`;
  throw new SignalboxError(
    "ambiguous-column",
    `${file} has no known header, and its rows do not show which price is the open and which the close. Pass ${optionFor(prices)} or ${optionFor(rival)}, and add any volume, symbol or time in the same way.`,
  );
}

function isDailyHistory(rows: NumberRows): boolean {
  return nearlyAll(rows, (row) => {
    const [, open, close, , low, high, volume] = row as [number, number, number, number, number, number, number];
    const isPossible = low <= Math.min(open, close) && high >= Math.max(open, close);
    return row.length === DAILY_HISTORY.length && volume >= 0 && isPossible;
  });
}

function hasClock(cell: string): boolean {
  return splitTime(cell).clockMs !== undefined;
}

function repeats(rows: Rows, index: number): boolean {
  return new Set(rows.map((cells) => cells[index])).size < rows.length;
}
