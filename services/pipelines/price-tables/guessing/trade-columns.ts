import { LEFT_OUT } from "../../../io/tables/headers/renames.js";
import { nearlyAll } from "../../../io/tables/majority.js";
import { isTime, numbersIn, type NumberRows, type Rows } from "./sampled-rows.js";
import { isTurnover } from "./volume-column.js";

const MIN_ROWS = 3;
/** A cost is the price times the size, but for rounding. */
const COST_TOLERANCE = 0.001;
/** Sizes differ from trade to trade at least this many times more than prices do. */
const MIN_STEP_RATIO = 10;

/**
 * Names the columns of a table of trades by their contents, or returns undefined. Only a column of costs proves which
 * numbers are the price and the size, among ids and flags.
 */
export function guessTradeColumns(rows: Rows): string[] | undefined {
  if (rows.length < MIN_ROWS) return undefined;
  const places = [...rows[0]!.keys()];
  const times = places.filter((index) => nearlyAll(rows, (cells) => isTime(cells[index] ?? "")));
  // A trade's id may pass for epoch seconds, but its time then has more digits.
  const [timeAt, rival] = times.sort((a, b) => rows[0]![b]!.length - rows[0]![a]!.length);
  if (timeAt === undefined || (rival !== undefined && rows[0]![rival]!.length === rows[0]![timeAt]!.length))
    return undefined;

  const numbers = numbersIn(rows);
  const numeric = places.filter((index) => index !== timeAt && nearlyAll(numbers, (row) => row[index]! > 0));
  const steps = new Map(numeric.map((index) => [index, meanStep(numbers, index)]));
  const [pair, another] = numeric
    .flatMap((priceAt) => numeric.map((sizeAt) => ({ priceAt, sizeAt })))
    .filter(({ priceAt, sizeAt }) => steps.get(sizeAt)! > MIN_STEP_RATIO * steps.get(priceAt)!)
    .filter(({ priceAt, sizeAt }) =>
      numeric.some((costAt) => isTurnover(numbers, costAt, sizeAt, priceAt, [1], COST_TOLERANCE)),
    );
  if (!pair || another) return undefined;
  // Bars have a turnover too, and several prices beside their close.
  const isPrice = (index: number): boolean =>
    nearlyAll(numbers, (row) => Math.abs(row[index]! / row[pair.priceAt]! - 1) < 0.2);
  if (numeric.filter(isPrice).length > 1) return undefined;
  return places
    .map(() => LEFT_OUT)
    .with(timeAt, "timestamp")
    .with(pair.priceAt, "price")
    .with(pair.sizeAt, "size");
}

function meanStep(rows: NumberRows, index: number): number {
  const steps = rows.slice(1).map((row, at) => Math.abs(Math.log(row[index]! / rows[at]![index]!)));
  const finite = steps.filter(Number.isFinite);
  return finite.reduce((sum, step) => sum + step, 0) / finite.length;
}
