import { z } from "zod";
import { DAY_MS } from "../../../../core/time/units.js";
import type { Batch, ColumnarFile, ColumnType, TypedColumn } from "./columnar-file.js";

const UNNAMED_INDEX = /^__index_level_(\d+)__$/;
/** Row numbers lie below this, and days such as 20240102 and epochs above. */
const MIN_NUMERIC_TIME = 19_000_000;
const PERIOD_SECONDS: Partial<Record<string, number>> = { D: 86_400, h: 3600, H: 3600, min: 60, T: 60, s: 1, S: 1 };

const rangeSchema = z.object({ name: z.unknown(), start: z.number(), step: z.number() });
const pandasSchema = z.object({
  index_columns: z.array(z.union([z.string(), rangeSchema])).default([]),
  column_indexes: z.array(z.object({ name: z.unknown() })).default([]),
  columns: z
    .array(
      z.object({
        name: z.unknown(),
        field_name: z.unknown(),
        numpy_type: z.string().nullish(),
        metadata: z.object({ timezone: z.string().nullish() }).nullish(),
      }),
    )
    .default([]),
});
type Pandas = z.output<typeof pandasSchema>;

export interface FrameColumn extends TypedColumn {
  /** Picks the column's values from a batch that starts at this row of the file. */
  valuesIn(batch: Batch, firstRow: number): readonly unknown[];
}

export interface Frame {
  readonly columns: readonly FrameColumn[];
  /** The names of the header's rows, if the columns have several levels. */
  readonly levelNames: readonly unknown[];
}

/** Arranges a file's columns as pandas would in a CSV, with the index first. */
export function frameOf(file: ColumnarFile, sample: Batch): Frame {
  const pandas = pandasOf(file.pandas);
  const stored = file.columns.map((column, at): FrameColumn => ({ ...column, valuesIn: (batch) => batch[at] ?? [] }));
  const columns = stored.map((column) => withPandasType(column, pandas));
  const isIndex = ({ name }: FrameColumn): boolean => pandas.index_columns.includes(name) || UNNAMED_INDEX.test(name);
  // What is left of the row numbers after a filter says nothing.
  const isRowNumber = (column: FrameColumn): boolean =>
    UNNAMED_INDEX.test(column.name) &&
    column.type.kind === "integer" &&
    column.valuesIn(sample, 0).every((value) => Number(value) < MIN_NUMERIC_TIME);
  const index = columns.filter((column) => isIndex(column) && !isRowNumber(column));
  const unnamed = index.filter(({ name }) => UNNAMED_INDEX.test(name));
  const main = unnamed.find(({ type }) => type.kind === "timestamp" || type.kind === "date") ?? unnamed[0];
  return {
    columns: [
      ...pandas.index_columns.flatMap((each) => (typeof each === "string" ? [] : namedRange(each))),
      ...index.map((column) => ({
        ...column,
        name: column.name.replace(UNNAMED_INDEX, column === main ? "index" : "level_$1"),
      })),
      ...columns.filter((column) => !isIndex(column)),
    ],
    levelNames: pandas.column_indexes.map(({ name }) => name),
  };
}

/**
 * Returns the rows of the header. pandas stores a column of two levels under a name such as `('Close', 'AAPL')`, and
 * writes each level to a row of its own in a CSV.
 */
export function headerRows(names: readonly string[], levelNames: readonly unknown[]): string[][] {
  const levels = names.map((name) => /^\('(.*)', '(.*)'\)$/.exec(name)?.slice(1) ?? [name, ""]);
  const [first, ...rest] = levels;
  if (!levels.some(([, second]) => second)) return [levels.map(([name]) => name!)];
  if (first![1] || rest.some(([, second]) => !second)) return [levels.map((parts) => parts.join(" ").trim())];
  const rows = [0, 1].map((level) => rest.map((parts) => parts[level]!));
  const labelOf = (level: number): string => {
    const name = levelNames[level];
    if (typeof name === "string") return name;
    return rows[level]!.some((cell) => /[a-z]/.test(cell)) ? "Field" : "Symbol";
  };
  return [...rows.map((cells, level) => [labelOf(level), ...cells]), [first![0]!, ...rest.map(() => "")]];
}

/** A description that is not understood is ignored, since the columns can be read without it. */
function pandasOf(json = "{}"): Pandas {
  try {
    return pandasSchema.parse(JSON.parse(json));
  } catch {
    return pandasSchema.parse({});
  }
}

/** A range of numbers is described, and not stored. */
function namedRange({ name, start, step }: z.output<typeof rangeSchema>): FrameColumn[] {
  if (typeof name !== "string") return [];
  const valuesIn = ([first = []]: Batch, firstRow: number): number[] =>
    first.map((_, row) => start + step * (firstRow + row));
  return [{ name, type: { kind: "integer" }, valuesIn }];
}

/** Adds what only pandas' description says: the zone in some writers' files, and that integers count periods. */
function withPandasType(column: FrameColumn, pandas: Pandas): FrameColumn {
  const described = pandas.columns.find(({ name, field_name: field = name }) => field === column.name);
  const zone = described?.metadata?.timezone;
  if (column.type.kind === "timestamp" && zone && (column.type.zone ?? "UTC") === "UTC")
    return { ...column, type: { ...column.type, zone } };
  const unit = /^period\[\d*(.+)\]$/.exec(described?.numpy_type ?? "")?.[1];
  if (unit === undefined) return column;
  const seconds = PERIOD_SECONDS[unit];
  const converted = (type: ColumnType, convert: (count: number) => unknown): FrameColumn => ({
    name: column.name,
    type,
    valuesIn: (...place) => column.valuesIn(...place).map((count) => (count === null ? null : convert(Number(count)))),
  });
  if (seconds) return converted({ kind: "timestamp", places: 0, zone: undefined }, (count) => count * seconds);
  if (unit === "M") return converted({ kind: "date", unitMs: DAY_MS }, (count) => Date.UTC(1970, count) / DAY_MS);
  // A bare count would pass for a spreadsheet's day number.
  return converted({ kind: "text" }, (count) => `period ${count} of ${unit}`);
}
