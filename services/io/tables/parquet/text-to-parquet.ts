import { z, type ZodType } from "zod";
import { readRows } from "../files/csv.js";
import { isObject, type Json, type JsonObject } from "../files/json-values.js";
import { ParquetTable } from "./parquet-table.js";
import { shapeOfSchema, type JsonSchema, type Shape } from "./shapes.js";

/** A row group is held in memory as objects, so its size is limited by that of its text. */
const GROUP_BYTES = 8 * 1024 * 1024;
/** A code with a leading zero is text, and so is an id with more digits than a double holds. */
const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i;
const LONG_INTEGER = /^-?\d{16,}$/;

export type ResultText =
  | { readonly format: "csv" }
  /** The schema gives each field its type, even in a run where it has no value. */
  | { readonly format: "jsonl"; readonly schema: ZodType };

/** Turns a command's CSV or JSON Lines into Parquet, so that the two always hold the same values. */
export class TextToParquet {
  private readonly table: ParquetTable;
  private pending: Buffer[] = [];
  private pendingBytes = 0;
  private header: string[] | undefined;
  private hasRows = false;

  constructor(
    private readonly file: string,
    private readonly text: ResultText,
  ) {
    this.table =
      text.format === "csv"
        ? new ParquetTable(file, "unknown", "text")
        : new ParquetTable(file, rowShapeOf(text.schema), "json");
  }

  /** Takes whole lines. */
  async write(lines: string | Buffer): Promise<void> {
    this.pending.push(Buffer.from(lines));
    if ((this.pendingBytes += lines.length) >= GROUP_BYTES) await this.writeGroup();
  }

  async finish(): Promise<void> {
    await this.writeGroup();
    if (this.hasRows || !this.header) return this.table.finish();
    const fields = new Map(this.header.map((name): [string, Shape] => [name, "unknown"]));
    await new ParquetTable(this.file, { fields }, "text").finish();
  }

  private async writeGroup(): Promise<void> {
    const chunks = this.pending;
    [this.pending, this.pendingBytes] = [[], 0];
    const rows = this.text.format === "csv" ? await this.csvRows(chunks) : chunks.flatMap(jsonRows);
    if (rows.length === 0) return;
    this.hasRows = true;
    await this.table.addGroup(rows);
  }

  private async csvRows(chunks: readonly Buffer[]): Promise<JsonObject[]> {
    const rows: JsonObject[] = [];
    const batches = readRows(this.file, chunks, ",", (row) => {
      if (!this.header)
        this.header = row.cells.map((name, at, all) => (all.indexOf(name) === at ? name : `${name}_${at + 1}`));
      else
        rows.push(
          Object.fromEntries(this.header.map((name, at) => [name, at < row.width ? valueIn(row.cell(at)) : null])),
        );
      return undefined;
    });
    for await (const _ of batches);
    return rows;
  }
}

function rowShapeOf(schema: ZodType): Shape {
  const shape = shapeOfSchema(z.toJSONSchema(schema, { unrepresentable: "any" }) as JsonSchema);
  return typeof shape === "object" && "fields" in shape ? shape : "unknown";
}

/** A signal that is not an object goes in a column called `value`. */
function jsonRows(chunk: Buffer): JsonObject[] {
  const values = chunk
    .toString()
    .split("\n")
    .slice(0, -1)
    .map((line) => JSON.parse(line) as Json);
  return values.map((value) => (isObject(value) ? value : { value }));
}

function valueIn(cell: string): Json {
  if (cell === "") return null;
  if (!NUMBER.test(cell)) return /^(-?Infinity|NaN)$/.test(cell) ? Number(cell) : cell;
  return LONG_INTEGER.test(cell) && String(Number(cell)) !== cell ? cell : Number(cell);
}
