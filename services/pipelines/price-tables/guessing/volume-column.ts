import { nearlyAll, shareOf } from "../../../io/tables/majority.js";
import { holdsNumbers } from "../../../io/tables/numbers.js";
import type { Column, Table } from "../../../io/tables/table.js";
import type { PricePlaces } from "./price-order.js";
import { numbersIn, type NumberRows } from "./sampled-rows.js";

const AMOUNT = /(?<![a-z])vol(?![a-z])|volume|qty|quantity|size|shares|contracts|st(ü|ue)ck/i;
const OTHER_AMOUNT =
  /quote|taker|buy|sell|bid|ask|deliv|value|turnover|change|av(era)?g|weight|outstanding|implied|cum|%|(?<![a-z])[es]?ma\b/i;
/** Volumes may be counted in lots of 100, and turnovers in thousands. */
const TURNOVER_SCALES = [1, 100, 1000, 0.1, 0.001];
/** What Interactive Brokers writes where there is no volume. */
export const NO_VOLUME = -1;

/** Finds the volume under a heading that is only partly known, such as "Volume BTC". */
export function volumeByHeading(table: Table, price: Column, role: "volume" | "size"): Column | undefined {
  const numeric = table.otherColumns.filter(({ index }) => holdsNumbers(table.sample, index));
  const amounts = numeric.filter(({ heading }) => AMOUNT.test(heading) && !OTHER_AMOUNT.test(heading));
  const rows = amounts.length > 1 ? numbersIn(table.sample) : [];
  const [found, another] = amounts.filter(
    ({ index }) => !amounts.some((other) => isTurnover(rows, index, other.index, price.index, [1])),
  );
  if (found && !another) {
    table.findings.add(`${role}=${found.heading}`);
    table.findings.describeColumn(found.index, { role });
    return { ...found, name: role };
  }
  return undefined;
}

/** The columns that could be the volume. Unless `isSettled`, the rows do not show that the first one is. */
export interface VolumeGuess {
  readonly places: readonly number[];
  readonly isSettled: boolean;
}

/** Looks among `candidates` for the volume of these bars, which run oldest first. */
export function volumeByContents(rows: NumberRows, candidates: readonly number[], prices: PricePlaces): VolumeGuess {
  const others = candidates.filter((index) => !isPriceLike(rows, index, prices.close));
  // Fractions and falls give away a change, so a lone column of counts is the volume whatever else it resembles.
  if (others.length === 1 && rows.every((row) => Number.isInteger(row[others[0]!]) && row[others[0]!]! >= 0))
    return { places: others, isSettled: true };
  const amounts = others.filter(
    (index) =>
      nearlyAll(rows, (row) => !(row[index]! < 0) || row[index] === NO_VOLUME) &&
      !isChange(rows, index, prices) &&
      !countsRows(rows, index),
  );
  const hasTurnover = (index: number): boolean =>
    amounts.some((total) => isTurnover(rows, total, index, prices.close, TURNOVER_SCALES));
  const [proven] = amounts.filter(hasTurnover);
  if (proven !== undefined) return { places: [proven], isSettled: true };
  // By custom the volume is the first number after the prices, unless the table shows that it has other habits.
  const first = others.find((index) => index > prices.close) ?? others[0];
  const isCustomary = first !== undefined && amounts.includes(first) && Math.min(...amounts) === first;
  if (isCustomary) return { places: [first], isSettled: true };
  const wholes = amounts.filter((index) => nearlyAll(rows, (row) => !(row[index]! % 1 > 0)));
  return wholes.length === 1 ? { places: wholes, isSettled: true } : { places: amounts, isSettled: false };
}

/** Whether one column is another times the price, in the rows where anything was traded. */
export function isTurnover(
  rows: NumberRows,
  totalAt: number,
  amountAt: number,
  priceAt: number,
  scales: readonly number[],
  tolerance = 0.2,
): boolean {
  const ratios = rows.map((row) => row[totalAt]! / (row[amountAt]! * row[priceAt]!)).filter(Number.isFinite);
  return (
    totalAt !== amountAt &&
    scales.some((scale) => nearlyAll(ratios, (ratio) => Math.abs(ratio / scale - 1) <= tolerance))
  );
}

/** A mean price stays near the close, an adjusted one keeps in step with it, and a volume does neither. */
function isPriceLike(rows: NumberRows, index: number, closeAt: number): boolean {
  const ratios = rows.map((row) => row[index]! / row[closeAt]!);
  const steps = ratios.slice(1).map((ratio, at) => ratio / ratios[at]!);
  return (
    nearlyAll(ratios, (ratio) => Math.abs(ratio - 1) < 0.05) ||
    (rows.some((row) => row[index]! % 1 > 0) && shareOf(steps, (step) => Math.abs(step - 1) < 0.02) >= 0.5)
  );
}

/** Whether a column is a bar's move or range, as a difference, a fraction or a percentage. */
function isChange(rows: NumberRows, index: number, { open, high, low, close }: PricePlaces): boolean {
  const bars = rows.map((row, at) => ({ row, before: rows[at - 1]?.[close] ?? row[open]! }));
  const moves: ((bar: (typeof bars)[number]) => number)[] = [
    ({ row, before }) => row[close]! - before,
    ({ row }) => row[close]! - row[open]!,
    ({ row }) => row[high]! - row[low]!,
  ];
  return moves.some((moveOf) => {
    const moved = bars.slice(bars.length > 2 ? 1 : 0).filter((bar) => moveOf(bar) !== 0);
    return [0, 1, 100].some((scale) =>
      nearlyAll(moved, (bar) => {
        const expected = scale === 0 ? moveOf(bar) : (scale * moveOf(bar)) / bar.before;
        return Math.abs(bar.row[index]! - expected) <= 0.05 * Math.abs(expected) + (scale === 100 ? 0.005 : 0);
      }),
    );
  });
}

function countsRows(rows: NumberRows, index: number): boolean {
  const steps = rows.slice(1).map((row, at) => Math.abs(row[index]! - rows[at]![index]!));
  return steps.length > 4 && steps.every((step) => step === 1);
}
