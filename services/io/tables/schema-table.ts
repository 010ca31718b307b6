import type { ZodType } from "zod";
import type { TableReading, TimeWriter } from "../../core/contract/configured-pipeline.js";
import type { RowRecord } from "../../core/contract/input-record.js";
import { describeMismatch } from "../../core/contract/schema-issues.js";
import { SignalboxError } from "../../core/errors.js";
import { formatIsoTime } from "../../core/time/iso.js";
import { TimeZone } from "../../core/time/time-zone.js";
import { CellError } from "./cell-error.js";
import { openTexts, type TableText, type TextSettings } from "./files/table-text.js";
import type { Layout } from "./headers/headings.js";
import { numberReader } from "./number-reader.js";
import { openTable, widthFault } from "./open-table.js";
import { detached, type Row } from "./row.js";
import { fieldsOf, type Field } from "./schema-fields.js";
import type { Column, Table } from "./table.js";
import { assertUnderstood } from "./time-order.js";
import type { DateOrder } from "./times/dates.js";
import { TimeReader } from "./times/time-reader.js";

const TIME_HEADINGS = ["timestamp", "datetime", "time", "date"];
const PLAIN_SPELLINGS: Partial<Record<Field["kind"], string>> = { text: "text", boolean: "yes or no" };

export interface SchemaTableSettings extends TextSettings {
  readonly columns: readonly string[];
  readonly timezone: string;
  readonly dateOrder?: DateOrder;
  readonly decimal?: "point" | "comma";
}

export interface RowFormat<Parsed> {
  readonly rowSchema: ZodType<Parsed>;
  readonly toEvent: ((row: Parsed) => unknown) | undefined;
}

type FieldColumn = Field & Column;

/** Reads tables whose columns are the fields of a schema, one after another and each in the order of its rows. */
export async function* readSchemaTables<Parsed>(
  files: readonly string[],
  format: RowFormat<Parsed>,
  settings: SchemaTableSettings,
  { writeTime, onOpen, explain }: TableReading,
): AsyncGenerator<RowRecord[]> {
  const fields = fieldsOf(format.rowSchema);
  if (fields.length === 0 || fields.some(({ kind, isRequired }) => kind === "nested" && isRequired)) {
    const finding = `${files[0]!} is taken for a table, but this pipeline's events do not fit in a row.`;
    throw new SignalboxError("unreadable-table", `${finding} Give them as JSON Lines, in a file that ends in .jsonl.`);
  }
  const flat = fields.filter(({ kind }) => kind !== "nested");
  for (const text of await openTexts(files, settings)) {
    onOpen?.(text.file, text.findings);
    const { table, columns } = await openColumns(text, flat, settings);
    const cellReader = await cellReaderOf(table, columns, settings, writeTime);
    const records = (): AsyncIterable<RowRecord[]> => {
      const readCell = cellReader();
      return table.rows((row) =>
        recordOf(row, table, format, () => Object.fromEntries(columns.map((each) => [each.name, readCell(row, each)]))),
      );
    };
    await assertUnderstood(table, records());
    explain?.(text.file, text.findings);
    yield* records();
  }
}

async function openColumns(
  text: TableText,
  fields: readonly Field[],
  settings: SchemaTableSettings,
): Promise<{ table: Table; columns: FieldColumn[] }> {
  const hasOneTime = fields.filter(isTime).length === 1;
  const headingsOf = (field: Field): string[] =>
    hasOneTime && isTime(field) ? TIME_HEADINGS.filter((heading) => !fields.some(({ name }) => name === heading)) : [];
  const named = (isRequired: boolean): Layout["required"] =>
    Object.fromEntries(
      fields.filter((field) => field.isRequired === isRequired).map((field) => [field.name, headingsOf(field)]),
    );
  const example = fields.map(({ name }) => name).join();
  const table = await openTable(
    text,
    { events: { required: named(true), optional: named(false) } },
    { columns: settings.columns, example },
  );
  const found: Partial<Record<string, Column>> = table.columns;
  for (const { name, kind } of fields) {
    const spelling = PLAIN_SPELLINGS[kind];
    if (found[name] && spelling) table.findings.describeColumn(found[name].index, { spelling });
  }
  return {
    table,
    columns: fields.flatMap((field) => (found[field.name] ? [{ ...field, ...found[field.name]! }] : [])),
  };
}

/** Returns a function that makes a reader of cells. Each pass over the table needs its own, which follows its times. */
async function cellReaderOf(
  table: Table,
  columns: readonly FieldColumn[],
  settings: SchemaTableSettings,
  writeTime: TimeWriter,
): Promise<() => (row: Row, column: FieldColumn) => unknown> {
  const zone = new TimeZone(settings.timezone);
  const times = await TimeReader.of(table, columns.filter(isTime), zone, settings);
  const readNumber = numberReader(
    table,
    columns.filter(({ kind }) => kind === "number"),
    { decimal: settings.decimal, mayBeThousands: true },
  );
  return () => {
    const previousMs = new Map<Column, number>();
    return (row, column) => {
      const missing = column.isNullable ? null : undefined;
      if (row.isEmpty(column.index))
        return column.kind === "text" && column.isRequired && !column.isNullable ? "" : missing;
      if (column.kind === "number") return readNumber(row, column) ?? missing;
      if (column.kind === "boolean") return booleanIn(row.cell(column.index), column);
      if (!isTime(column)) return detached(row.cell(column.index));
      const timeMs = times.read(row, column, zone, { afterMs: previousMs.get(column) });
      previousMs.set(column, timeMs);
      return column.kind === "time" ? writeTime(timeMs) : formatIsoTime(timeMs);
    };
  };
}

function recordOf<Parsed>(
  row: Row,
  table: Table,
  { rowSchema, toEvent }: RowFormat<Parsed>,
  readCells: () => object,
): RowRecord {
  const record = { kind: "row", source: { file: table.file, line: row.line }, raw: row.raw } as const;
  let cells: object | undefined;
  const fault = widthFault(row, table) ?? CellError.faultOf(() => (cells = readCells()));
  if (fault || !toEvent) return { ...record, event: cells, fault };
  const parsed = rowSchema.safeParse(cells);
  if (parsed.success) return { ...record, event: toEvent(parsed.data) };
  return {
    ...record,
    event: cells,
    fault: { code: "invalid", message: describeMismatch(rowSchema, cells, "The row") },
  };
}

function booleanIn(cell: string, column: Column): boolean {
  if (/^(true|yes|y|t|1)$/i.test(cell)) return true;
  if (/^(false|no|n|f|0)$/i.test(cell)) return false;
  throw new CellError(column, cell, "is neither true nor false.");
}

function isTime({ kind }: Field): boolean {
  return kind === "time" || kind === "iso-time";
}
