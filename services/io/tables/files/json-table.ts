import { zoneInFields, type StatedZone } from "../times/stated-zone.js";
import { cellOf, isObject, parseJson, type Json, type JsonObject } from "./json-values.js";
import { NumberColumns } from "./number-columns.js";
import { tabSeparated } from "./tab-separated.js";
import { unreadable } from "./unreadable.js";

type JsonRecord = Json[] | JsonObject;
type Records = Iterable<JsonRecord> & { readonly length: number };

const MAX_DEPTH = 8;
const SYMBOL_FIELD = /^(\d+\. )?(ticker|symbol)$/i;
const COLUMNS_FIELD = /^(columns|column_names|fields)$/i;

export interface JsonTable {
  /** Each line is made as it is read, so that the records are never in memory twice. */
  readonly lines: Iterable<string>;
  readonly typedColumns: ReadonlySet<number>;
  /** The line number of the text's first line, chosen so that the first record is line 1 with or without a header. */
  readonly firstLine: number;
  /** The symbol that the reply names beside its records, if any. */
  readonly symbol: string | undefined;
  readonly zone: StatedZone | undefined;
}

/**
 * Finds the largest table in a vendor's JSON: a list of records, lists of equal length, or records keyed by time or
 * symbol.
 */
export function jsonTable(file: string, text: string): JsonTable {
  const reply = parseJson(file, text);
  const objects = [...objectsIn({ reply }, MAX_DEPTH)];
  const fields = objects.flatMap((object) => Object.entries(object));
  const firstOf = ([first = {}]: Records): JsonRecord => first;
  const sizeOf = (table: Records): number => table.length * Object.keys(firstOf(table)).length;
  const records = objects.flatMap(tablesIn).reduce((a, b) => (sizeOf(b) > sizeOf(a) ? b : a), []);
  if (records.length === 0) throw unreadable(file, `its JSON holds no records: ${JSON.stringify(reply).slice(0, 200)}`);

  const listed = fields.find(([name, value]) => COLUMNS_FIELD.test(name) && Array.isArray(value))?.[1] as
    Json[] | undefined;
  const header = Array.isArray(firstOf(records))
    ? listed?.map(cellOf)
    : namesIn(records, (record) => Object.keys(flattened(record)));
  function valuesOf(record: JsonRecord): (Json | undefined)[] {
    if (Array.isArray(record)) return record;
    const row = flattened(record);
    return (header ?? []).map((name) => row[name]);
  }
  return {
    ...tabulated(header, records, valuesOf),
    firstLine: header ? 0 : 1,
    // A time zone that is a column applies to its own record, not to the whole table.
    zone: zoneInFields(
      fields.flatMap(([name, value]) => (header?.includes(name) ? [] : [[name, cellOf(value)] as const])),
    ),
    symbol: fields.find(([name, value]) => SYMBOL_FIELD.test(name) && typeof value === "string")?.[1] as
      string | undefined,
  };
}

export function tabulated<Item>(
  header: readonly string[] | undefined,
  records: Iterable<Item>,
  valuesOf: (record: Item) => readonly (Json | undefined)[],
): Pick<JsonTable, "lines" | "typedColumns"> {
  const numbers = new NumberColumns();
  let sampledCount = 0;
  for (const record of records) {
    if (sampledCount++ === NumberColumns.SAMPLE_ROWS) break;
    for (const [column, value] of valuesOf(record).entries()) numbers.see(column, value);
  }
  function* lines(): Generator<string> {
    if (header) yield tabSeparated(header);
    for (const record of records) yield tabSeparated(valuesOf(record).map(cellOf));
  }
  return { lines: lines(), typedColumns: numbers.indices };
}

/** Lists every name that any record has, in the order in which they first come. */
export function namesIn<Item>(records: Iterable<Item>, namesOf: (record: Item) => Iterable<string>): string[] {
  const names = new Set<string>();
  for (const record of records) for (const name of namesOf(record)) names.add(name);
  return [...names];
}

/** Walks the nested objects. Only a list's first item is visited, since the other items have the same shape. */
function* objectsIn(json: Json | undefined, depth: number): Generator<JsonObject> {
  if (depth === 0) return;
  if (Array.isArray(json)) yield* objectsIn(json[0], depth - 1);
  if (!isObject(json)) return;
  yield json;
  for (const value of Object.values(json)) yield* objectsIn(value, depth - 1);
}

function tablesIn(object: JsonObject): Records[] {
  const entries = Object.entries(object);
  const lists = entries.filter((entry): entry is [string, JsonRecord[]] => isRecordList(entry[1]));
  const isBySymbol = lists.length > 0 && lists.every(([name, [first]]) => /^[^a-z]+$/.test(name) && isObject(first));
  if (isBySymbol) {
    const length = lists.reduce((sum, [, list]) => sum + list.length, 0);
    return [
      lazyRecords(length, function* () {
        for (const [symbol, list] of lists) for (const record of list) yield { ...(record as JsonObject), symbol };
      }),
    ];
  }
  if (entries.length > 0 && entries.every(([name, value]) => /^\d{4}/.test(name) && isObject(value))) {
    return [
      lazyRecords(entries.length, function* () {
        for (const [time, record] of entries) yield { time, ...(record as JsonObject) };
      }),
    ];
  }

  const columns = [...objectsIn(object, 5)]
    .flatMap((each) => Object.entries(each))
    .filter((entry): entry is [string, Json[]] => isColumn(entry[1]));
  const longest = columns.reduce((most, [, values]) => Math.max(most, values.length), 0);
  const full = columns.filter(([, values]) => values.length === longest);
  const length = full.length > 1 ? longest : 0;
  return [
    ...lists
      .map(([, list]) => list)
      .filter(([first]) => Array.isArray(first) || !Object.values(first!).some(isColumn) || length === 0),
    lazyRecords(length, function* () {
      for (let at = 0; at < length; at++) yield Object.fromEntries(full.map(([name, values]) => [name, values[at]!]));
    }),
  ];
}

/** Records that are put together from other parts of the JSON are made one at a time, to spare memory. */
function lazyRecords(length: number, each: () => Iterator<JsonRecord>): Records {
  return { length, [Symbol.iterator]: each };
}

/** `{"mid":{"o":1}}` has the column `mid.o`. */
function flattened(record: JsonRecord): JsonObject {
  if (!Object.values(record).some(isObject)) return record as JsonObject;
  const inner = (name: string, value: JsonObject): [string, Json][] =>
    Object.entries(value).map(([key, each]) => [`${name}.${key}`, each]);
  return Object.fromEntries(
    Object.entries(record).flatMap(([name, value]) => (isObject(value) ? inner(name, value) : [[name, value]])),
  );
}

function isRecordList(json: Json): boolean {
  return Array.isArray(json) && json.length > 0 && json.every((item) => typeof item === "object" && item !== null);
}

function isColumn(json: Json): boolean {
  return Array.isArray(json) && json.length > 0 && json.every((item) => typeof item !== "object" || item === null);
}
