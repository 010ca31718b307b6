import pg from "pg";
import type { OutgoingSignal } from "../sink.js";
import type { Layout, Table } from "./layout.js";
import { digestedId, SQL_TYPES, sqlValueOf, storableId, storableJson, type SqlValue } from "./values.js";

const quoted = pg.escapeIdentifier;
const MAX_INDEXED_BYTES = 600;

/** How much of a signal is stored. Each form is tried only after PostgreSQL has refused the one before it. */
export const FORMS = ["whole", "without its long texts in columns", "without its columns", "as a JSON string"] as const;
export type Form = (typeof FORMS)[number];

export interface Insertion {
  readonly layout: Layout;
  readonly form: Form;
  /** Is called when one of the pipeline's own functions throws. Its cell, or its rows, are left out. */
  onFault(where: string): void;
}

/**
 * Writes signals and their details within the caller's transaction. One that is there already changes nothing, and a
 * different one with the same id takes its place. Returns how many did that.
 */
export async function insertSignals(
  client: pg.ClientBase,
  signals: readonly OutgoingSignal[],
  insertion: Insertion,
): Promise<number> {
  const { layout, form } = insertion;
  const isText = form === "as a JSON string";
  const byId = new Map<string, OutgoingSignal>();
  let replacedCount = 0;
  for (const signal of signals) {
    const id = isText && /[^ -~]/.test(signal.id) ? digestedId(signal.id) : storableId(signal.id);
    if (byId.has(id) && byId.get(id)!.json !== signal.json) replacedCount++;
    byId.delete(id);
    byId.set(id, signal);
  }
  const kept = [...byId.values()];
  const documents = kept.map(({ json }) => (isText ? asJsonString(json) : storableJson(json)));
  const { rows: written } = await client.query<{ id: string; isReplaced: boolean }>(upsertInto(layout.signals), [
    [...byId.keys()],
    ...cellsOf(
      layout.signals,
      kept.map(({ value }) => value),
      insertion,
    ),
    `[${documents.join(",")}]`,
  ]);
  const replaced = written.filter(({ isReplaced }) => isReplaced).map(({ id }) => id);
  for (const detail of layout.details) {
    if (replaced.length > 0)
      await client.query(`DELETE FROM ${quoted(detail.name)} WHERE signal_id = ANY($1)`, [replaced]);
    const [ids, rows]: [string[], unknown[]] = [[], []];
    for (const { id } of hasColumns(form) ? written : []) {
      try {
        for (const row of detail.rowsOf(byId.get(id)!.value)) {
          ids.push(id);
          rows.push(row);
        }
      } catch {
        insertion.onFault(`the rows of ${detail.name}`);
      }
    }
    if (ids.length > 0) await client.query(insertInto(detail), [ids, ...cellsOf(detail, rows, insertion)]);
  }
  return replacedCount + replaced.length;
}

function hasColumns(form: Form): boolean {
  return FORMS.indexOf(form) < FORMS.indexOf("without its columns");
}

/** Gives ASCII alone, which a database of any encoding takes. */
function asJsonString(json: string): string {
  return JSON.stringify(json.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`));
}

/** Returns an array for each column, so that a statement has as many parameters as the table has columns. */
function cellsOf({ name, columns }: Table, rows: readonly unknown[], insertion: Insertion): SqlValue[][] {
  const { form } = insertion;
  if (!hasColumns(form)) return columns.map(() => rows.map(() => null));
  return columns.map((column) =>
    rows.map((row) => {
      try {
        const cell = sqlValueOf(column.of(row), column.type);
        return form !== "whole" && Buffer.byteLength(String(cell)) > MAX_INDEXED_BYTES ? null : cell;
      } catch {
        insertion.onFault(`the column ${column.name} of ${name}`);
        return null;
      }
    }),
  );
}

function arraysOf({ columns }: Table): string[] {
  return ["text", ...columns.map(({ type }) => SQL_TYPES[type])].map(
    (type, index) => `unnest($${index + 1}::${type}[])`,
  );
}

function upsertInto(table: Table): string {
  const names = ["id", ...table.columns.map(({ name }) => quoted(name)), "signal"];
  const sources = [...arraysOf(table), `jsonb_array_elements($${names.length}::jsonb)`];
  const aliases = names.map((_, index) => `c${index}`).join(", ");
  const updates = [...names.slice(1), "forwarded_at", "forwarded_order"].map((name) => `${name} = excluded.${name}`);
  // A row's xmax is zero unless this statement found it there and locked it.
  return `INSERT INTO ${quoted(table.name)} AS stored (${names.join(", ")})
    SELECT ${aliases} FROM ROWS FROM (${sources.join(", ")}) WITH ORDINALITY AS given (${aliases}, place) ORDER BY place
    ON CONFLICT (id) DO UPDATE SET ${updates.join(", ")} WHERE stored.signal <> excluded.signal
    RETURNING id, xmax <> 0 AS "isReplaced"`;
}

function insertInto(detail: Table): string {
  const names = ["signal_id", ...detail.columns.map(({ name }) => quoted(name))];
  return `INSERT INTO ${quoted(detail.name)} (${names.join(", ")}) SELECT * FROM ROWS FROM (${arraysOf(detail).join(", ")})`;
}
