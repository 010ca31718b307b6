import { stat } from "node:fs/promises";
import { getHeapStatistics } from "node:v8";
import { headOf, inChunks, joinedUpTo } from "./file-bytes.js";
import type { JsonTable } from "./json-table.js";
import type { TableText } from "./text-types.js";
import { unreadable } from "./unreadable.js";

const MEGABYTE = 1_000_000;
/** JSON is parsed whole. Short records take over ten times their size in memory, so a small heap lowers the limit. */
const MAX_JSON_MEGABYTES = Math.min(250, Math.floor(getHeapStatistics().heap_size_limit / 20 / MEGABYTE));
const LINES_A_CHUNK = 1000;

/** Finds the table in a file of JSON. */
export type JsonReader = (file: string, text: string) => JsonTable;

export async function isJson(text: TableText): Promise<boolean> {
  return /^\s*(\{\s*["}]|\[\s*[[{\]])/.test((await headOf(text.bytes(), 256)).toString());
}

/** Presents the table in a text of JSON as delimited text. */
export async function jsonText(json: TableText, readJson: JsonReader): Promise<TableText> {
  const { file, name, findings } = json;
  const { lines, ...table } = readJson(file, await wholeText(json));
  // Buffers lie outside the heap, which the next file's JSON will need.
  const chunks: Buffer[] = [];
  const pending: string[] = [];
  for (const line of lines)
    if (pending.push(line) === LINES_A_CHUNK) chunks.push(Buffer.from(pending.splice(0).join("")));
  chunks.push(Buffer.from(pending.join("")));
  findings.format = "JSON";
  findings.add("JSON, whose records count as lines");
  return { ...table, file, name, findings, delimiter: "\t", bytes: () => inChunks(file, chunks) };
}

async function wholeText(json: TableText): Promise<string> {
  const maxBytes = MAX_JSON_MEGABYTES * MEGABYTE;
  const storedBytes = (await stat(json.file).catch(() => undefined))?.size ?? 0;
  const bytes = storedBytes > maxBytes ? undefined : await joinedUpTo(maxBytes, json.bytes());
  if (bytes) return bytes.toString();
  throw unreadable(
    json.file,
    `it is JSON of over ${MAX_JSON_MEGABYTES} MB, which is the limit. Split it, or convert it to Parquet or CSV, which have none. For a list of records, run: duckdb -c "COPY (FROM read_json('FILE')) TO 'out.parquet'"`,
  );
}
