import { SignalboxError, UsageError } from "../../../core/errors.js";
import { ISO_TIME } from "../../../core/time/iso.js";
import { Headings, betterMatch, type LayoutMatch, type Layout } from "./headings.js";
import { Row } from "../row.js";
import { LEFT_OUT, renamed, renameOf, type Rename } from "./renames.js";
import { count } from "../../../core/text/number-format.js";

/** The comma is tried last, because a file with another delimiter may have decimal commas in its cells. */
export const DELIMITERS = new Map([
  ["\t", "tabs"],
  [";", "semicolons"],
  ["|", "bars"],
  [",", "commas"],
]);
export const MAX_LINES_ABOVE_HEADER = 50;
const MAX_LINES_BELOW_HEADER = 3;
const MAX_CELLS_SHOWN = 16;
const SYMBOL_ROW_LABEL = /^(ticker|symbol)s?$/i;

export interface Header {
  readonly delimiter: string;
  readonly cells: readonly string[];
  /** The cells as the file has them, if it has a header. */
  readonly writtenCells?: readonly string[];
  /** `index` is the header's position in the searched lines, and `bodyIndex` that of the first data row. */
  readonly index: number;
  readonly bodyIndex: number;
  /** The symbol of each column, if a second header row gives one. */
  readonly columnSymbols?: readonly string[];
  readonly origin: "file" | "given" | "guessed";
}

export interface HeaderSearch {
  readonly file: string;
  /** The file's first lines. `firstLine` is the line number of `lines[0]`. */
  readonly lines: readonly string[];
  readonly firstLine: number;
  readonly delimiters: readonly string[];
  /** Whether the first line is known to be the header, and the only one. */
  readonly hasCertainHeader?: boolean;
  readonly layouts: readonly Layout[];
  /** The user's column names: either one for each column, or NAME=HEADING and NAME=NUMBER for some. */
  readonly given: readonly string[];
  /** The option that `given` came from. */
  readonly option: string;
  /** Guesses the column names of rows that have no known header. It gives `LEFT_OUT` for the other columns. */
  readonly guess?: (rows: readonly (readonly string[])[], file: string) => string[] | undefined;
  /** An example list of column names, for error messages. */
  readonly example?: string;
}

interface Body extends Pick<Header, "delimiter" | "index" | "bodyIndex" | "writtenCells"> {
  readonly rows: string[][];
}

export function findHeader(search: HeaderSearch): Header {
  const { file, layouts, given, option } = search;
  const renames = given.filter((item) => item.includes("=")).map((item) => renameOf(item, layouts, option));
  if (given.length > renames.length) return givenHeader(search);

  let best: LayoutMatch & { index?: number } = { missing: Object.keys(layouts[0]!.required), foundCount: 0 };
  const wanted = search.example ?? best.missing.join();
  for (const header of candidatesIn(search)) {
    const cells = renamed(header.cells, renames, layouts) ?? [];
    best = betterMatch(best, {
      ...bestMatchOf(cells, layouts),
      index: header.origin === "file" ? header.index : undefined,
    });
    if (best.missing.length === 0) return { ...header, cells };
  }
  const { rows, ...body } = bodyOf(search);
  const guessed =
    best.index !== undefined && best.foundCount > 1 ? undefined : guessedCells(search, renames, { ...body, rows });
  if (guessed) return { ...body, cells: guessed, origin: "guessed" };
  if (best.index !== undefined && (best.foundCount > 1 || best.foundCount === best.missing.length)) {
    const finding = `${file} line ${search.firstLine + best.index} has no column called ${best.missing.join(" or ")}.`;
    throw new SignalboxError("missing-column", `${finding} Name it with ${option} ${best.missing[0]!}=HEADING.`);
  }
  const finding = `${file} has no header that ${given.length > 0 ? `fits ${option}` : "is known"}.`;
  const shown = rows[0] ? ` Its first row has ${describeRow(rows[0])}.` : "";
  throw new SignalboxError(
    "missing-column",
    `${finding}${shown} Name its columns in order, as in ${option} ${wanted}. An empty name leaves a column out.`,
  );
}

/** Shows a row, so that the user can name its columns. */
export function describeRow(cells: readonly string[]): string {
  const shown = cells.slice(0, MAX_CELLS_SHOWN).map((cell) => JSON.stringify(cell.slice(0, 40)));
  return `${count(cells.length, "cell")}: ${shown.join(", ")}${cells.length > shown.length ? " and more" : ""}`;
}

function guessedCells(
  { file, guess, layouts }: HeaderSearch,
  renames: readonly Rename[],
  { rows, writtenCells }: Body,
): string[] | undefined {
  const guessed = guess?.(rows, file);
  const cells = guessed && renamed(guessed, renames, layouts, writtenCells ?? guessed);
  return cells && bestMatchOf(cells, layouts).missing.length === 0 ? cells : undefined;
}

function givenHeader(search: HeaderSearch): Header {
  const { given, layouts, option } = search;
  if (given.some((item) => item.includes("=")))
    throw new UsageError(`${option} takes a name for each column, or NAME=HEADING pairs, but not both.`);
  const { missing } = bestMatchOf(given, layouts);
  if (missing.length > 0) throw new UsageError(`${option} must name ${missing.join(" and ")} too.`);
  const { rows, ...body } = bodyOf(search);
  return { ...body, cells: paddedNames(given, rows[0]?.length ?? 0), origin: "given" };
}

function bestMatchOf(cells: readonly string[], layouts: readonly Layout[]): LayoutMatch {
  const headings = new Headings(cells);
  return layouts.map((layout) => headings.match(layout)).reduce(betterMatch);
}

/** Finds the data rows: those with the delimiter and width that most lines agree on. */
function bodyOf({ lines, delimiters, hasCertainHeader }: HeaderSearch): Body {
  const splits = delimiters.map((delimiter) => {
    const all = lines.map((line) => cellsInLine(line, delimiter));
    if (hasCertainHeader) {
      const rows = all.slice(1).filter((cells) => cells.length === all[0]!.length);
      return { delimiter, index: 1, bodyIndex: 1, writtenCells: all[0], rows };
    }
    const widths = all.filter((cells) => cells.length > 1 && holdsData(cells)).map(({ length }) => length);
    const width = widths.toSorted((a, b) => a - b)[widths.length >> 1];
    const rows = all.filter((cells) => cells.length === width && holdsData(cells));
    const bodyIndex = Math.max(0, all.indexOf(rows[0]!));
    const above = all[bodyIndex - 1];
    const writtenCells = above?.length === width && above?.some((cell) => cell !== "") ? above : undefined;
    return { delimiter, index: bodyIndex, bodyIndex, writtenCells, rows };
  });
  return splits.reduce((a, b) => (b.rows.length > 2 * a.rows.length ? b : a));
}

/**
 * Yields each of the first lines as a possible header, and finally an unnamed header for columns that are given by
 * number.
 */
function* candidatesIn(search: HeaderSearch): Generator<Header> {
  const { lines, delimiters, given, hasCertainHeader } = search;
  const isByNumber = given.some((item) => /=\s*\d+$/.test(item));
  for (let index = 0; index < Math.min(lines.length, hasCertainHeader ? 1 : MAX_LINES_ABOVE_HEADER + 1); index++) {
    for (const delimiter of delimiters) {
      const at = (offset: number): string[] => cellsInLine(lines[index + offset] ?? "", delimiter);
      const cells = at(0);
      // Skip lines of data. Otherwise a title such as "Date,2024-03-14" would pass for a header of one column, and any
      // line would pass when columns are given by number.
      if (
        cells.every((cell) => cell === "") ||
        (cells.length === 1 && delimiter !== delimiters.at(-1)) ||
        (!hasCertainHeader && (isByNumber || cells.filter(Boolean).length <= 2) && holdsData(cells))
      )
        continue;
      const extras = hasCertainHeader
        ? []
        : extraHeaders(Array.from({ length: MAX_LINES_BELOW_HEADER + 1 }, (_, offset) => at(offset + 1)));
      const columnSymbols = [at(-1), ...extras].find(
        (each) => SYMBOL_ROW_LABEL.test(each[0]!) && each.length === cells.length && each[0] !== cells[0],
      );
      // A data frame leaves its index unnamed, or names it on a line of its own.
      const [indexName] =
        extras.find(([first, ...rest]) => first && rest.length > 0 && rest.every((cell) => cell === "")) ?? [];
      cells[0] = indexName ?? cells[0]!.replace(/^(unnamed: 0)?$/i, "index");
      yield {
        delimiter,
        cells,
        writtenCells: cells,
        index,
        bodyIndex: index + 1 + extras.length,
        columnSymbols: columnSymbols?.with(0, ""),
        origin: "file",
      };
    }
  }
  const { rows, ...body } = bodyOf(search);
  yield { ...body, cells: paddedNames([], rows[0]?.length ?? 0), origin: "given" };
}

/**
 * Returns the lines of symbols or units between a header and rows of numbers. In a table of text they cannot be told
 * from data, so none are returned.
 */
function extraHeaders(below: readonly string[][]): string[][] {
  const isExtra = (cells: string[]): boolean =>
    SYMBOL_ROW_LABEL.test(cells[0]!) || cells.every((cell) => !/\d/.test(cell) || /^[([].*[)\]]$/.test(cell));
  const count = below.findIndex((cells) => !isExtra(cells));
  const filledCells = below[count]?.filter((cell) => cell !== "") ?? [];
  return 2 * filledCells.filter((cell) => holdsData([cell])).length > filledCells.length ? below.slice(0, count) : [];
}

function paddedNames(names: readonly string[], width: number): string[] {
  return Array.from({ length: Math.max(names.length, width) }, (_, index) => names[index] ?? LEFT_OUT);
}

function holdsData(cells: readonly string[]): boolean {
  return cells.some((cell) => /^\P{L}*\d\P{L}*$/u.test(cell) || ISO_TIME.test(cell));
}

export function cellsInLine(line: string, delimiter: string): string[] {
  const row = new Row(delimiter);
  row.isLastText = true;
  row.load(`${line}\n`);
  row.scan(0, 1);
  return row.cells;
}
