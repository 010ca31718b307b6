import { parquetMetadata, parquetSchema, type FileMetaData, type SchemaElement, type SchemaTree } from "hyparquet";
import { DAY_MS } from "../../../../core/time/units.js";
import { BATCH_ROWS, type ColumnarFile, type ColumnType, type TypedColumn } from "./columnar-file.js";
import { ColumnPages } from "./parquet-pages.js";
import type { RandomAccess } from "./random-access.js";

const PLACES = { MILLIS: 3, MICROS: 6, NANOS: 9 };

interface Leaf {
  readonly name: string;
  readonly type: ColumnType | undefined;
  readonly schemaPath: SchemaTree[];
  /** The leaf's place among the chunks of a row group. */
  readonly index: number;
}

export async function openParquet(source: RandomAccess): Promise<ColumnarFile> {
  const metadata = await footerOf(source);
  const stated = new Map(metadata.key_value_metadata?.map(({ key, value }) => [key, value]));
  const arrowTypes = await arrowTypesOf(stated.get("ARROW:schema"));
  // Spark's INT96 is an instant. Other writers put the time on a clock there.
  const int96Zone = stated.has("org.apache.spark.version") ? "UTC" : undefined;
  const leaves = leafPaths([parquetSchema(metadata)]).map((schemaPath, index): Leaf => {
    const name = schemaPath.at(-1)!.path.join(".");
    const isNested = schemaPath
      .slice(1)
      .some(({ element }) => element.repetition_type === "REPEATED" || element.logical_type?.type === "VARIANT");
    const type = isNested ? undefined : refined(typeOf(schemaPath.at(-1)!.element, int96Zone), arrowTypes.get(name));
    return { name: isNested ? schemaPath[1]!.element.name : name, type, schemaPath, index };
  });
  const columns = leaves.filter((leaf): leaf is Leaf & TypedColumn => leaf.type !== undefined);
  return {
    format: "Parquet",
    columns,
    leftOut: [...new Set(leaves.filter(({ type }) => !type).map(({ name }) => name))],
    pandas: stated.get("pandas"),
    async *batches() {
      for (const group of metadata.row_groups) {
        const pages = columns.map(
          (leaf) =>
            new ColumnPages(source, group.columns[leaf.index]!.meta_data!, leaf.schemaPath, storedElement(leaf)),
        );
        for (let left = Number(group.num_rows); left > 0 && pages.length > 0; left -= BATCH_ROWS)
          yield await Promise.all(pages.map((column) => column.take(Math.min(left, BATCH_ROWS))));
      }
    },
  };
}

async function footerOf(source: RandomAccess): Promise<FileMetaData> {
  const tail = await source.read(source.size - 8, 8);
  const byteCount = tail.toString("latin1", 4) === "PAR1" ? tail.readUInt32LE() + 8 : Infinity;
  return parquetMetadata((await source.read(source.size - byteCount, byteCount)).buffer as ArrayBuffer, {
    geoparquet: false,
  });
}

async function arrowTypesOf(base64: string | undefined): Promise<Map<string, ColumnType | undefined>> {
  return base64 ? (await import("./arrow-file.js")).typesInSchema(Buffer.from(base64, "base64")) : new Map();
}

function leafPaths(path: SchemaTree[]): SchemaTree[][] {
  const { children } = path.at(-1)!;
  return children.length === 0 && path.length > 1 ? [path] : children.flatMap((child) => leafPaths([...path, child]));
}

function typeOf(element: SchemaElement, int96Zone: string | undefined): ColumnType | undefined {
  const { type, logical_type: logical, converted_type: converted = "" } = element;
  if (logical?.type === "TIMESTAMP")
    return { kind: "timestamp", places: PLACES[logical.unit], zone: logical.isAdjustedToUTC ? "UTC" : undefined };
  if (logical?.type === "TIME") return { kind: "clock", places: PLACES[logical.unit] };
  if (logical?.type === "DECIMAL") return { kind: "decimal", places: logical.scale };
  if (logical?.type === "FLOAT16" || type === "FLOAT") return { kind: "float" };
  if (logical?.type === "DATE" || converted === "DATE") return { kind: "date", unitMs: DAY_MS };
  if (converted === "DECIMAL") return { kind: "decimal", places: element.scale ?? 0 };
  // Files from before logical types do not say whether a timestamp has a zone. DuckDB and pyarrow take it to have none.
  const places = converted.endsWith("MILLIS") ? 3 : 6;
  if (converted.startsWith("TIMESTAMP_")) return { kind: "timestamp", places, zone: undefined };
  if (converted.startsWith("TIME_")) return { kind: "clock", places };
  if (type === "INT96") return { kind: "timestamp", places: 9, zone: int96Zone };
  if (/^(INTERVAL|BSON|GEOMETRY|GEOGRAPHY)$/.test(logical?.type ?? converted)) return undefined;
  if (type === "INT32" || type === "INT64") return { kind: "integer" };
  return { kind: type === "DOUBLE" ? "double" : type === "BOOLEAN" ? "boolean" : "text" };
}

/** Adds what only the Arrow schema says. The unit of a timestamp is Parquet's, since Parquet has no seconds. */
function refined(own: ColumnType | undefined, arrow: ColumnType | undefined): ColumnType | undefined {
  if (own?.kind === "timestamp" && arrow?.kind === "timestamp") return { ...own, zone: arrow.zone };
  if (own?.kind !== "integer") return own;
  // A duration is stored as a plain integer, and some writers store a timestamp in seconds so too.
  return arrow?.kind === "clock" || arrow?.kind === "timestamp" ? arrow : own;
}

/** Hides the types that the library would convert with a loss of digits. */
function storedElement({ type, schemaPath }: Leaf & TypedColumn): SchemaElement {
  const { element } = schemaPath.at(-1)!;
  const isKept = ["integer", "float", "text"].includes(type.kind) && element.converted_type !== "JSON";
  return isKept ? element : { ...element, converted_type: undefined, logical_type: undefined };
}
