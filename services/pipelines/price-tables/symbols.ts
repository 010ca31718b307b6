import { SignalboxError } from "../../core/errors.js";
import { cellsOf } from "../../io/tables/open-table.js";
import { NO_VALUE } from "../../io/tables/numbers.js";
import { detached } from "../../io/tables/row.js";
import { headingOf, type Column, type Table } from "../../io/tables/table.js";
import type { INSTRUMENT_COLUMNS } from "./layouts.js";
import { withoutTextMark } from "./text-mark.js";

// India's exchange lists a company's bonds, warrants and block deals under its own symbol.
const SIDE_SERIES = /^([NYZ].|[A-Z]\d|BL)$/;
/** A future in a table of options has such a strike and type. */
const NO_TERM = /^(0([.,]0*)?|XX)$/;
const OPTION_TYPE = /^(c|p|ce|pe|call|put)$/i;
/** A column with more values than this holds no bar lengths, whatever its heading. */
const MAX_INTERVALS = 20;

/** Matches 5m, M5, PT5M, 1 day, daily and 5分钟. "PER" and "period" may also head a ratio or a quarter. */
const NAMED_LENGTH =
  /^(pt?)?\d* ?([smhdwt]|mo|mn|wk|hr)\d*$|sec|min|hour|day|daily|week|month|tick|eod|[秒分时時日天周週月분일]|^\d\d?:\d\d/i;
/** The usual lengths of bars, in minutes or in seconds. */
const NUMBERED_LENGTHS = new Set([
  0, 1, 2, 3, 4, 5, 10, 15, 20, 30, 45, 60, 120, 180, 240, 300, 360, 480, 720, 900, 1440, 1800, 3600, 10_080, 14_400,
  43_200, 86_400,
]);
const PLAIN_HEADING = /interval|time.?frame|bar/i;

export type InstrumentColumns = Partial<Record<keyof typeof INSTRUMENT_COLUMNS | "interval", Column>>;

/** Gives a row's symbol, from a function that reads its cells. */
export type SymbolReader = (cell: (index: number) => string) => string;

export interface Symbols {
  /** Is undefined if every row is of the default symbol. */
  readonly read: SymbolReader | undefined;
  /** The column that gives the symbol just as it is written, if there is one. */
  readonly plainColumn: Column | undefined;
  readonly columns: readonly Column[];
}

/**
 * Decides what names a row's instrument. A suffix always joins the symbol, and the terms of a contract do where one
 * symbol has several contracts. Throws if a symbol has several intervals. `time` is the column of dates or times.
 */
export async function symbolsOf(
  table: Table<InstrumentColumns>,
  time: Column,
  defaultSymbol: string,
  isSymbolGiven: boolean,
): Promise<Symbols> {
  const { series, suffix, expiry, strike, interval, "instrument-id": id } = table.columns;
  const symbol = (await unlessEmpty(table, table.columns.symbol)) ?? (isSymbolGiven ? undefined : id);
  const type = optionTypeOf(table);
  const share: SymbolReader = (cell) => {
    const root = symbol ? withoutTextMark(cell(symbol.index)) : defaultSymbol;
    const side = series && SIDE_SERIES.test(cell(series.index)) ? `-${cell(series.index)}` : "";
    return root + (suffix && !NO_VALUE.test(cell(suffix.index)) ? `.${cell(suffix.index)}` : "") + side;
  };
  const terms = [expiry, strike, type].filter((column) => column !== undefined);
  const contract: SymbolReader = (cell) =>
    [
      share(cell),
      ...terms.map(({ index }) => cell(index)).filter((term) => !NO_VALUE.test(term) && !NO_TERM.test(term)),
    ].join("-");

  const hasContracts = terms.length > 0 && (await holdsSeveralContracts(table, time, share, contract, terms));
  const read = hasContracts ? contract : share;
  if (interval && holdsLengths(table, interval)) await checkOneInterval(table, interval, read);
  else if (interval) table.findings.describeColumn(interval.index, { role: undefined });
  const parts = [symbol, suffix, series, ...(hasContracts ? terms : [])].filter((column) => column !== undefined);
  if (hasContracts || suffix) table.findings.add(`symbols made of ${parts.map(headingOf).join(", ")}`);
  if (hasContracts && type) table.findings.describeColumn(type.index, { role: "option-type" });
  const marked = symbol && cellsOf(table, symbol).find((cell) => withoutTextMark(cell) !== cell);
  if (marked) table.findings.add("symbols without a spreadsheet's mark for text");
  const plainColumn = parts.length === 1 && !marked ? symbol : undefined;
  return { read: parts.length > 0 ? read : undefined, plainColumn, columns: parts };
}

/** A column of symbols that is empty to the end of the file names nothing. */
async function unlessEmpty(table: Table, column: Column | undefined): Promise<Column | undefined> {
  if (!column || column.isGiven || table.sample.length === 0) return column;
  const { index } = column;
  if (table.sample.some((cells) => cells[index])) return column;
  for await (const filled of table.rows((row) => (index < row.width && !row.isEmpty(index)) || undefined))
    if (filled.length > 0) return column;
  table.findings.add(`nothing under ${headingOf(column)}, so one symbol (see --symbol)`);
  table.findings.describeColumn(index, { role: undefined });
  return undefined;
}

/** Beside a strike, or under a vague heading such as "right", the column of calls and puts is known by its cells. */
function optionTypeOf(table: Table<InstrumentColumns>): Column | undefined {
  const { strike, "option-type": named } = table.columns;
  if (named && (strike ?? named.isGiven ?? /opt/i.test(named.heading))) return named;
  return (named ? [named] : strike ? table.otherColumns : []).find((column) => {
    const cells = cellsOf(table, column).filter((cell) => !NO_TERM.test(cell));
    return cells.length > 0 && cells.every((cell) => OPTION_TYPE.test(cell));
  });
}

/** A future that rolls from one expiry to the next, with one row for each time, stays one instrument. */
async function holdsSeveralContracts(
  table: Table<InstrumentColumns>,
  time: Column,
  share: SymbolReader,
  contract: SymbolReader,
  terms: readonly Column[],
): Promise<boolean> {
  const mayRoll = terms.length === 1 && terms[0] === table.columns.expiry;
  const contractsAt = new Map<string, string>();
  const batches = table.rows((row) => {
    const cell = (index: number): string => (index < row.width ? row.cell(index) : "");
    const [key, name] = [mayRoll ? `${share(cell)} ${cell(time.index)}` : share(cell), contract(cell)];
    const known = contractsAt.get(key);
    if (known === undefined) contractsAt.set(detached(key), detached(name));
    return known === undefined || known === name ? undefined : true;
  });
  for await (const clashes of batches) if (clashes.length > 0) return true;
  return false;
}

function holdsLengths(table: Table, column: Column): boolean {
  const values = [...new Set(cellsOf(table, column))];
  if (values.length > Math.min(MAX_INTERVALS, Math.max(2, table.sample.length / 2))) return false;
  const isLength = (cell: string): boolean => NAMED_LENGTH.test(cell) || NUMBERED_LENGTHS.has(Number(cell));
  return column.isGiven === true || PLAIN_HEADING.test(column.heading) || values.every(isLength);
}

async function checkOneInterval(table: Table, column: Column, symbolOf: SymbolReader): Promise<void> {
  const intervals = new Map<string, string>();
  const batches = table.rows((row) => {
    if (row.width < table.width || row.isEmpty(column.index)) return undefined;
    const [symbol, interval] = [symbolOf((index) => row.cell(index)), row.cell(column.index)];
    const first = intervals.get(symbol);
    if (first === undefined) intervals.set(detached(symbol), detached(interval));
    return first === undefined || first === interval ? undefined : { symbol, first, interval, line: row.line };
  });
  for await (const [clash] of batches) {
    if (!clash) continue;
    const heading = headingOf(column);
    throw new SignalboxError(
      "ambiguous-column",
      `${table.file} has bars of two lengths for ${clash.symbol}: "${heading}" is ${clash.first} at first, and ${clash.interval} on line ${clash.line}. ` +
        `A longer bar would give away the shorter ones within it. Read one length, as with --where "${heading}=${clash.interval}".`,
    );
  }
}
