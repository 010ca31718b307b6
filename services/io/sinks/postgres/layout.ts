import { createHash } from "node:crypto";
import { z, type ZodType } from "zod";
import type {
  ColumnType,
  DatabaseColumn,
  DatabaseTable,
  SignalDatabase,
} from "../../../core/contract/signal-database.js";
import { SignalboxError } from "../../../core/errors.js";

const MAX_NAME_BYTES = 63;
const MAX_REMEMBERED_FIELDS = 1000;
// PostgreSQL gives every table these.
const SYSTEM_COLUMNS = ["tableoid", "xmin", "cmin", "xmax", "cmax", "ctid"];
const SIGNAL_COLUMNS = ["id", "signal", "forwarded_at", "forwarded_order", ...SYSTEM_COLUMNS];
const DETAIL_COLUMNS = ["signal_id", ...SYSTEM_COLUMNS];
const TYPES_BY_FORMAT: Partial<Record<string, ColumnType>> = { "date-time": "time", date: "date" };

export interface Column {
  readonly name: string;
  readonly type: ColumnType;
  of(row: unknown): unknown;
}

export interface Table {
  readonly name: string;
  readonly columns: readonly Column[];
  readonly indexes: readonly (readonly string[])[];
}

export interface Detail extends Table {
  rowsOf(signal: unknown): readonly unknown[];
}

/** The tables that hold one pipeline's signals. */
export interface Layout {
  readonly signals: Table;
  readonly details: readonly Detail[];
  readonly ageColumn: string;
}

export interface DescribedSignals {
  readonly name: string;
  readonly signalSchema: ZodType;
  readonly database?: SignalDatabase<unknown>;
}

export function layoutOf({ name, signalSchema, database = databaseOf(signalSchema) }: DescribedSignals): Layout {
  const signals = tableOf(`${name}_signals`, database, SIGNAL_COLUMNS);
  const { ageColumn = "forwarded_at" } = database;
  const ageType = ageColumn === "forwarded_at" ? "time" : database.columns[ageColumn]?.type;
  if (ageType !== "time" && ageType !== "date") refuse(signals.name, `its ageColumn, ${ageColumn}, is no time or date`);
  const details = Object.entries(database.details ?? {}).map(([suffix, detail]): Detail => {
    const table = tableOf(`${name}_${suffix}`, detail, DETAIL_COLUMNS);
    if (table.name === signals.name) refuse(table.name, "a table of details has the same name");
    return { ...table, indexes: [["signal_id"], ...table.indexes], rowsOf: (signal) => detail.rowsOf(signal) };
  });
  return { signals, details, ageColumn };
}

/** PostgreSQL cuts a long name short, which could make two the same. */
export function shortName(name: string): string {
  if (Buffer.byteLength(name) <= MAX_NAME_BYTES) return name;
  const digest = createHash("sha256").update(name).digest("hex").slice(0, 8);
  return `${name.replace(/\W/g, "").slice(0, MAX_NAME_BYTES - digest.length - 1)}_${digest}`;
}

function tableOf(name: string, { columns, indexes = [] }: DatabaseTable<unknown>, reserved: readonly string[]): Table {
  const taken = Object.keys(columns).find((column) => reserved.includes(column));
  if (taken) refuse(name, `the column name ${taken} is reserved`);
  const unknown = indexes.flat().find((column) => !(column in columns) && !reserved.includes(column));
  if (unknown) refuse(name, `an index names ${unknown}, which is no column`);
  return {
    name: shortName(name),
    columns: Object.entries(columns).map(([each, column]) => ({
      name: shortName(each),
      type: column.type,
      of: column.of?.bind(column) ?? fieldCalled(each),
    })),
    indexes: indexes.map((index) => index.map(shortName)),
  };
}

function refuse(table: string, fault: string): never {
  throw new SignalboxError("bad-database", `Cannot make ${table}: ${fault}. Change the pipeline's database.`);
}

function fieldCalled(column: string): (row: unknown) => unknown {
  let field = column.replace(/_([a-z\d])/g, (_, first: string) => first.toUpperCase());
  // An optional field is missing from row after row, so the names that are not this column's are remembered.
  const others = new Set<string>();
  const isCalled = (name: string): boolean => {
    if (others.has(name)) return false;
    if (snakeCase(name) === column) return true;
    if (others.size < MAX_REMEMBERED_FIELDS) others.add(name);
    return false;
  };
  return (row) => {
    const fields = row as Record<string, unknown>;
    if (!(field in fields)) field = Object.keys(fields).find(isCalled) ?? field;
    return fields[field];
  };
}

function snakeCase(name: string): string {
  return name.replace(/([a-z\d])([A-Z])/g, "$1_$2").toLowerCase();
}

type JsonSchema = z.core.JSONSchema.JSONSchema;

/** Gives a column to each field that holds one kind of plain value. */
function databaseOf(signalSchema: ZodType): SignalDatabase<unknown> {
  const root = z.toJSONSchema(signalSchema, { unrepresentable: "any" });
  const fields = variantsOf(root).flatMap(({ properties = {} }) => Object.entries(properties));
  const columns = new Map<string, DatabaseColumn<unknown>>();
  for (const field of new Set(fields.map(([name]) => name))) {
    const name = snakeCase(field);
    const type = typeOf(fields.flatMap(([each, schema]) => (each === field ? variantsOf(schema) : [])));
    if (!type || !/^[^\0]+$/.test(name) || SIGNAL_COLUMNS.includes(name) || columns.has(name)) continue;
    columns.set(name, { type, of: (signal) => (signal as Record<string, string>)[field] });
  }
  return { columns: Object.fromEntries(columns) };
}

function variantsOf(schema: JsonSchema | boolean): JsonSchema[] {
  if (typeof schema === "boolean") return [{}];
  if (Array.isArray(schema.type)) return schema.type.map((type) => ({ ...schema, type }));
  return (schema.anyOf ?? schema.oneOf ?? schema.allOf)?.flatMap(variantsOf) ?? [schema];
}

function typeOf(variants: readonly JsonSchema[]): ColumnType | undefined {
  const types = new Set(
    variants
      .filter(({ type }) => type !== "null")
      .map(({ type, format = "" }): ColumnType | undefined => {
        if (type === "string") return TYPES_BY_FORMAT[format] ?? "text";
        return type === "number" || type === "integer" || type === "boolean" ? type : undefined;
      }),
  );
  if (types.has("number")) types.delete("integer");
  return types.size === 1 ? [...types][0] : undefined;
}
