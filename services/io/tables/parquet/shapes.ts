import { parseIsoDay, parseIsoTime } from "../../../core/time/iso.js";
import { isObject, type Json } from "../files/json-values.js";

/** The type of a column or a field. It is "unknown" while only nulls have come, and "mixed" if no other type fits. */
export type Shape = Scalar | { readonly item: Shape } | { readonly fields: ReadonlyMap<string, Shape> };
export type Scalar = "unknown" | "boolean" | "integer" | "double" | "time" | "day" | "text" | "mixed";

/** The parts of a JSON Schema that say what type a value has. */
export interface JsonSchema {
  readonly type?: string | readonly string[];
  readonly format?: string;
  readonly anyOf?: readonly JsonSchema[];
  readonly oneOf?: readonly JsonSchema[];
  readonly items?: JsonSchema;
  readonly properties?: Readonly<Record<string, JsonSchema>>;
}

/** An inner object with more fields than this is keyed by data, such as by ids. */
const MAX_INNER_FIELDS = 256;
const UTC_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d{3})?Z$/;
const SCALARS: Partial<Record<string, Scalar>> = {
  ...{ boolean: "boolean", integer: "integer", number: "double" },
  ...{ string: "text", "date-time": "time", date: "day" },
};

export function shapeOfSchema({ type = [], format = "", anyOf, oneOf, items = {}, properties }: JsonSchema): Shape {
  const shapeOfType = (name: string): Shape => {
    if (name === "array") return { item: shapeOfSchema(items) };
    if (name !== "object" || !properties) return (name === "string" && SCALARS[format]) || (SCALARS[name] ?? "unknown");
    return { fields: new Map(Object.entries(properties).map(([field, schema]) => [field, shapeOfSchema(schema)])) };
  };
  const choices = [...[type].flat().map(shapeOfType), ...(anyOf ?? oneOf ?? []).map(shapeOfSchema)];
  return choices.reduce(union, "unknown");
}

/** Returns a shape that also holds the value, which is the very same one if it does already. */
export function widened(shape: Shape, value: Json | undefined, depth = 0): Shape {
  if (value === null || value === undefined || shape === "mixed") return shape;
  if (typeof value !== "object") return fits(shape, value) ? shape : union(shape, scalarOf(value));
  if (Array.isArray(value)) {
    const list = shape === "unknown" ? { item: shape } : shape;
    if (typeof list === "string" || !("item" in list)) return "mixed";
    const item = value.reduce((wider: Shape, each) => widened(wider, each, depth + 1), list.item);
    return item === list.item ? list : { item };
  }
  const struct = shape === "unknown" ? { fields: new Map<string, Shape>() } : shape;
  if (typeof struct === "string" || !("fields" in struct)) return "mixed";
  let changed: Map<string, Shape> | undefined;
  for (const name in value) {
    const known = struct.fields.get(name);
    const field = widened(known ?? "unknown", value[name], depth + 1);
    if (field !== known) (changed ??= new Map(struct.fields)).set(name, field);
  }
  if (!changed) return struct;
  return depth > 0 && changed.size > MAX_INNER_FIELDS ? "mixed" : { fields: changed };
}

/** Converts a value to what the Parquet library takes for its shape. */
export function storedValue(shape: Shape, value: Json | undefined): unknown {
  if (value === null || value === undefined) return null;
  if (shape === "integer") return BigInt(value as number);
  if (shape === "time") return BigInt(parseIsoTime(value as string));
  if (shape === "day") return new Date(parseIsoDay(value as string));
  if (typeof shape === "string") return value;
  if ("item" in shape) return (value as Json[]).map((item) => storedValue(shape.item, item));
  if (!isObject(value)) return value;
  const stored: Record<string, unknown> = {};
  for (const [name, field] of shape.fields)
    stored[name] = Object.hasOwn(value, name) ? storedValue(field, value[name]) : null;
  return stored;
}

function fits(shape: Shape, value: string | number | boolean): boolean {
  if (typeof value === "number") return shape === "double" || (shape === "integer" && Number.isSafeInteger(value));
  return (shape === "text" && typeof value === "string") || shape === scalarOf(value);
}

/** A number is a double unless a schema says otherwise, so that its type does not depend on the values of one run. */
function scalarOf(value: string | number | boolean): Scalar {
  if (typeof value !== "string") return typeof value === "number" ? "double" : "boolean";
  if (UTC_TIME.test(value) && !Number.isNaN(parseIsoTime(value))) return "time";
  return Number.isNaN(parseIsoDay(value)) ? "text" : "day";
}

function union(a: Shape, b: Shape): Shape {
  if (a === b || b === "unknown") return a;
  if (a === "unknown") return b;
  if (typeof a === "string" && typeof b === "string") {
    const areAll = (...kin: Scalar[]): boolean => kin.includes(a) && kin.includes(b);
    return areAll("integer", "double") ? "double" : areAll("time", "day", "text") ? "text" : "mixed";
  }
  if (typeof a === "string" || typeof b === "string") return "mixed";
  if ("item" in a && "item" in b) return { item: union(a.item, b.item) };
  if (!("fields" in a && "fields" in b)) return "mixed";
  const fields = new Map(a.fields);
  for (const [name, field] of b.fields) fields.set(name, union(fields.get(name) ?? "unknown", field));
  return { fields };
}
