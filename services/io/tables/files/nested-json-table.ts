import { zoneInFields } from "../times/stated-zone.js";
import { jsonTable, namesIn, tabulated, type JsonTable } from "./json-table.js";
import { cellOf, isObject, parseJson, type Json, type JsonObject } from "./json-values.js";
import { unreadable } from "./unreadable.js";

const MAX_DEPTH = 12;
/** A time of day, with or without its date, or an epoch. */
const TIME = /\d:\d\d|^1\d{9}(\d{3})?$/;
/** A field with a name such as this is one of many alike, as in {"9901": {…}, "IC 33": {…}}. */
const ID_FIELD = /\d/;
/** Open-data portals and GeoJSON put each record's own fields inside one of these. */
const WRAPPER_FIELD = /^(fields|properties|attributes|record)$/;

type Fields = Map<string, Json>;

interface Nested {
  readonly record: JsonObject;
  readonly parent: Nested | undefined;
  /** The parent's field that leads here. */
  readonly field: string;
}

/**
 * Finds the records that hold the most times, at any depth and under every parent, such as the stops of each train in a
 * list. Each row also has the fields of the objects around it, as `parent.NAME` if it has that name itself.
 */
export function nestedJsonTable(file: string, text: string): JsonTable {
  // The JSON is parsed again for a flat table, by when the first copy can be freed.
  return timedTable(file, text) ?? jsonTable(file, text);
}

function timedTable(file: string, text: string): JsonTable | undefined {
  const reply = parseJson(file, text);
  const byPath = new Map<string, Nested[]>();
  collect(reply, { path: "", parent: undefined, field: "", depth: 0 }, byPath);
  const [best] = [...byPath.values()]
    .map((records) => ({ records, timeCount: records.reduce((sum, { record }) => sum + timeCountOf(record), 0) }))
    .sort((a, b) => b.timeCount - a.timeCount);
  if (!/\d{3}|\d:\d\d/.test(text))
    throw unreadable(file, `its JSON holds no records with times: ${JSON.stringify(reply).slice(0, 200)}`);
  if (!best?.timeCount) return undefined;

  let last: { parent: Nested | undefined; fields: Fields } | undefined;
  function inheritedBy(nested: Nested): Fields {
    if (!last || last.parent !== nested.parent) last = { parent: nested.parent, fields: fieldsAround(nested) };
    return last.fields;
  }
  const ownNames = namesIn(best.records, ({ record }) => fieldsOf(record).keys());
  const outerNames = namesIn(best.records, (nested) => inheritedBy(nested).keys());
  const header = [...ownNames, ...outerNames.map((name) => (ownNames.includes(name) ? `parent.${name}` : name))];
  return {
    ...tabulated(header, best.records, (nested) => {
      const [own, around] = [fieldsOf(nested.record), inheritedBy(nested)];
      return [...ownNames.map((name) => own.get(name)), ...outerNames.map((name) => around.get(name))];
    }),
    firstLine: 0,
    symbol: undefined,
    zone: zoneInFields(Array.from(inheritedBy(best.records[0]!), ([name, value]) => [name, cellOf(value)])),
  };
}

interface Place extends Omit<Nested, "record"> {
  readonly path: string;
  readonly depth: number;
}

/** Groups the objects that are items of a list, or are keyed by an id, by their path from the top. */
function collect(json: Json, place: Place, byPath: Map<string, Nested[]>, isItem = false): void {
  const { path, parent, field } = place;
  const depth = place.depth + 1;
  if (depth > MAX_DEPTH) return;
  if (Array.isArray(json)) for (const item of json) collect(item, { ...place, depth }, byPath, true);
  if (!isObject(json)) return;
  const nested = { record: json, parent, field };
  if (isItem) (byPath.get(path) ?? byPath.set(path, []).get(path)!).push(nested);
  for (const [name, value] of Object.entries(json)) {
    if (typeof value !== "object" || value === null) continue;
    if (ID_FIELD.test(name)) {
      const keyed = { record: { key: name }, parent: nested, field: name };
      collect(value, { path: `${path}/*`, parent: keyed, field: "", depth }, byPath, true);
    } else {
      collect(value, { path: `${path}/${name}`, parent: nested, field: name, depth }, byPath);
    }
  }
}

function timeCountOf(record: JsonObject, depth = 0): number {
  return Object.entries(record).reduce((sum, [name, value]) => {
    if (!isObject(value)) return sum + Number(TIME.test(cellOf(value)));
    return depth < MAX_DEPTH && !ID_FIELD.test(name) ? sum + timeCountOf(value, depth + 1) : sum;
  }, 0);
}

/** `{"a":{"b":1}}` has the field `a.b`, and a list stands for its first item. */
function fieldsOf(record: JsonObject): Fields {
  const fields: Fields = new Map();
  const add = (name: string, json: Json | undefined, depth: number): void => {
    const value = Array.isArray(json) ? json[0] : json;
    if (!isObject(value)) {
      // A null may stand where other records have an object, so it must not make a column of that name.
      if (value !== null && value !== undefined) fields.set(name, value);
    } else if (depth < MAX_DEPTH) {
      const prefix = WRAPPER_FIELD.test(name) ? "" : `${name}.`;
      for (const [key, inner] of Object.entries(value)) add(prefix + key, inner, depth + 1);
    }
  };
  for (const [name, value] of Object.entries(record))
    if (!(ID_FIELD.test(name) && typeof value === "object")) add(name, value, 0);
  return fields;
}

/** Of two enclosing objects with the same field, the nearer has its way. */
function fieldsAround({ parent, field }: Nested): Fields {
  if (!parent) return new Map();
  // A list beside the rows, such as one of alerts, is about something else.
  const own = Object.entries(parent.record).filter(([name, value]) => name !== field && !Array.isArray(value));
  return new Map([...fieldsAround(parent), ...fieldsOf(Object.fromEntries(own))]);
}
