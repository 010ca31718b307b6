import { Headings } from "../../../io/tables/headers/headings.js";
import { LEFT_OUT } from "../../../io/tables/headers/renames.js";
import { MIN_FITTING_SHARE, nearlyAll, shareOf } from "../../../io/tables/majority.js";
import { groupsOf, stepsIn, type Step } from "../checks/priced-rows.js";
import { CLOSE, HIGH, LAST, LOW, OPEN, SYMBOL, VOLUME } from "../headings.js";
import { isNear, priceOrderOf } from "./price-order.js";
import { numbersIn, type Rows } from "./sampled-rows.js";
import { isTurnover } from "./volume-column.js";

/** Quotes, limits and averages may enclose a trade's price too, but are no bar. */
const NOT_OF_A_BAR =
  /vwap|(?<![a-z])[esw]?ma(?![a-z])|avg|average|bid|ask|offer|buy|sell|mid|limit|band|upper|lower|52|[买卖買賣]|geld|brief|compra|vend|achat|vente/i;
/** With more columns than this near the close, as in a table of moving averages, any three could enclose it by chance. */
const MAX_NEAR_COLUMNS = 5;
const MIN_SNAPSHOT_STEPS = 20;

/**
 * Names the open, high and low of bars whose header gives only their close in a known word. Otherwise each bar would
 * pass for one trade.
 */
export function withUnknownRange(cells: readonly string[], sample: Rows): string[] | undefined {
  const at = placeFinder(cells);
  const closeAt = at("close", ...CLOSE, ...LAST);
  const known = { open: at("open", ...OPEN), high: at("high", ...HIGH), low: at("low", ...LOW) };
  if (closeAt === undefined || (known.high !== undefined && known.low !== undefined)) return undefined;
  const rows = numbersIn(sample);
  const near = [...cells.keys()].filter(
    (index) =>
      index !== closeAt &&
      cells[index] !== "" &&
      cells[index] !== LEFT_OUT &&
      !NOT_OF_A_BAR.test(cells[index]!) &&
      shareOf(rows, (row) => Math.abs(Math.log(row[index]! / row[closeAt]!)) < Math.LN2) > 0.5,
  );
  if (near.length > MAX_NEAR_COLUMNS) return undefined;
  const [prices, rival] = triplesOf(near)
    .flatMap((triple) => priceOrderOf(rows, [...triple, closeAt], closeAt) ?? [])
    .filter((each) =>
      Object.entries(known).every(([name, index]) => (index ?? each[name as "open"]) === each[name as "open"]),
    )
    // Between a bid and an ask lies their middle.
    .filter(({ open, high, low }) => !nearlyAll(rows, (row) => isNear(2 * row[open]!, row[high]! + row[low]!)));
  if (!prices || rival) return undefined;
  return cells.with(prices.open, "open").with(prices.high, "high").with(prices.low, "low");
}

/**
 * Leaves out an open, high and low that are the day's so far, as in a broker's ticks. Otherwise each tick would pass for
 * a bar as wide as the day.
 */
export function withoutRunningRange(cells: readonly string[], sample: Rows): string[] | undefined {
  const at = placeFinder(cells);
  const places = [at("open", ...OPEN), at("high", ...HIGH), at("low", ...LOW), at(...LAST)];
  if (places.includes(undefined)) return undefined;
  const [open, high, low, last] = places as [number, number, number, number];
  const symbolAt = at("symbol", ...SYMBOL) ?? -1;
  const steps = stepsIn(groupsOf(numbersIn(sample), (_, row) => sample[row]![symbolAt] ?? ""));
  const inDay = steps.filter(([before, row]) => row[open] === before[open]);
  const widens = ([before, row]: Step<readonly number[]>): boolean =>
    row[high]! > before[high]! || row[low]! < before[low]!;
  const narrows = ([before, row]: Step<readonly number[]>): boolean =>
    row[high]! < before[high]! || row[low]! > before[low]!;
  const isRunning =
    inDay.length >= Math.max(MIN_SNAPSHOT_STEPS, MIN_FITTING_SHARE * steps.length) &&
    inDay.some(widens) !== inDay.some(narrows) &&
    shareOf(inDay, ([before, row]) => row[last] !== before[last]) > 0.1;
  return isRunning ? cells.map((cell, index) => ([open, high, low].includes(index) ? LEFT_OUT : cell)) : undefined;
}

/**
 * Of two columns such as "Volume (BTC)" and "Volume (USD)", or "Stücke" and "Volumen", leaves out the one that is the other
 * times the price.
 */
export function withoutTurnover(cells: readonly string[], sample: Rows): string[] | undefined {
  const volumes = [...new Set(new Headings(cells).find(["volume", ...VOLUME, "quantity", "qty"]).flat())];
  const closeAt = placeFinder(cells)("close", ...CLOSE, ...LAST);
  if (volumes.length < 2 || closeAt === undefined) return undefined;
  const rows = numbersIn(sample);
  const [turnover, another] = volumes.filter((at) =>
    volumes.some((other) => isTurnover(rows, at, other, closeAt, [1])),
  );
  return turnover === undefined || another !== undefined ? undefined : cells.with(turnover, LEFT_OUT);
}

function placeFinder(cells: readonly string[]): (...names: string[]) => number | undefined {
  const headings = new Headings(cells);
  return (...names) => headings.find(names)[0]?.[0];
}

function triplesOf(items: readonly number[]): number[][] {
  return items.flatMap((a) => items.flatMap((b) => items.filter((c) => a < b && b < c).map((c) => [a, b, c])));
}
