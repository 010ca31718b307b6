import { SignalboxError } from "../../../core/errors.js";
import { MIN_FITTING_SHARE } from "../../../io/tables/majority.js";
import { isNumber } from "../../../io/tables/numbers.js";
import { cellsOf, SAMPLE_ROWS } from "../../../io/tables/open-table.js";
import type { Row } from "../../../io/tables/row.js";
import type { Column, Table } from "../../../io/tables/table.js";
import { splitTime } from "../../../io/tables/times/time-parts.js";
import { groupsOf, moveOf, stepsIn, type PricedRow } from "./priced-rows.js";

const NUMBERED_ID = /id$|code|token|permno/i;
/** A label parts instruments if, when it changes, prices jump by this much and by this many times their usual step. */
const MIN_JUMP = 0.05;
const MIN_JUMP_STEPS = 10;
/** A label parts series of bars if it tells apart this share of the rows, whose times would otherwise be repeats. */
const MIN_CLASHING_SHARE = 0.05;

export interface InstrumentCheck {
  readonly rows: readonly PricedRow[];
  readonly hasSymbolColumn: boolean;
  /** Whether the user has said that all rows are of one symbol. */
  readonly isOneSymbol: boolean;
  readonly areBars: boolean;
}

/** Throws if a column that is not read divides the rows of one symbol into several instruments or series. */
export function checkOneInstrument(
  table: Table,
  { rows, hasSymbolColumn, isOneSymbol, areBars }: InstrumentCheck,
): void {
  const names = table.otherColumns.filter((column) => holdsNames(table, column));
  const labels = table.otherColumns.filter((column) => {
    const valueCount = new Set(rows.map(({ cells }) => cells[column.index])).size;
    return valueCount > 1 && (names.includes(column) || 2 * valueCount <= rows.length);
  });
  const divider = labels.find(
    (column) =>
      (areBars && partsRepeatedTimes(rows, column)) ||
      (!isOneSymbol && partsPrices(rows, column, !hasSymbolColumn && names.includes(column))),
  );
  if (divider) throw severalSeries(table, divider, cellsOf(table, divider), hasSymbolColumn || isOneSymbol);
  const texts = hasSymbolColumn ? [] : names.filter((column) => cellsOf(table, column).every(isText));
  if (texts.length > 0)
    table.findings.add(
      `text in ${texts.map(({ heading }) => heading).join(", ")} left out, so ${isOneSymbol ? `all rows are ${rows[0]?.symbol ?? "one symbol"}` : "one symbol"} (if not, pass --columns symbol=HEADING)`,
    );
}

/**
 * Throws if a label that never changes in the sample changes later, and the same times then come again with other prices.
 * It reads on only through the first symbol's rows.
 */
export async function checkLaterLabels(
  table: Table,
  { rows, hasSymbolColumn, isOneSymbol }: InstrumentCheck,
  pricedRowOf: (cells: readonly string[]) => PricedRow,
  symbolOf: (row: Row) => string,
): Promise<void> {
  const [first] = rows;
  if (!first || table.sample.length < SAMPLE_ROWS) return;
  const labels = table.otherColumns.filter(
    (column) => new Set(cellsOf(table, column)).size === 1 && holdsNames(table, column),
  );
  if (labels.length === 0) return;
  const later: PricedRow[] = [];
  const scan = { isOver: false };
  const batches = table.rows((row) => {
    if (scan.isOver || row.width < table.width) return undefined;
    scan.isOver = later.length === rows.length || symbolOf(row) !== first.symbol;
    if (!scan.isOver && labels.some(({ index }) => row.cell(index) !== first.cells[index]))
      later.push(pricedRowOf(row.cells));
    return undefined;
  });
  for await (const _ of batches) if (scan.isOver) break;
  const all = [...rows, ...later.filter(({ price }) => price > 0)];
  const divider = labels.find((column) => partsRepeatedTimes(all, column));
  if (!divider) return;
  const values = all.map(({ cells }) => cells[divider.index]!);
  throw severalSeries(table, divider, values, hasSymbolColumn || isOneSymbol);
}

function severalSeries(
  table: Table,
  { heading, index }: Column,
  cells: readonly string[],
  hasSymbol: boolean,
): SignalboxError {
  const source = /^column \d+$/.test(heading) ? String(index + 1) : heading;
  const values = [...new Set(cells)];
  return new SignalboxError(
    "ambiguous-column",
    `${table.file} seems to hold several ${hasSymbol ? "series for one symbol" : "symbols"}, under "${heading}" (${values.slice(0, 3).join(", ")}). ` +
      `Keep them apart with --columns "${hasSymbol ? "suffix" : "symbol"}=${source}", or read one with --where "${source}=${values[0]!}".` +
      (hasSymbol ? "" : " Pass --symbol if it holds one."),
  );
}

function isText(cell: string): boolean {
  return /\p{L}/u.test(cell) && !isNumber(cell) && splitTime(cell).clockMs === undefined;
}

function holdsNames(table: Table, column: Column): boolean {
  const cells = cellsOf(table, column);
  return 2 * cells.length > table.sample.length && (cells.every(isText) || NUMBERED_ID.test(column.heading));
}

/** Whether a symbol has different bars for the same time, which differ in this label. */
function partsRepeatedTimes(rows: readonly PricedRow[], { index }: Column): boolean {
  const repeats = stepsIn(groupsOf(rows, ({ symbol, timeText }) => `${symbol}\t${timeText}`));
  const clashes = repeats.filter(([before, row]) => before.price !== row.price);
  const parted = clashes.filter(([before, row]) => before.cells[index] !== row.cells[index]);
  const labelCount = new Set(rows.map(({ cells }) => cells[index])).size;
  return (
    parted.length >= Math.max(2, MIN_CLASHING_SHARE * rows.length, MIN_FITTING_SHARE * clashes.length) &&
    labelCount < rows.length
  );
}

/**
 * Whether prices jump when the label changes, and only then. One change is enough for a label that could be the symbol.
 * Any other must change back, since a split changes an adjustment factor just once.
 */
function partsPrices(rows: readonly PricedRow[], { index }: Column, couldBeSymbol: boolean): boolean {
  const within = stepsIn(groupsOf(rows, ({ symbol, cells }) => `${symbol}\t${cells[index] ?? ""}`)).map(moveOf);
  const across = stepsIn(groupsOf(rows, ({ symbol }) => symbol))
    .filter(([before, row]) => before.cells[index] !== row.cells[index])
    .map(moveOf);
  const labelCount = new Set(rows.map(({ symbol, cells }) => `${symbol}\t${cells[index] ?? ""}`)).size;
  if (!couldBeSymbol && across.length < labelCount) return false;
  const mean = (moves: number[]): number => moves.reduce((sum, move) => sum + move, 0) / moves.length;
  const usualJump = couldBeSymbol ? mean(across) : across.sort((a, b) => a - b)[(across.length - 1) >> 1]!;
  return usualJump > Math.max(MIN_JUMP, MIN_JUMP_STEPS * mean(within));
}
