// Turns a user's values into ones that PostgreSQL takes.
import { createHash } from "node:crypto";
import type { ColumnType } from "../../../core/contract/signal-database.js";

// An index entry holds about 2,700 bytes, and a character takes up to three.
const MAX_ID_CHARACTERS = 800;
const KEPT_ID_CHARACTERS = 200;
const [FIRST_TIME_MS, LAST_TIME_MS] = [Date.parse("0001-01-01T00:00Z"), Date.parse("9999-12-31T23:59:59.999Z")];
/** With the flag u, a surrogate matches only where it is not half of a pair. */
const UNSTORABLE = /[\0\p{Surrogate}]/gu;
const ESCAPES = /\\u(d[89ab]..)\\u(d[c-f]..)|(\\u(?:0000|d[89a-f]..))|\\./gi;
const ZONED_TIME = /^\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:?\d\d))?$/;
/** A time in UTC that is real whatever its month, and so needs no costly `Date` to check it. */
const PLAIN_TIME = /^[12]\d{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{3})?Z$/;

export const SQL_TYPES: Record<ColumnType, string> = {
  text: "text",
  integer: "bigint",
  number: "double precision",
  boolean: "boolean",
  time: "timestamp with time zone",
  date: "date",
};

export type SqlValue = string | number | boolean | null;

/** Returns null for a value that is not of the column's type. */
export function sqlValueOf(value: unknown, type: ColumnType): SqlValue {
  switch (type) {
    case "text":
      if (typeof value === "string") return value.replace(UNSTORABLE, "\ufffd");
      return typeof value === "number" || typeof value === "boolean" ? String(value) : null;
    case "integer":
      return Number.isSafeInteger(value) ? (value as number) : null;
    case "number":
      return Number.isFinite(value) ? (value as number) : null;
    case "boolean":
      return typeof value === "boolean" ? value : null;
    case "time":
      return typeof value === "string" && PLAIN_TIME.test(value) ? value : isoTimeOf(value);
    case "date":
      return typeof value === "string" && isoTimeOf(value)?.slice(0, 10) === value ? value : null;
  }
}

function isoTimeOf(value: unknown): string | null {
  if (typeof value !== "number" && (typeof value !== "string" || !ZONED_TIME.test(value))) return null;
  const time = new Date(value);
  if (!(time.getTime() >= FIRST_TIME_MS && time.getTime() <= LAST_TIME_MS)) return null;
  // JavaScript takes February 30 for a day in March.
  const isRealDay =
    typeof value === "number" || new Date(value.slice(0, 10)).getUTCDate() === Number(value.slice(8, 10));
  return isRealDay ? time.toISOString() : null;
}

/** jsonb refuses NUL and half of a surrogate pair, so each becomes the replacement character. */
export function storableJson(json: string): string {
  if (!json.includes("\\u")) return json;
  return json.replace(ESCAPES, (escape, _high, _low, refused?: string) => (refused ? "\\ufffd" : escape));
}

/** An id that cannot be a key as it is keeps its start, and gains a digest that tells it from any other. */
export function storableId(id: string): string {
  return id.length <= MAX_ID_CHARACTERS && id.search(UNSTORABLE) < 0 ? id : digestedId(id);
}

export function digestedId(id: string): string {
  const digest = createHash("sha256").update(id, "utf16le").digest("hex");
  return `${id.slice(0, KEPT_ID_CHARACTERS).replace(/[^ -~]/g, "?")}#${digest}`;
}
