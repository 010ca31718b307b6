import { SignalboxError } from "../../../core/errors.js";
import { describeRow } from "../../../io/tables/headers/find-header.js";
import { nearlyAll, shareOf } from "../../../io/tables/majority.js";
import type { NumberReader } from "../../../io/tables/number-reader.js";
import { headingOf, type Column, type Table } from "../../../io/tables/table.js";
import { priceOrderOf } from "../guessing/price-order.js";
import { numbersIn, oldestFirst, roughTimeMs } from "../guessing/sampled-rows.js";
import { NO_VOLUME } from "../guessing/volume-column.js";
import { groupsOf, moveOf, stepsIn, type PricedRow, type Step } from "./priced-rows.js";

/** No price trebles or loses two thirds at every other step. */
const LEAP = Math.log(3);
const MIN_LEAPS = 3;
/** Fewer leaps than this, if none is tenfold, may be an option's or a penny stock's. */
const CONVINCING_LEAPS = 10;
const CONVINCING_LEAP = Math.log(10);
/** No price rises this often without once standing still or falling. */
const MAX_RISES = 50;
/** A bar may miss its range by this fraction without being taken for a misreading. */
const RANGE_TOLERANCE = 1e-6;
/** A few impossible bars are bad rows. This share of them is a wrong reading. */
const MAX_IMPOSSIBLE_SHARE = 0.3;
const MIN_IMPOSSIBLE_ROWS = 3;

export type BarColumns = Readonly<Record<"open" | "high" | "low" | "close", Column>>;

/** Refuses a reading that fails a check. It only warns of one that may stand, unless --columns names too few columns. */
function fail(table: Table, mayStand: boolean, finding: string, advice: string): void {
  if (mayStand && table.unnamedCount === 0) table.findings.warnings.add(`${finding} ${advice}`);
  else
    throw new SignalboxError(
      "unreadable-table",
      [`${table.file}:`, finding, ...table.findings.warnings, advice].join(" "),
    );
}

/** Checks that each symbol's price neither leaps about nor counts upwards. */
export function checkPriceSteps(
  table: Table,
  time: Column,
  price: Column,
  rows: readonly PricedRow[],
  isOneSymbol: boolean,
): void {
  const stepsOf = (some: readonly PricedRow[]): Step[] => stepsIn(groupsOf(some, ({ symbol }) => symbol));
  const steps = stepsOf(rows);
  const leapsOften = (some: Step[]): boolean =>
    some.filter((step) => moveOf(step) > LEAP).length >= Math.max(MIN_LEAPS, some.length / 2);
  const name = price.isGiven ? `column ${price.index + 1}` : `"${headingOf(price)}"`;
  // The shuffled rows of a long history leap too, but not once they are sorted.
  if (leapsOften(steps) && leapsOften(stepsOf(inTimeOrder(rows, time)))) {
    const leaps = steps.filter((step) => moveOf(step) > LEAP);
    const [before, row] = leaps[0]!;
    const mayBeReal = leaps.length < CONVINCING_LEAPS && leaps.every((step) => moveOf(step) < CONVINCING_LEAP);
    fail(
      table,
      isOneSymbol || price.isGiven === true || mayBeReal,
      `The price of ${row.symbol} in ${name} leaps in most rows, as from ${before.price} to ${row.price}.`,
      "If the rows are of several instruments, pass --columns symbol=HEADING. If the numbers are misread, pass --decimal or --columns. If they are right, pass --symbol.",
    );
  }
  const rises = steps.map(([before, row]) => row.price - before.price);
  const countsByOne = price.isGiven && rises.length > 1 && rises.every((rise) => rise === 1);
  const onlyRises = price.isGiven && rises.length > MAX_RISES && rises.every((rise) => rise > 0 && rise % 1 === 0);
  if (countsByOne || onlyRises)
    fail(
      table,
      true,
      `The price in ${name} counts upwards from ${steps[0]![0].price}, as an id does.`,
      "Name every column in order with --columns, where an empty name leaves one out.",
    );
}

function inTimeOrder(rows: readonly PricedRow[], time: Column): PricedRow[] {
  const timesMs = new Map(rows.map((row) => [row, roughTimeMs(row.cells, time.index)]));
  return rows.toSorted((a, b) => timesMs.get(a)! - timesMs.get(b)! || 0);
}

/** Checks that the high and low enclose the open and close, and offers a reading in which they do. */
export function checkRange(
  table: Table & { readonly kind: string },
  time: Column,
  columns: BarColumns,
  readPrice: NumberReader,
): void {
  const { open, high, low, close } = columns;
  const bars = table.sample
    .map((cells) => ({ cells, prices: [open, high, low, close].map(({ index }) => readPrice.parse(cells[index])) }))
    .filter(({ prices }) => prices.every((price) => price > 0));
  const impossible = bars.filter(({ prices }) => {
    const [, highest, lowest] = prices as [number, number, number];
    return (
      Math.max(...prices) > highest * (1 + RANGE_TOLERANCE) || Math.min(...prices) < lowest * (1 - RANGE_TOLERANCE)
    );
  });
  if (impossible.length < Math.max(MIN_IMPOSSIBLE_ROWS, MAX_IMPOSSIBLE_SHARE * bars.length)) return;

  // A range that never moves only fills its columns. Days need none, since their changes come from the close.
  const hasNoRange = table.kind === "days" && new Set(bars.map(({ prices }) => prices.slice(1, 3).join())).size === 1;
  const cure = hasNoRange ? undefined : passingReading(table, time, columns);
  const read = Object.keys(columns).map((name, at) => `${name} ${impossible[0]!.prices[at]!}`);
  const finding = `The high and low do not enclose the open and close in ${impossible.length} of the first ${bars.length} rows, as in ${read.join(", ")}.`;
  const isHopeless = nearlyAll(bars, (bar) => impossible.includes(bar));
  const isChosen = Object.values(columns).some(({ isGiven }) => isGiven);
  const advice = cure
    ? `They do with --columns ${cure}.`
    : `That row has ${describeRow(impossible[0]!.cells)}. See --columns and --decimal.`;
  fail(table, isChosen || hasNoRange || !(cure ?? isHopeless), finding, advice);
}

/** Tries the same four columns in another order, and then each other column as the close. */
function passingReading(table: Table, time: Column, { open, high, low, close }: BarColumns): string | undefined {
  const rows = oldestFirst(numbersIn(table.sample), table.sample, time.index);
  const range = [open.index, high.index, low.index];
  const prices =
    priceOrderOf(
      rows,
      [...range, close.index].sort((a, b) => a - b),
    ) ?? table.otherColumns.map(({ index }) => priceOrderOf(rows, [...range, index], index)).find(Boolean);
  return (
    prices &&
    Object.entries(prices)
      .map(([name, index]) => `${name}=${index + 1}`)
      .join()
  );
}

/** Checks that a column of bars' volumes is not one of changes. */
export function checkVolumes(table: Table, volume: Column, readAmount: NumberReader): void {
  const amounts = table.sample.map((cells) => readAmount.parse(cells[volume.index]));
  const isNegative = (amount: number): boolean => amount < 0 && amount !== NO_VOLUME;
  if (amounts.filter(isNegative).length < MIN_IMPOSSIBLE_ROWS || shareOf(amounts, isNegative) < 0.2) return;
  fail(
    table,
    volume.isGiven === true,
    `"${headingOf(volume)}" is often negative, as in ${amounts.find(isNegative)!}, so it holds no volumes.`,
    "Name another with --columns volume=HEADING, or none with --columns volume=.",
  );
}
