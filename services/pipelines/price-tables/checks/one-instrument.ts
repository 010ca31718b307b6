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
export function checkOneInstrument(table: Table, check: InstrumentCheck): void {
  const { rows, hasSymbolColumn, isOneSymbol } = check;
  const names = table.otherColumns.filter((column) => holdsNames(table, column));
  const divider = table.otherColumns.find((column) => dividesSeries(check, column, names.includes(column)));
  if (divider) throw severalSeries(table, divider, check);
  const texts = hasSymbolColumn ? [] : names.filter((column) => cellsOf(table, column).every(isText));
  if (texts.length > 0)
    table.findings.add(
      `text in ${texts.map(({ heading }) => heading).join(", ")} left out, so ${isOneSymbol ? `all rows are ${rows[0]?.symbol ?? "one symbol"}` : "one symbol"} (if not, pass --columns symbol=HEADING)`,
    );
}

/**
 * Throws if a label that never changes in the sample, or is empty there, changes later and then divides the rows. It reads
 * on only through the first symbol's rows.
 */
export async function checkLaterLabels(
  table: Table,
  check: InstrumentCheck,
  pricedRowOf: (cells: readonly string[]) => PricedRow,
  symbolOf: (row: Row) => string,
): Promise<void> {
  const [first] = check.rows;
  if (!first || table.sample.length < SAMPLE_ROWS) return;
  const labels = table.otherColumns.filter((column) => {
    const valueCount = new Set(cellsOf(table, column)).size;
    return valueCount === 0 || (valueCount === 1 && holdsNames(table, column));
  });
  if (labels.length === 0) return;
  const isChanged = (row: Row): boolean => labels.some(({ index }) => row.cell(index) !== first.cells[index]);
  const firstSymbol = { table, isOwn: (row: Row): boolean => symbolOf(row) === first.symbol };
  const changes = await leadingRows(firstSymbol, (row) =>
    isChanged(row) ? { line: row.line, cells: row.cells } : undefined,
  );
  if (changes.length === 0) return;
  const startLine = changes[0]!.line - SAMPLE_ROWS / 2;
  const around = await leadingRows(firstSymbol, (row) => (row.line >= startLine ? row.cells : undefined));
  const withRows = (some: Table["sample"]): InstrumentCheck => ({
    ...check,
    rows: some.map(pricedRowOf).filter(({ price }) => price > 0),
  });
  const [all, near] = [withRows([...table.sample, ...changes.map(({ cells }) => cells)]), withRows(around)];
  const divider = labels.find(
    (column) =>
      (check.areBars && partsRepeatedTimes(all.rows, column)) || dividesSeries(near, column, holdsNames(table, column)),
  );
  if (divider) throw severalSeries(table, divider, all);
}

/** Collects what `read` gives, up to a sample's worth, from the whole rows before the first that is not `isOwn`. */
async function leadingRows<Item>(
  { table, isOwn }: { table: Table; isOwn: (row: Row) => boolean },
  read: (row: Row) => Item | undefined,
): Promise<Item[]> {
  const items: Item[] = [];
  const scan = { isOver: false };
  const batches = table.rows((row) => {
    if (scan.isOver || row.width < table.width) return undefined;
    scan.isOver = items.length === SAMPLE_ROWS || !isOwn(row);
    const item = scan.isOver ? undefined : read(row);
    if (item !== undefined) items.push(item);
    return undefined;
  });
  for await (const _ of batches) if (scan.isOver) break;
  return items;
}

function dividesSeries(check: InstrumentCheck, column: Column, isName: boolean): boolean {
  const { rows, hasSymbolColumn, isOneSymbol, areBars } = check;
  const valueCount = new Set(rows.map(({ cells }) => cells[column.index])).size;
  if (valueCount === 1 || (!isName && 2 * valueCount > rows.length)) return false;
  return (
    (areBars && partsRepeatedTimes(rows, column)) ||
    (!isOneSymbol && partsPrices(rows, column, !hasSymbolColumn && isName))
  );
}

function severalSeries(table: Table, column: Column, check: InstrumentCheck): SignalboxError {
  const { heading, index } = column;
  const hasSymbol = check.hasSymbolColumn || check.isOneSymbol;
  const source = sourceOf(column);
  const values = [...new Set(check.rows.map(({ cells }) => cells[index] ?? ""))];
  return new SignalboxError(
    "ambiguous-column",
    `${table.file} seems to hold several ${hasSymbol ? "series for one symbol" : "symbols"}, under "${heading}" (${values
      .slice(0, 3)
      .map((value) => value || "empty")
      .join(", ")}). ` +
      `Keep them apart with --columns "${hasSymbol ? "suffix" : "symbol"}=${source}", or read one with --where "${source}=${values.find(Boolean)!}".` +
      (hasSymbol ? "" : " Pass --symbol if it holds one."),
  );
}

/** Returns what an option calls a column: its heading, or its number if it has none. */
export function sourceOf({ heading, index }: Column): string {
  return /^column \d+$/.test(heading) ? String(index + 1) : heading;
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
