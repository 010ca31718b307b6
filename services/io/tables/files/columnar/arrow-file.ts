import { CompressionType, setCompressionCodec, tableFromIPC, Type } from "@uwdata/flechette";
import type { Batch as ArrowBatch, DataType, Field, Table } from "@uwdata/flechette";
import { decompress as unpackZstd } from "fzstd";
import { unpackLz4Frame } from "../../../../core/compression/lz4-frame.js";
import { indexMessages } from "./arrow-messages.js";
import { BATCH_ROWS, type Batch, type ColumnarFile, type ColumnType, type TypedColumn } from "./columnar-file.js";
import type { RandomAccess } from "./random-access.js";

/** With these options values come as they are stored, and lose no digit. */
const AS_STORED = { useBigInt: true, useBigIntTimestamp: true, useDecimalInt: true };

for (const [type, unpack] of [
  [CompressionType.ZSTD, (packed: Buffer): Uint8Array => unpackZstd(packed)],
  [CompressionType.LZ4_FRAME, unpackLz4Frame],
] as const) {
  setCompressionCodec(type, {
    decode({ buffer, byteOffset, length }: Uint8Array, byteCount?: number) {
      const bytes = byteCount === 0 ? new Uint8Array(0) : unpack(Buffer.from(buffer, byteOffset, length), byteCount!);
      if (!bytes || bytes.length !== byteCount) throw new RangeError("A buffer has the wrong length.");
      // Arrays of numbers must start at a multiple of their size.
      return bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes);
    },
    encode: (bytes) => bytes,
  });
}

interface Leaf {
  readonly name: string;
  readonly type: ColumnType | undefined;
  /** The index of the column, and then of the field in each struct. */
  readonly path: readonly number[];
}

/** Opens Feather, or an Arrow IPC file or stream. One record batch is in memory at a time. */
export async function openArrow(source: RandomAccess): Promise<ColumnarFile> {
  const { schema, places, isStream, hasEnd } = await indexMessages(source);
  const { fields, metadata } = tableFromIPC([schema]).schema;
  const leaves = leavesOf(fields);
  const columns = leaves.filter((leaf): leaf is Leaf & TypedColumn => leaf.type !== undefined);
  return {
    format: isStream ? "Arrow stream" : "Feather (Arrow)",
    columns,
    leftOut: leaves.filter(({ type }) => !type).map(({ name }) => name),
    pandas: metadata?.get("pandas"),
    warning: hasEnd ? undefined : "Its Arrow stream has no end mark, so it may have been cut short.",
    async *batches() {
      const dictionaries = new Map<bigint, Buffer[]>();
      for (const { start, byteCount, dictionary } of places) {
        const message = await source.read(start, byteCount);
        if (dictionary)
          dictionaries.set(dictionary.id, [...(dictionary.isDelta ? dictionaries.get(dictionary.id)! : []), message]);
        else
          yield* batchesOf(tableFromIPC([schema, ...[...dictionaries.values()].flat(), message], AS_STORED), columns);
      }
    },
  };
}

/** Reads the Arrow schema that a Parquet file may carry, which has the zones and durations that Parquet's own lacks. */
export function typesInSchema(message: Buffer): Map<string, ColumnType | undefined> {
  return new Map(leavesOf(tableFromIPC([message]).schema.fields).map(({ name, type }) => [name, type]));
}

function* batchesOf(table: Table, columns: readonly Leaf[]): Generator<Batch> {
  if (table.numRows === 0) return;
  const readers = columns.map(({ path: [index, ...inner] }) => readerOf(table.getChildAt(index!).data[0]!, inner));
  for (let start = 0; start < table.numRows; start += BATCH_ROWS) {
    const end = Math.min(table.numRows, start + BATCH_ROWS);
    yield readers.map((valueAt) => {
      const values: unknown[] = [];
      for (let row = start; row < end; row++) values.push(valueAt(row) ?? null);
      return values;
    });
  }
}

function readerOf(batch: ArrowBatch<unknown>, [field, ...inner]: readonly number[]): (row: number) => unknown {
  if (field === undefined) return (row) => batch.at(row);
  const valueAt = readerOf(batch.children[field] as ArrowBatch<unknown>, inner);
  return (row) => (batch.nullCount === 0 || batch.isValid(row) ? valueAt(row) : null);
}

function leavesOf(fields: readonly Field[], prefix = "", parents: readonly number[] = []): Leaf[] {
  return fields.flatMap(({ name, type }, index) =>
    type.typeId === Type.Struct
      ? leavesOf(type.children, `${prefix}${name}.`, [...parents, index])
      : [{ name: prefix + name, type: typeOf(type), path: [...parents, index] }],
  );
}

function typeOf(type: DataType): ColumnType | undefined {
  if (type.typeId === Type.Dictionary) return typeOf(type.dictionary);
  if (type.typeId === Type.RunEndEncoded) return typeOf(type.children[1].type);
  if (type.typeId === Type.Int) return { kind: "integer" };
  if (type.typeId === Type.Float) return { kind: type.precision === 2 ? "double" : "float" };
  if (type.typeId === Type.Bool) return { kind: "boolean" };
  if (type.typeId === Type.Decimal) return { kind: "decimal", places: type.scale };
  // The library gives both units of dates in milliseconds.
  if (type.typeId === Type.Date) return { kind: "date", unitMs: 1 };
  if (type.typeId === Type.Time || type.typeId === Type.Duration) return { kind: "clock", places: 3 * type.unit };
  if (type.typeId === Type.Timestamp)
    return { kind: "timestamp", places: 3 * type.unit, zone: type.timezone || undefined };
  const texts: number[] = [
    Type.Utf8,
    Type.LargeUtf8,
    Type.Utf8View,
    Type.Binary,
    Type.LargeBinary,
    Type.BinaryView,
    Type.FixedSizeBinary,
    Type.Null,
  ];
  return texts.includes(type.typeId) ? { kind: "text" } : undefined;
}
