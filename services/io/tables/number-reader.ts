import { SignalboxError } from "../../core/errors.js";
import { CellError } from "./cell-error.js";
import { bothReadings, isAmbiguous, markShownBy } from "./decimal-mark.js";
import { holdsNumbers, NO_VALUE, normalise, NUMBER_FORMATS, parseNumber, type DecimalMark } from "./numbers.js";
import type { Row } from "./row.js";
import type { Column, Table } from "./table.js";

const ADVICE = "Pass --decimal point or comma.";
/** Such columns hold lists and labels, as in "12,37" or "2.10", whose marks say nothing of the table's numbers. */
const NOT_A_QUANTITY = /cond|flag|code|version|time|date|(?<![a-z])ids?$/i;
const FEW_ROWS = 50;
const MAX_TELLING_ROWS = 1000;

/** Reads a cell as a number. It returns undefined for an empty cell, or one such as "N/A". */
export interface NumberReader {
  (row: Row, column: Column): number | undefined;
  /** Whether callers may use `Row.plainNumber` as a fast path. */
  readonly isPlain: boolean;
  /** Reads a cell of the sample. Returns NaN for one that holds no number. */
  parse(cell: string | undefined): number;
}

export interface NumberReaderOptions {
  readonly decimal?: "point" | "comma";
  /** Whether what follows a number is a unit, as in "82%" or "3 m", and not a magnitude, as in "49.39M". */
  readonly hasUnits?: boolean;
  /** Whether the numbers may run to thousands, so that the point in 1.234 may group them. */
  readonly mayBeThousands?: boolean;
  /** Whether the numbers count things, and so are seldom fractions. */
  readonly areCounts?: boolean;
  /** The columns that decide where these do not. By default they are those that were not asked for. */
  readonly neighbours?: readonly Column[];
  /** The decimal mark that goes with the language of the headings. */
  readonly usualMark?: DecimalMark;
}

type NumberTable = Pick<
  Table,
  "file" | "delimiter" | "sample" | "findings" | "otherColumns" | "typedColumns" | "hasQuotes"
>;

interface Spelling {
  readonly mark: DecimalMark;
  /** The separators whose meaning in a cell such as 1,234 is not known. */
  readonly doubtfulMarks: readonly DecimalMark[];
}

/**
 * Makes a reader for columns that are spelled alike. The user's option decides their decimal mark, or else their own
 * cells, or else their neighbours. It refuses a mark that could be either decimal or thousands.
 */
export function numberReader(
  table: NumberTable,
  columns: readonly Column[],
  options: NumberReaderOptions = {},
): NumberReader {
  const { hasUnits } = options;
  const written = columns.filter(({ index }) => !table.typedColumns?.has(index));
  const cells = digitsIn(table, written, hasUnits);
  const { mark, doubtfulMarks }: Spelling =
    written.length > 0 ? spellingOf(table, written, cells, options) : { mark: ".", doubtfulMarks: [] };
  const isDoubtful = (digits: string): boolean =>
    isAmbiguous(digits) && doubtfulMarks.some((each) => digits.includes(each));
  const doubt = (digits: string): string => `${bothReadings(digits)}, and no other cell settles it. ${ADVICE}`;
  const doubtful = cells.filter(isDoubtful);
  if (doubtful.length > 1 || 10 * doubtful.length > table.sample.length)
    throw new SignalboxError("unreadable-table", `${table.file}: "${doubtful[0]!}" ${doubt(doubtful[0]!)}`);
  describe(table, columns, mark, cells);

  // A doubtful point must not take the fast path.
  const markCode = doubtfulMarks.includes(mark) ? -1 : mark.charCodeAt(0);
  const isPlain = mark === "." && markCode > 0;
  // This function is kept small, so that V8 inlines it and does not box the number.
  const read = (row: Row, column: Column): number | undefined => {
    const value = isPlain ? row.plainNumber(column.index) : NaN;
    return Number.isNaN(value) ? readFormatted(row, column) : value;
  };
  return Object.assign(read, { isPlain, parse: (cell = "") => parseNumber(normalise(cell, hasUnits), mark) });

  function readFormatted(row: Row, column: Column): number | undefined {
    const isTyped = table.typedColumns?.has(column.index) === true;
    const value = isTyped ? NaN : row.decimal(column.index, markCode);
    if (!Number.isNaN(value)) return value;
    const cell = row.cell(column.index);
    if (NO_VALUE.test(cell)) return undefined;
    const digits = normalise(cell, hasUnits);
    if (!isTyped && isDoubtful(digits)) throw new CellError(column, cell, doubt(digits));
    const parsed = parseNumber(digits, isTyped ? "." : mark);
    if (!Number.isNaN(parsed)) return parsed;
    const isOtherMark = !Number.isNaN(parseNumber(digits, NUMBER_FORMATS[mark].grouping));
    throw new CellError(column, cell, `is not a number such as 1234${mark}5.${isOtherMark ? " See --decimal." : ""}`);
  }
}

/**
 * Returns the table with a sample that shows how the columns are spelled, if any rows do. The first rows may hold only
 * whole numbers, or only such as 1,234.
 */
export async function withTellingRows<Some extends Table>(table: Some, columns: readonly Column[]): Promise<Some> {
  const written = columns.filter(({ index }) => !table.typedColumns?.has(index));
  const hasPoints = table.sample.some((cells) => written.some(({ index }) => cells[index]?.includes(".")));
  const hasBarePoints = hasPoints && table.delimiter === "," && !table.hasQuotes;
  if (written.length === 0 || hasBarePoints || markShownBy(digitsIn(table, written))) return table;
  const [proofs, ambiguous]: [string[][], string[][]] = [[], []];
  let rowCount = 0;
  const batches = table.rows((row) => {
    if (++rowCount <= table.sample.length) return undefined;
    const marked = written.filter(({ index }) => index < row.width && !Number.isInteger(row.decimal(index, -1)));
    const digits = marked.map(({ index }) => normalise(row.cell(index))).filter((each) => /\d[.,]\d/.test(each));
    const kept = digits.every(isAmbiguous) ? ambiguous : proofs;
    if (digits.length > 0 && kept.length < MAX_TELLING_ROWS) kept.push(row.cells);
    return undefined;
  });
  for await (const _ of batches) if (proofs.length === MAX_TELLING_ROWS) break;
  return { ...table, sample: [...table.sample, ...ambiguous, ...proofs] };
}

function spellingOf(
  table: NumberTable,
  columns: readonly Column[],
  cells: readonly string[],
  { decimal, mayBeThousands, areCounts, usualMark, neighbours = table.otherColumns }: NumberReaderOptions,
): Spelling {
  if (decimal) return { mark: decimal === "comma" ? "," : ".", doubtfulMarks: [] };
  const others = neighbours.filter(({ index }) => !columns.some((column) => column.index === index));
  const mark =
    markShownBy(cells) ?? (mayBeThousands || cells.some(isAmbiguous) ? markShownByAll(table, others) : undefined);
  if (mark) return { mark, doubtfulMarks: [] };
  if (mayBeThousands && ((usualMark === "," && !isForPrograms(table)) || isContinental(table)))
    return { mark: ".", doubtfulMarks: [".", ","] };
  const groupsWithCommas =
    usualMark === "." ||
    (cells.some(isAmbiguous) && isAmerican(table)) ||
    (areCounts && (table.delimiter === "," || digitsIn(table, others).some((cell) => /^\d+\.\d{3}$/.test(cell))));
  return { mark: ".", doubtfulMarks: groupsWithCommas ? [] : [","] };
}

/** Returns the mark on which the columns that show one agree. */
function markShownByAll(table: NumberTable, columns: readonly Column[]): DecimalMark | undefined {
  const marks = columns
    .filter(({ index, heading }) => !table.typedColumns?.has(index) && !NOT_A_QUANTITY.test(heading))
    .map((column) => ({ column, mark: markShownBy(digitsIn(table, [column], true)) }))
    .flatMap(({ column, mark }) =>
      mark && holdsNumbers(table.sample.slice(0, FEW_ROWS), column.index, true) ? mark : [],
    );
  return new Set(marks).size === 1 ? marks[0] : undefined;
}

/** Semicolons and dates with points come from countries where a point groups thousands. */
function isContinental({ delimiter, hasQuotes, sample: [first = []] }: NumberTable): boolean {
  // Between commas, a writer of decimal commas has to quote them.
  const allowsCommas = delimiter !== "," || hasQuotes;
  return delimiter === ";" || (allowsCommas && first.some((cell) => /^\d\d?\.\d\d?\.\d{2,4}\b/.test(cell)));
}

/** Whoever writes ISO dates between bare commas, as Stooq does in Polish, does not group thousands. */
function isForPrograms({ delimiter, hasQuotes, sample: [first = []] }: NumberTable): boolean {
  return delimiter === "," && !hasQuotes && first.some((cell) => /^\d{4}-\d\d-\d\d/.test(cell));
}

/** Only America, where a comma groups thousands, writes dates such as 05/14/2024. */
function isAmerican({ sample }: NumberTable): boolean {
  return sample.some((cells) => cells.some((cell) => /^(0?[1-9]|1[0-2])\/(1[3-9]|2\d|3[01])\/\d{4}\b/.test(cell)));
}

function digitsIn({ sample }: NumberTable, columns: readonly Column[], hasUnits?: boolean): string[] {
  const digits: string[] = [];
  for (const cells of sample) for (const { index } of columns) digits.push(normalise(cells[index] ?? "", hasUnits));
  return digits;
}

function describe(table: NumberTable, columns: readonly Column[], mark: DecimalMark, cells: readonly string[]): void {
  const { findings, typedColumns } = table;
  const { grouping } = NUMBER_FORMATS[mark];
  const example = `1${cells.some((cell) => cell.includes(grouping)) ? grouping : ""}234${mark}5`;
  for (const { index } of columns)
    findings.describeColumn(index, { spelling: typedColumns?.has(index) ? "stored as numbers" : `as in ${example}` });
  if (!cells.some((cell) => /[.,]/.test(cell))) return;
  if (mark === ",") findings.add("decimal commas");
  findings.pinDecimalMark(mark === "," ? "comma" : "point");
}
