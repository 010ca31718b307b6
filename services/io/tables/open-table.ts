import { SignalboxError } from "../../core/errors.js";
import type { Fault } from "../../core/contract/pipeline.js";
import { checkEncoding, settleEncoding } from "./files/code-pages/encoding-doubt.js";
import { readRows, RowReader, withUnixLineEnds, type Bytes } from "./files/csv.js";
import type { TableText } from "./files/table-text.js";
import {
  cellsInLine,
  DELIMITERS,
  describeRow,
  findHeader,
  type Header,
  type HeaderSearch,
} from "./headers/find-header.js";
import { Headings, type Layout } from "./headers/headings.js";
import { NO_VALUE } from "./numbers.js";
import type { Row } from "./row.js";
import { headingOf, type Column, type RowSource, type Table, type TableOf } from "./table.js";
import { hasRisingIsoTimes } from "./times/iso-order.js";
import { zoneInTitles } from "./times/stated-zone.js";
import { matchColumns } from "./headers/match-columns.js";
import { LEFT_OUT } from "./headers/renames.js";
import { describeWhere, rowFilter, type Where } from "./row-filter.js";

export const SAMPLE_ROWS = 1000;
const HEAD_CHARACTERS = 128 * 1024;
const BEYOND_ASCII = /[^\0-\x7f]/;

type TableOfKind<Layouts extends Record<string, Layout>> = {
  [Kind in keyof Layouts]: TableOf<Layouts[Kind]> & { readonly kind: Kind };
}[keyof Layouts];

export interface TableOptions extends Pick<HeaderSearch, "guess" | "example"> {
  /** The user's names for the columns. `option` is the flag that gave them, for error messages. */
  readonly columns?: readonly string[];
  readonly option?: string;
  /** The symbol whose columns to read, when several symbols stand side by side. */
  readonly wantedSymbol?: string;
  readonly where?: Where;
  /** Corrects the file's header where its rows show that the headings alone would mislead. */
  readonly reviseHeader?: (cells: readonly string[], sample: Table["sample"]) => string[];
  /** Replaces `findHeader` for a table whose header no layout describes. */
  readonly headerFinder?: (search: HeaderSearch) => Header;
}

/** Opens a table as the first of `layouts` that fits its header. Columns may come in any order, case or spacing. */
export async function openTable<Layouts extends Record<string, Layout>>(
  text: TableText,
  layouts: Layouts,
  { columns: given = [], option = "--columns", wantedSymbol, where = {}, ...options }: TableOptions = {},
): Promise<TableOfKind<Layouts>> {
  const { guess, example, reviseHeader, headerFinder = findHeader } = options;
  const { file, firstLine, findings, typedColumns } = text;
  const delimiters = text.delimiter ? [text.delimiter] : [...DELIMITERS.keys()];
  const lines = await firstLines(text.bytes());
  if (lines.every((line) => line.trim() === "")) throw new SignalboxError("missing-column", `${file} is empty.`);
  const search = {
    hasCertainHeader: text.hasCertainHeader,
    file,
    lines,
    firstLine,
    delimiters,
    layouts: Object.values(layouts),
    given,
    option,
    guess,
    example,
  };
  const header = headerFinder(search);
  const symbols = [...new Set(header.columnSymbols?.filter((each) => each !== ""))];
  const symbol = wantedSymbol ?? symbols[0] ?? text.symbol;
  const own = header.cells.map((cell, index) => ((header.columnSymbols?.[index] || symbol) === symbol ? cell : ""));

  // Files that were joined end to end repeat their header.
  const [bodyLine, headerText] = [firstLine + header.bodyIndex, header.origin === "file" ? lines[header.index]! : ""];
  const isWanted = rowFilter(file, header.writtenCells ?? header.cells, where);
  const isBody = (row: Row): boolean => row.line >= bodyLine && !row.is(headerText) && (!isWanted || isWanted(row));
  function bodyReader<Item>(read: (row: Row) => Item | undefined): typeof read {
    checkEncoding(text);
    return (row) => {
      if (!isBody(row)) return undefined;
      if (findings.encodingDoubt && BEYOND_ASCII.test(row.raw)) checkEncoding(text, [row.cells]);
      return read(row);
    };
  }
  function rows<Item>(read: (row: Row) => Item | undefined): AsyncIterable<Item[]> {
    return readRows(file, text.bytes(), header.delimiter, bodyReader(read), firstLine);
  }
  function rowSource<Item>(read: (row: Row) => Item | undefined): RowSource<Item> {
    return {
      bytes: text.bytes(),
      reader: new RowReader(file, header.delimiter, bodyReader(read), firstLine),
      bodyLine,
    };
  }
  const sample = await firstRows(rows((row) => row.cells));

  const cells = (header.origin === "file" ? reviseHeader?.(own, sample) : undefined) ?? own;
  const headings = new Headings(cells);
  const [kind, layout] =
    Object.entries(layouts).find(([, each]) => headings.match(each).missing.length === 0) ??
    Object.entries(layouts)[0]!;
  const found = matchColumns(layout, cells, sample, header, search);
  const absent = Object.keys(layout.required).find(
    (name) => !layout.standIns?.[name] && !found.some((column) => column.name === name),
  );
  if (absent) throw new SignalboxError("missing-column", `${file} has no ${absent} for ${symbol ?? "its rows"}.`);

  describeLayout(text, header, kind, found);
  settleEncoding(
    text,
    found.map(({ heading }) => heading),
  );
  checkEncoding(text, sample, symbol === undefined ? [] : [symbol]);
  const extras = lines.slice(header.index + 1, header.bodyIndex).filter((line) => /[\p{L}\d]/u.test(line));
  if (extras.length > 0) findings.add(`a header that goes on to line ${bodyLine - 1}`);
  if (isWanted) findings.add(`${sample.length > 0 ? "only the" : "no"} rows with ${describeWhere(where)}`);
  const isInOrder = given.length > 0 && !given[0]!.includes("=");
  const unnamedCount = isInOrder ? (sample[0] ?? []).slice(given.length).findLastIndex(Boolean) + 1 : 0;
  if (unnamedCount > 0)
    findings.warnings.add(
      `${option} names only the first ${given.length} columns, and the first row has ${describeRow(sample[0]!)}.`,
    );
  const table: Table & { kind: string } = {
    ...{ file, typedColumns, findings, kind, symbols, sample, rows, option, unnamedCount },
    rowSource: isWanted ? undefined : rowSource,
    name: text.name.normalize(),
    symbol: symbol?.normalize(),
    delimiter: header.delimiter,
    hasQuotes: lines.slice(header.bodyIndex).some((line) => line.includes('"')),
    zone: text.zone ?? zoneInTitles(lines.slice(0, header.index).map((line) => cellsInLine(line, header.delimiter))),
    columns: Object.fromEntries(found.map((column) => [column.name, column])),
    otherColumns: otherColumnsOf(header, cells, found),
    width: header.cells.findLastIndex((cell) => cell !== "") + 1,
    async hasRisingIsoTimes({ index }) {
      const place = { delimiter: header.delimiter, index, linesAbove: header.bodyIndex };
      // Only reading the rows tells whether a doubt about the encoding matters.
      return (await hasRisingIsoTimes(text.bytes(), place)) && !findings.encodingDoubt;
    },
  };
  return table as TableOfKind<Layouts>;
}

/** Returns a column's sampled cells that have a value. */
export function cellsOf({ sample }: Table, { index }: Column): string[] {
  return sample.map((cells) => cells[index] ?? "").filter((cell) => !NO_VALUE.test(cell));
}

/** Rejects a row with the wrong number of cells. Extra cells are allowed if they are empty. */
export function widthFault(row: Row, { width, shortestWidth = width }: Table): Fault | undefined {
  if (
    (row.width >= shortestWidth && row.width <= width) ||
    (row.width > width && row.cells.slice(width).every((cell) => cell === ""))
  )
    return undefined;
  return { code: "malformed", message: `The row has ${row.width} cells, and the header ${width}.` };
}

/** The columns that nothing has claimed. In a table with no header they are called by their numbers. */
function otherColumnsOf(header: Header, cells: readonly string[], found: readonly Column[]): Column[] {
  const headingAt = (index: number): string =>
    header.origin === "guessed" && cells[index] === LEFT_OUT
      ? header.writtenCells?.[index] || `column ${index + 1}`
      : cells[index]!;
  return cells
    .map((_, index) => ({ name: headingAt(index), heading: headingAt(index), index }))
    .filter(({ name, index }) => name !== "" && name !== LEFT_OUT && !found.some((column) => column.index === index));
}

function describeLayout(text: TableText, header: Header, kind: string, found: readonly Column[]): void {
  const { findings, firstLine } = text;
  findings.add(found.length > 0 ? `${kind} (${describeColumns(header, found)})` : kind);
  if (!text.delimiter) findings.add(DELIMITERS.get(header.delimiter)!);
  const place = header.origin === "file" ? `a header on line ${firstLine + header.index}` : "no known header";
  findings.layout = text.delimiter ? kind : `${kind}, divided by ${DELIMITERS.get(header.delimiter)!}, with ${place}`;
  const headings = header.writtenCells ?? header.cells.map((cell) => (header.origin === "file" ? cell : ""));
  for (const [index, heading] of headings.entries()) findings.describeColumn(index, { heading });
  for (const { index, name } of found.toReversed()) findings.describeColumn(index, { role: name });
}

function describeColumns({ origin, cells }: Header, found: readonly Column[]): string {
  if (origin !== "file") return `${origin === "guessed" ? "no known header, so taken as " : ""}${cells.join()}`;
  const own = found.filter((column) => found.find(({ index }) => index === column.index) === column);
  return own
    .map((column) =>
      headingOf(column).toLowerCase() === column.name ? column.name : `${column.name}=${headingOf(column)}`,
    )
    .join();
}

export async function firstLines(bytes: Bytes): Promise<string[]> {
  let text = "";
  for await (const chunk of withUnixLineEnds(bytes)) {
    text += chunk;
    if (text.length > HEAD_CHARACTERS) return text.split("\n", SAMPLE_ROWS).slice(0, text.includes("\n") ? -1 : 1);
  }
  return text.split("\n", SAMPLE_ROWS);
}

export async function firstRows(batches: AsyncIterable<string[][]>, limit = SAMPLE_ROWS): Promise<string[][]> {
  let rows: string[][] = [];
  for await (const batch of batches) {
    rows = rows.concat(batch);
    if (rows.length >= limit) break;
  }
  return rows.slice(0, limit);
}
