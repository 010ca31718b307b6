import { SignalboxError, UsageError } from "../../../core/errors.js";
import { nameField } from "../../../core/contract/event-fields.js";
import type { RowRecord } from "../../../core/contract/input-record.js";
import type { TableReading } from "../../../core/contract/configured-pipeline.js";
import { settleEncoding, checkEncoding } from "../../../io/tables/files/code-pages/encoding-doubt.js";
import { findAnyHeader } from "../../../io/tables/headers/any-header.js";
import { openTexts, type TableText } from "../../../io/tables/files/table-text.js";
import { Headings, plainName } from "../../../io/tables/headers/headings.js";
import type { DecimalMark } from "../../../io/tables/numbers.js";
import type { Row } from "../../../io/tables/row.js";
import type { Column, Table } from "../../../io/tables/table.js";
import { firstRows, openTable, widthFault } from "../../../io/tables/open-table.js";
import { count } from "../../../core/text/number-format.js";
import { asPrice } from "../features/price.js";
import { FIELD_KINDS, MAX_FIELDS, type Field, type FieldKind } from "../events.js";
import type { ListingsCommandSettings } from "../settings.js";
import { typeOf, type ColumnType } from "./column-types.js";
import { decimalMarkFinder } from "./decimal-marks.js";
import { isMissing, numberIn } from "./quantity.js";

const TYPED_FROM_ROWS = 10_000;
const MAX_CELL_CHARACTERS = 1000;
const PRICE_NAMES = [
  "price",
  "selling price",
  "sale price",
  "asking price",
  "ask price",
  "preis",
  "prix",
  "precio",
  "prezzo",
];
/** Headings that tell a table of cars from one of trades, which has dates and prices too. */
const CAR_HEADING = /^(make|brand|model|year|mileage|odometer|kms?$|kilomet|fuel|transmission|gearbox|engine)/;
const PRICE_WITH_UNIT = /^((selling|sale|asking|car)[ _])?price[ _](in[ _])?([a-z]{3}|lakhs?|euros?|\p{Sc})$/iu;

/** The price column and the column kinds that a trained model was fitted with. */
export interface KnownColumns {
  readonly target: string;
  /** The kind of each column, keyed by its plain name. */
  readonly kinds: ReadonlyMap<string, FieldKind>;
}

interface TypedColumn extends Column, ColumnType {
  readonly mark: DecimalMark;
}

/** Reads the tables one after another. A column that several tables share gets its type from the first. */
export async function* readListingsTables(
  files: readonly string[],
  settings: ListingsCommandSettings,
  known: KnownColumns | undefined,
  { onOpen, explain }: TableReading,
): AsyncGenerator<RowRecord[]> {
  const kinds = new Map([
    ...(known?.kinds ?? []),
    ...settings.types.map(([name, kind]) => [plainName(name), kind] as const),
  ]);
  const tables: { table: Table; recordOf: (row: Row) => RowRecord }[] = [];
  for (const text of await openTexts(files, settings)) {
    onOpen?.(text.file, text.findings);
    tables.push(await openListings(text, settings, kinds, known?.target));
    explain?.(text.file, text.findings);
  }
  const headings = tables.flatMap(({ table }) => table.otherColumns.map(({ heading }) => heading));
  const [unknown] = settings.types.find(([name]) => !headings.map(plainName).includes(plainName(name))) ?? [];
  if (unknown) throw new UsageError(`--types names no column "${unknown}". There are ${headings.join(", ")}.`);
  for (const { table, recordOf } of tables) yield* table.rows(recordOf);
}

async function openListings(
  text: TableText,
  settings: ListingsCommandSettings,
  kinds: Map<string, FieldKind>,
  knownTarget: string | undefined,
): Promise<{ table: Table; recordOf: (row: Row) => RowRecord }> {
  const layouts = { listings: { required: {}, optional: {} } };
  const table = await openTable(text, layouts, { columns: settings.columns, headerFinder: findAnyHeader });
  if (table.otherColumns.length > MAX_FIELDS)
    throw new SignalboxError(
      "unreadable-table",
      `${table.file} has over ${MAX_FIELDS} columns. Leave some out with --columns.`,
    );
  const sample = await firstRows(
    table.rows((row) => row.cells),
    TYPED_FROM_ROWS,
  );
  const cellsOf = ({ index }: Column): string[] => sample.map((cells) => cells[index] ?? "");
  const price = priceColumnOf(table, settings.target, knownTarget);
  if (price) settleEncoding(table, [price.heading]);
  const markOf = decimalMarkFinder(sample, settings.decimal);
  const priceMark = price && markOf(price);
  const priceIn = (cell = ""): number | undefined => asPrice(numberIn(cell, priceMark, "money"));
  if (price) table.findings.add(describePrices(table, price, cellsOf(price), priceIn));

  if (priceMark === ",") table.findings.add("prices as in 1.234,5 (see --decimal)");

  const columns = table.otherColumns
    .filter((column) => column !== price)
    .map((column): TypedColumn => {
      const [found, name] = [typeOf(column.heading, cellsOf(column)), plainName(column.heading)];
      if (!kinds.has(name) && sample.length > 0) kinds.set(name, found.kind);
      const kind = kinds.get(name) ?? found.kind;
      const isUnread =
        kind === "number" && found.kind !== kind && cellsOf(column).every((cell) => numberIn(cell) === undefined);
      return {
        ...column,
        ...(kind === found.kind ? found : { kind, detail: isUnread ? "but no cell holds one" : undefined }),
        mark: markOf(column),
      };
    });
  for (const finding of describeTypes(columns)) table.findings.add(finding);

  const [catalog, identifier] = [settings.catalog ?? table.name, columns.find(({ isIdentifier }) => isIdentifier)];
  recordColumns(table, price && { ...price, mark: priceMark! }, columns);
  checkEncoding(table, sample);
  const columnKinds = Object.fromEntries(columns.map(({ heading, kind }) => [heading, kind]));
  // A spreadsheet may leave out the empty cells at a row's end.
  const widths = { ...table, shortestWidth: Math.ceil(table.width / 2) };
  function recordOf(row: Row): RowRecord {
    const { cells } = row;
    const event = {
      type: "listing",
      catalog,
      id: identifier && nameField.safeParse(cells[identifier.index]).data,
      price: price && priceIn(cells[price.index]),
      priceField: price?.heading,
      fields: Object.fromEntries(columns.map((column) => [column.heading, fieldIn(cells[column.index] ?? "", column)])),
      kinds: columnKinds,
    };
    return {
      kind: "row",
      source: { file: table.file, line: row.line },
      raw: row.raw,
      event,
      fault: widthFault(row, widths),
    };
  }
  return { table, recordOf };
}

function recordColumns(
  { findings }: Table,
  price: (Column & Pick<TypedColumn, "mark">) | undefined,
  columns: readonly TypedColumn[],
): void {
  const spellingOf = (mark: DecimalMark): string => (mark === "," ? "as in 1.234,5" : "as in 1,234.5");
  for (const { index, heading, kind, detail, mark, isIdentifier } of columns) {
    const role = isIdentifier ? "id" : kind === "ignore" ? undefined : kind;
    const spelling = [kind === "number" && spellingOf(mark), detail].filter(Boolean).join(", ") || undefined;
    findings.describeColumn(index, { role, spelling, isGeneric: !CAR_HEADING.test(plainName(heading)) });
  }
  if (price) {
    findings.describeColumn(price.index, { role: "price", spelling: spellingOf(price.mark) });
    findings.pinningOptions.set("--target", price.heading);
  }
  const marks = new Set(
    [price, ...columns.filter(({ kind }) => kind === "number")].flatMap((each) => each?.mark ?? []),
  );
  if (marks.size === 1) findings.pinningOptions.set("--decimal", marks.has(",") ? "comma" : "point");
  // A comma ends an item of --types, which ignores punctuation in a heading.
  const types = columns.map(({ heading, kind }) => `${heading.replaceAll(",", " ")}=${kind}`);
  findings.pinningOptions.set("--types", types.join());
  // Here --columns renames every column, and so pins nothing.
  findings.pinningOptions.set("--columns", "");
}

/** A cell of an ignored column is sent too, since the active model may have been trained on that column. */
function fieldIn(cell: string, { kind, mark }: TypedColumn): Field {
  if (isMissing(cell)) return null;
  return kind === "number" ? (numberIn(cell, mark) ?? null) : cell.slice(0, MAX_CELL_CHARACTERS);
}

function priceColumnOf(table: Table, given: string | undefined, known: string | undefined): Column | undefined {
  const headings = table.otherColumns.map(({ heading }) => heading);
  const target = given ?? known;
  const [[place] = []] = new Headings(headings).find(target === undefined ? PRICE_NAMES : [target]);
  if (place !== undefined) return table.otherColumns[place];
  const [likely, another] = table.otherColumns.filter(({ heading }) => PRICE_WITH_UNIT.test(heading));
  if (target === undefined && likely && !another) return likely;
  if (given !== undefined && plainName(given) !== plainName(known ?? ""))
    throw new SignalboxError(
      "missing-column",
      `${table.file} has no column called ${given}. Choose --target from ${headings.join(", ")}.`,
    );
  table.findings.add(known === undefined ? "NO PRICES to learn from (name their column with --target)" : "no prices");
  return undefined;
}

function describePrices(
  { file }: Table,
  { heading }: Column,
  cells: readonly string[],
  priceIn: (cell: string) => unknown,
): string {
  const filled = cells.filter((cell) => !isMissing(cell));
  const unread = filled.filter((cell) => priceIn(cell) === undefined);
  if (unread.length === 0) return `price=${heading}`;
  const example = JSON.stringify(unread[0]!.slice(0, 40));
  if (unread.length === filled.length && filled.length > 10)
    throw new SignalboxError(
      "unreadable-table",
      `${file}: "${heading}" holds ${example}, and no prices. Name another with --target.`,
    );
  return `price=${heading}, with ${count(unread.length, "cell")} such as ${example} taken as none`;
}

function describeTypes(columns: readonly TypedColumn[]): string[] {
  const lists = FIELD_KINDS.flatMap((kind) => {
    const named = columns
      .filter((column) => column.kind === kind)
      .map(({ heading, detail, mark }) => {
        const details = [detail, kind === "number" && mark === "," && "as in 1.234,5"].filter(Boolean);
        return details.length > 0 ? `${heading} (${details.join(", ")})` : heading;
      });
    return named.length > 0 ? [`${kind}: ${named.join(", ")}`] : [];
  });
  return [...lists, "overrule any with --types HEADING=KIND"];
}
