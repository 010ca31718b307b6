import { SignalboxError } from "../../core/errors.js";
import type { Fault } from "../../core/contract/pipeline.js";
import { readRows, withUnixLineEnds, type Bytes } from "./files/csv.js";
import type { TableText } from "./files/table-text.js";
import { cellsInLine, DELIMITERS, findHeader, type Header, type HeaderSearch } from "./headers/find-header.js";
import { Headings, plainName, type Layout } from "./headers/headings.js";
import { NO_VALUE } from "./numbers.js";
import type { Row } from "./row.js";
import type { Column, Table, TableOf } from "./table.js";
import { zoneInTitles } from "./times/stated-zone.js";

const SAMPLE_ROWS = 1000;
const HEAD_CHARACTERS = 128 * 1024;

type TableOfKind<Layouts extends Record<string, Layout>> = {
  [Kind in keyof Layouts]: TableOf<Layouts[Kind]> & { readonly kind: Kind };
}[keyof Layouts];

export interface TableOptions extends Pick<HeaderSearch, "guess" | "example"> {
  /** The user's names for the columns. `option` is the flag that gave them, for error messages. */
  readonly columns?: readonly string[];
  readonly option?: string;
  /** The symbol whose columns to read, when several symbols stand side by side. */
  readonly wantedSymbol?: string;
  /** Replaces `findHeader` for a table whose header no layout describes. */
  readonly headerFinder?: (search: HeaderSearch) => Header;
}

/** Opens a table as the first of `layouts` that fits its header. Columns may come in any order, case or spacing. */
export async function openTable<Layouts extends Record<string, Layout>>(
  text: TableText,
  layouts: Layouts,
  {
    columns: given = [],
    option = "--columns",
    wantedSymbol,
    guess,
    example,
    headerFinder = findHeader,
  }: TableOptions = {},
): Promise<TableOfKind<Layouts>> {
  const { file, firstLine } = text;
  const delimiters = text.delimiter ? [text.delimiter] : [...DELIMITERS.keys()];
  const lines = await firstLines(text.bytes());
  if (lines.every((line) => line.trim() === "")) throw new SignalboxError("missing-column", `${file} is empty.`);
  const header = headerFinder({
    file,
    lines,
    firstLine,
    delimiters,
    layouts: Object.values(layouts),
    given,
    option,
    guess,
    example,
  });
  const symbols = [...new Set(header.columnSymbols?.filter((each) => each !== ""))];
  const symbol = wantedSymbol ?? symbols[0] ?? text.symbol;
  const cells = header.cells.map((cell, index) => ((header.columnSymbols?.[index] || symbol) === symbol ? cell : ""));

  // Files that were joined end to end repeat their header.
  const [bodyLine, headerText] = [firstLine + header.bodyIndex, header.origin === "file" ? lines[header.index]! : ""];
  const isBody = (row: Row): boolean => row.line >= bodyLine && !row.is(headerText);
  const rows = <Item>(read: (row: Row) => Item | undefined): AsyncIterable<Item[]> =>
    readRows(file, text.bytes(), header.delimiter, (row) => (isBody(row) ? read(row) : undefined), firstLine);
  const sample = await firstRows(rows((row) => row.cells));

  const headings = new Headings(cells);
  const [kind, layout] =
    Object.entries(layouts).find(([, each]) => headings.match(each).missing.length === 0) ??
    Object.entries(layouts)[0]!;
  const found = Object.keys({ ...layout.required, ...layout.optional }).flatMap((name) => {
    const isGiven = given.some((item) => item.split("=")[0]!.trim() === name);
    const [index, another] = placesOf(headings, namesFor(layout, name, isGiven), sample).filter(
      (place) => name in layout.required || !isHeadingOfAnother(layout, name, cells[place]!),
    );
    if (another !== undefined) {
      const finding = `${file} line ${firstLine + header.index} has both "${cells[index!]!}" and "${cells[another]!}"`;
      throw new SignalboxError(
        "ambiguous-column",
        `${finding}. Choose one by its number, as in ${option} ${name}=${another + 1}.`,
      );
    }
    if (index === undefined && name in layout.required && !layout.standIns?.[name])
      throw new SignalboxError("missing-column", `${file} has no ${name} for ${symbol ?? "its rows"}.`);
    if (index === undefined) return [];
    const [heading, written] = [cells[index]!, header.writtenCells?.[index]];
    return [{ name, heading, index, ...(written && written !== heading && { writtenHeading: written }) }];
  });

  const { findings } = text;
  findings.add(found.length > 0 ? `${kind} (${describe(header, found)})` : kind);
  if (!text.delimiter) findings.add(DELIMITERS.get(header.delimiter)!);
  const place = header.origin === "file" ? `a header on line ${firstLine + header.index}` : "no header";
  findings.layout = text.delimiter ? kind : `${kind}, divided by ${DELIMITERS.get(header.delimiter)!}, with ${place}`;
  for (const [index, heading] of (header.writtenCells ?? header.cells).entries())
    findings.describeColumn(index, { heading: header.origin === "file" ? heading : "" });
  for (const { index, name } of found.toReversed()) findings.describeColumn(index, { role: name });
  const extras = lines.slice(header.index + 1, header.bodyIndex).filter((line) => /[\p{L}\d]/u.test(line));
  if (extras.length > 0) findings.add(`a header that goes on to line ${bodyLine - 1}`);
  const table: Table & { kind: string } = {
    ...{
      file,
      name: text.name.normalize(),
      symbol: symbol?.normalize(),
      findings,
      kind,
      symbols,
      sample,
      rows,
      option,
    },
    delimiter: header.delimiter,
    zone: text.zone ?? zoneInTitles(lines.slice(0, header.index).map((line) => cellsInLine(line, header.delimiter))),
    columns: Object.fromEntries(found.map((column) => [column.name, column])),
    otherColumns: cells
      .map((heading, index) => ({ name: heading, heading, index }))
      .filter(({ name, index }) => !/^-?$/.test(name) && !found.some((column) => column.index === index)),
    width: header.cells.findLastIndex((cell) => cell !== "") + 1,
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

/** Lists the headings that a column may have, the likeliest first. */
function namesFor({ required, optional, preferred }: Layout, name: string, isGiven: boolean): string[] {
  return [...(isGiven ? [] : (preferred?.[name] ?? [])), name, ...(optional[name] ?? required[name]!)];
}

/** Whether a heading such as "arrival.cancelled" is another column's in full, and this one's only without its prefix. */
function isHeadingOfAnother(layout: Layout, name: string, heading: string): boolean {
  if (!heading.includes(".")) return false;
  const owners = Object.keys({ ...layout.required, ...layout.optional }).filter((role) =>
    namesFor(layout, role, false).some((each) => plainName(each) === plainName(heading)),
  );
  return owners.length > 0 && !owners.includes(name);
}

/**
 * Returns the column indices for the first of `names` that is present. A column that holds only zeros is passed over if
 * another could serve.
 */
function placesOf(headings: Headings, names: readonly string[], sample: Table["sample"]): number[] {
  const matches = headings.find(names);
  return matches.find(([place]) => sample.some((row) => /[^0.,\s]/.test(row[place!] ?? ""))) ?? matches[0] ?? [];
}

function describe({ origin, cells }: Header, found: readonly Column[]): string {
  if (origin !== "file") return `${origin === "guessed" ? "no known header, so taken as " : ""}${cells.join()}`;
  const own = found.filter((column) => found.find(({ index }) => index === column.index) === column);
  return own.map(({ name, heading }) => (heading.toLowerCase() === name ? name : `${name}=${heading}`)).join();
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
