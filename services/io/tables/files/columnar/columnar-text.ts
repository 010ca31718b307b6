import { stat } from "node:fs/promises";
import { TableFindings } from "../../../../core/contract/table-findings.js";
import { count } from "../../../../core/text/number-format.js";
import type { Bytes } from "../csv.js";
import { headOf, inChunks, joinedUpTo } from "../file-bytes.js";
import type { TableText, TextSettings } from "../text-types.js";
import { unreadable } from "../unreadable.js";
import { cellWriter, textCell } from "./cell-writers.js";
import { damaged, type Batch, type ColumnarFile, type TypedColumn } from "./columnar-file.js";
import { columnarFormatOf } from "./columnar-format.js";
import { frameOf, headerRows, type Frame } from "./data-frame.js";
import { partitionValues } from "./partitions.js";
import { fileAccess, memoryAccess, type RandomAccess } from "./random-access.js";

const MAX_HELD_BYTES = 2 ** 30;
const NUMBER_KINDS = ["integer", "double", "float", "decimal"];

/** A Parquet or Arrow file that holds a table or a part of one. */
export interface Part {
  readonly file: string;
  /** Reads the file from its start, unpacked. */
  readonly bytes: () => Bytes;
}

interface OpenPart extends Frame {
  readonly stored: ColumnarFile;
  readonly sample: Batch;
  /** The columns that the file's path gives, and the file itself lacks. */
  readonly fromPath: ReadonlyMap<string, string>;
  batches(): AsyncIterable<Batch>;
}

/** Presents the parts, one after another, as one table. Their columns are matched by name. */
export async function columnarText(
  { file, name }: Pick<TableText, "file" | "name">,
  parts: readonly Part[],
  settings: TextSettings,
): Promise<TableText> {
  const findings = new TableFindings();
  const first = await openPart(parts[0]!);
  findings.format =
    parts.length > 1 ? `${first.stored.format}, in ${count(parts.length, "file")}` : first.stored.format;
  findings.encoding = "UTF-8";
  findings.add(`${first.stored.format}, whose rows count as lines`);
  const opened = (part: Part): Promise<OpenPart> | OpenPart => (part === parts[0] ? first : openPart(part));

  const isNumberByKey = new Map<string, boolean>();
  for (const part of parts) {
    const { columns, stored, fromPath } = await opened(part);
    const kinds = [
      ...keysOf(columns).map((key, at) => [key, columns[at]!.type.kind] as const),
      ...[...fromPath.keys()].map((key) => [key, "text"] as const),
    ];
    for (const [key, kind] of kinds)
      isNumberByKey.set(key, isNumberByKey.get(key) !== false && NUMBER_KINDS.includes(kind));
    if (fromPath.size > 0) findings.add(`${[...fromPath.keys()].join(" and ")} from the path`);
    if (stored.leftOut.length > 0) findings.add(`left out ${stored.leftOut.join(", ")}, whose values fit in no cell`);
    if (stored.warning) findings.warnings.add(stored.warning);
  }
  const keys = [...isNumberByKey.keys()];
  const header = headerRows(
    keys.map((key) => key.split("\0")[0]!),
    first.levelNames,
  );
  async function* text(): AsyncGenerator<Buffer> {
    yield Buffer.from(
      header.map((cells) => `${cells.map((cell) => textCell(cell.replace(/[\r\n]+/g, " "))).join("\t")}\n`).join(""),
    );
    for (const part of parts) yield* linesOf(await opened(part), keys, settings);
  }
  return {
    ...{ file, name, findings, delimiter: "\t", firstLine: 1 - header.length },
    hasCertainHeader: header.length === 1,
    typedColumns: new Set(keys.flatMap((key, index) => (isNumberByKey.get(key) ? [index] : []))),
    bytes: () => inChunks(file, text()),
  };
}

/** Keys each column by its name. A repeated name also gets the column's place, so that both columns are kept. */
function keysOf(columns: readonly TypedColumn[]): string[] {
  const names = columns.map(({ name }) => name);
  return names.map((name, at) => (names.indexOf(name) === at ? name : `${name}\0${at}`));
}

async function* linesOf(part: OpenPart, keys: readonly string[], { timezone }: TextSettings): AsyncGenerator<Buffer> {
  const ownKeys = keysOf(part.columns);
  const cellMakers = keys.map((key): ((batch: Batch, firstRow: number) => string[]) => {
    const column = part.columns[ownKeys.indexOf(key)];
    const constant = textCell(part.fromPath.get(key) ?? "");
    if (!column) return ([first = []]) => first.map(() => constant);
    const style = { sample: column.valuesIn(part.sample, 0), timezone, isFromPandas: part.stored.pandas !== undefined };
    const write = cellWriter(column.type, style);
    return (batch, firstRow) =>
      column.valuesIn(batch, firstRow).map((value) => (value === null ? "" : write(value as never)));
  });
  let firstRow = 0;
  for await (const batch of part.batches()) {
    const [first = [], ...others] = cellMakers.map((cellsIn) => cellsIn(batch, firstRow));
    let lines = "";
    for (let row = 0; row < first.length; row++) {
      lines += first[row]!;
      for (const cells of others) lines += `\t${cells[row]!}`;
      lines += "\n";
    }
    firstRow += first.length;
    yield Buffer.from(lines);
  }
}

async function openPart(part: Part): Promise<OpenPart> {
  const format = columnarFormatOf(await headOf(part.bytes(), 8));
  if (!format)
    throw unreadable(part.file, "it is neither Parquet nor Arrow, so it may be damaged. Write it again, or remove it");
  const fail = (error: unknown): never => {
    throw damaged(part.file, format, error);
  };
  const open =
    format === "Parquet"
      ? (await import("./parquet-file.js")).openParquet
      : (await import("./arrow-file.js")).openArrow;
  const stored = await open(await accessTo(part)).catch(fail);
  async function* batches(): AsyncGenerator<Batch> {
    try {
      yield* stored.batches();
    } catch (error) {
      fail(error);
    }
  }
  let sample: Batch = [];
  for await (sample of batches()) break;
  const frame = frameOf(stored, sample);
  const fromPath = partitionValues(part.file).filter(
    ([key]) => !frame.columns.some(({ name }) => name.toLowerCase() === key.toLowerCase()),
  );
  return { ...frame, stored, sample, fromPath: new Map(fromPath), batches };
}

/** These formats are read from their end, so one that is packed or piped has to be held in memory. */
async function accessTo({ file, bytes }: Part): Promise<RandomAccess> {
  const found = await stat(file).catch(() => undefined);
  const direct = found?.isFile() ? fileAccess(file, found.size) : undefined;
  if (direct && columnarFormatOf(await direct.read(0, Math.min(direct.size, 8)))) return direct;
  const whole = await joinedUpTo(MAX_HELD_BYTES, bytes());
  if (whole) return memoryAccess(whole);
  throw unreadable(
    file,
    "it is over 1 GiB, which is too much to read from a pipe, gzip or zip. Unpack it to a file first",
  );
}
