import pg from "pg";
import { from as copyFrom } from "pg-copy-streams";
import type { SqlValue } from "./values.js";

const ESCAPES: Record<string, string> = { "\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r" };
const NEEDS_ESCAPE = /[\\\t\n\r]/;
const EACH_TO_ESCAPE = new RegExp(NEEDS_ESCAPE, "g");

/** Adds rows to a table in their order, by COPY, which costs the server far less than INSERT does. */
export function copyRows(
  client: pg.ClientBase,
  table: string,
  columns: readonly string[],
  rows: Iterable<readonly SqlValue[]>,
): Promise<void> {
  const lines = Array.from(rows, (row) => row.map(copyTextOf).join("\t"));
  if (lines.length === 0) return Promise.resolve();
  const sql = `COPY ${pg.escapeIdentifier(table)} (${columns.map(pg.escapeIdentifier).join(", ")}) FROM STDIN`;
  // The stream may fail twice, and destroying it after a failure, as `pipeline` would, uses a connection that has gone.
  return new Promise((resolve, reject) => {
    client
      .query(copyFrom(sql))
      .on("error", reject)
      .on("finish", resolve)
      .end([...lines, ""].join("\n"));
  });
}

function copyTextOf(value: SqlValue): string {
  if (value === null) return "\\N";
  if (typeof value !== "string") return String(value);
  return NEEDS_ESCAPE.test(value) ? value.replace(EACH_TO_ESCAPE, (character) => ESCAPES[character]!) : value;
}
