import { rename, rm } from "node:fs/promises";
import { asyncBufferFromFile, parquetMetadataAsync, parquetReadObjects } from "hyparquet";
import { fileWriter, ParquetWriter } from "hyparquet-writer";
import { formatIsoDay, formatIsoTime } from "../../../core/time/iso.js";
import { DAY_MS } from "../../../core/time/units.js";
import type { Json, JsonObject } from "../files/json-values.js";
import { storedValue, widened, type Scalar, type Shape } from "./shapes.js";

type SchemaElement = ParquetWriter["schema"][number];

const TEXT = { type: "BYTE_ARRAY", converted_type: "UTF8", logical_type: { type: "STRING" } } as const;
const ELEMENTS: Record<Scalar, Partial<SchemaElement>> = {
  unknown: { type: "DOUBLE" },
  boolean: { type: "BOOLEAN" },
  integer: { type: "INT64" },
  double: { type: "DOUBLE" },
  time: {
    type: "INT64",
    converted_type: "TIMESTAMP_MILLIS",
    logical_type: { type: "TIMESTAMP", isAdjustedToUTC: true, unit: "MILLIS" },
  },
  day: { type: "INT32", converted_type: "DATE" },
  text: TEXT,
  mixed: { type: "BYTE_ARRAY", converted_type: "JSON" },
};
const AS_WRITTEN = {
  timestampFromMilliseconds: (timeMs: bigint): string => formatIsoTime(Number(timeMs)),
  dateFromDays: (days: number): string => formatIsoDay(days * DAY_MS),
};

/**
 * Writes rows to a Parquet file, a row group at a time. The file has one schema, so the groups already written are
 * written again when a row brings a new field or type.
 */
export class ParquetTable {
  private writer: ParquetWriter | undefined;

  /** `mixedAs` says how a column with values of several types is stored. */
  constructor(
    private readonly file: string,
    private shape: Shape,
    private readonly mixedAs: "json" | "text",
  ) {}

  async addGroup(rows: readonly JsonObject[]): Promise<void> {
    const shape = rows.reduce((wider: Shape, row) => widened(wider, row), this.shape);
    const isStale = this.writer && shape !== this.shape;
    this.shape = shape;
    if (isStale) await this.rewrite();
    await this.write(rows);
  }

  async finish(): Promise<void> {
    await this.write([]);
    await this.writer!.finish();
  }

  private async write(rows: readonly JsonObject[]): Promise<void> {
    const { shape } = this;
    // Parquet needs at least one column.
    const hasFields = typeof shape === "object" && "fields" in shape && shape.fields.size > 0;
    const fields = hasFields ? [...shape.fields] : [["value", "unknown"] as const];
    const isText = (field: Shape): boolean => field === "mixed" && this.mixedAs === "text";
    this.writer ??= new ParquetWriter({
      writer: fileWriter(this.file),
      schema: [
        { name: "root", num_children: fields.length },
        ...fields.flatMap(([name, field]) => elementsOf(name, isText(field) ? "text" : field)),
      ],
    });
    if (rows.length === 0) return;
    const columnData = fields.map(([name, field]) => {
      const values = rows.map((row) => (Object.hasOwn(row, name) ? storedValue(field, row[name]) : null));
      const data = isText(field) ? values.map((value) => (typeof value === "number" ? String(value) : value)) : values;
      return { name, data, offsetIndex: false };
    });
    await this.writer.write({ columnData, rowGroupSize: rows.length });
  }

  private async rewrite(): Promise<void> {
    const earlier = `${this.file}.earlier`;
    await this.writer!.finish();
    this.writer = undefined;
    await rename(this.file, earlier);
    try {
      const file = await asyncBufferFromFile(earlier);
      const metadata = await parquetMetadataAsync(file);
      let rowStart = 0;
      for (const group of metadata.row_groups) {
        const rowEnd = rowStart + Number(group.num_rows);
        const rows = await parquetReadObjects({ file, metadata, rowStart, rowEnd, parsers: AS_WRITTEN });
        await this.write(rows.map((row) => withoutBigInts(row) as JsonObject));
        rowStart = rowEnd;
      }
    } finally {
      await rm(earlier);
    }
  }
}

function elementsOf(name: string, shape: Shape): SchemaElement[] {
  const own = { name, repetition_type: "OPTIONAL" } as const;
  if (typeof shape === "string") return [{ ...own, ...ELEMENTS[shape] }];
  if ("item" in shape) {
    return [
      { ...own, converted_type: "LIST", num_children: 1 },
      { name: "list", repetition_type: "REPEATED", num_children: 1 },
      ...elementsOf("element", shape.item),
    ];
  }
  // Parquet has no struct without fields.
  if (shape.fields.size === 0) return elementsOf(name, "mixed");
  return [{ ...own, num_children: shape.fields.size }, ...[...shape.fields].flatMap((field) => elementsOf(...field))];
}

function withoutBigInts(value: unknown): Json {
  if (typeof value === "bigint") return Number(value);
  if (typeof value !== "object" || value === null) return (value ?? null) as Json;
  if (Array.isArray(value)) return value.map(withoutBigInts);
  return Object.fromEntries(Object.entries(value).map(([name, field]) => [name, withoutBigInts(field)]));
}
