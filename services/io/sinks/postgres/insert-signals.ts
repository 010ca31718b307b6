import pg from "pg";
import type { OutgoingSignal } from "../sink.js";
import { copyRows } from "./copy-rows.js";
import type { Detail, Layout, Table } from "./layout.js";
import { digestedId, sqlValueOf, storableId, storableJson, type SqlValue } from "./values.js";

const quoted = pg.escapeIdentifier;
const MAX_INDEXED_BYTES = 600;

/** How much of a signal is stored. Each form is tried only after PostgreSQL has refused the one before it. */
export const FORMS = ["whole", "without its long texts in columns", "without its columns", "as a JSON string"] as const;
export type Form = (typeof FORMS)[number];

type SignalsById = ReadonlyMap<string, OutgoingSignal>;

export interface Insertion {
  readonly layout: Layout;
  readonly form: Form;
  /** Whether to look for the ids in the table first. Otherwise one that is there fails the call as a duplicate key. */
  readonly expectsStoredIds: boolean;
  /** Is called when one of the pipeline's own functions throws. Its cell, or its rows, are left out. */
  onFault(where: string): void;
}

export interface Inserted {
  readonly hadStoredIds: boolean;
  /** How many signals took the place of a different one with the same id. */
  readonly replacedCount: number;
}

/**
 * Writes signals and their details within the caller's transaction. One that is there already changes nothing, and a
 * different one with the same id takes its place.
 */
export async function insertSignals(
  client: pg.ClientBase,
  signals: readonly OutgoingSignal[],
  insertion: Insertion,
): Promise<Inserted> {
  const { layout, form } = insertion;
  const isText = form === "as a JSON string";
  const byId = new Map<string, OutgoingSignal>();
  let replacedCount = 0;
  for (const signal of signals) {
    const id = isText && /[^ -~]/.test(signal.id) ? digestedId(signal.id) : storableId(signal.id);
    const earlier = byId.get(id);
    if (earlier && earlier.json !== signal.json) replacedCount++;
    if (earlier) byId.delete(id);
    byId.set(id, signal);
  }

  const storedIds = insertion.expectsStoredIds ? await findStored(client, layout.signals, [...byId.keys()]) : [];
  if (storedIds.length > 0) {
    const documents = storedIds.map((id) => documentOf(byId.get(id)!, form));
    const removedIds = await removeDifferent(client, layout.signals, storedIds, documents);
    replacedCount += removedIds.size;
    for (const id of storedIds) if (!removedIds.has(id)) byId.delete(id);
  }

  await copyRows(
    client,
    layout.signals.name,
    ["id", "signal", ...namesOf(layout.signals)],
    signalRowsOf(byId, insertion),
  );
  for (const detail of hasColumns(form) ? layout.details : [])
    await copyRows(client, detail.name, ["signal_id", ...namesOf(detail)], detailRowsOf(detail, byId, insertion));
  return { hadStoredIds: storedIds.length > 0, replacedCount };
}

async function findStored(client: pg.ClientBase, table: Table, ids: readonly string[]): Promise<string[]> {
  const { rows } = await client.query<{ id: string }>(`SELECT id FROM ${quoted(table.name)} WHERE id = ANY($1)`, [ids]);
  return rows.map(({ id }) => id);
}

/** Deletes the stored signals that differ from the given documents, with their details, and returns their ids. */
async function removeDifferent(
  client: pg.ClientBase,
  table: Table,
  ids: readonly string[],
  documents: readonly string[],
): Promise<Set<string>> {
  const { rows } = await client.query<{ id: string }>(
    `DELETE FROM ${quoted(table.name)} AS stored USING unnest($1::text[], $2::jsonb[]) AS given (id, signal)
     WHERE stored.id = ANY($1) AND stored.id = given.id AND stored.signal <> given.signal RETURNING stored.id`,
    [ids, documents],
  );
  return new Set(rows.map(({ id }) => id));
}

function hasColumns(form: Form): boolean {
  return FORMS.indexOf(form) < FORMS.indexOf("without its columns");
}

function documentOf({ json }: OutgoingSignal, form: Form): string {
  return form === "as a JSON string" ? asJsonString(json) : storableJson(json);
}

/** Gives ASCII alone, which a database of any encoding takes. */
function asJsonString(json: string): string {
  return JSON.stringify(json.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`));
}

function namesOf({ columns }: Table): string[] {
  return columns.map(({ name }) => name);
}

function* signalRowsOf(byId: SignalsById, insertion: Insertion): Generator<SqlValue[]> {
  const { layout, form } = insertion;
  for (const [id, signal] of byId) yield rowOf([id, documentOf(signal, form)], layout.signals, signal.value, insertion);
}

function* detailRowsOf(detail: Detail, byId: SignalsById, insertion: Insertion): Generator<SqlValue[]> {
  for (const [id, { value }] of byId) {
    try {
      for (const source of detail.rowsOf(value)) yield rowOf([id], detail, source, insertion);
    } catch {
      insertion.onFault(`the rows of ${detail.name}`);
    }
  }
}

/** Appends a cell for each of the table's own columns to the `cells` that every such table has. */
function rowOf(cells: SqlValue[], { name, columns }: Table, source: unknown, insertion: Insertion): SqlValue[] {
  const { form } = insertion;
  const isFilled = hasColumns(form);
  for (const column of columns) {
    try {
      const cell = isFilled ? sqlValueOf(column.of(source), column.type) : null;
      cells.push(form !== "whole" && Buffer.byteLength(String(cell)) > MAX_INDEXED_BYTES ? null : cell);
    } catch {
      insertion.onFault(`the column ${column.name} of ${name}`);
      cells.push(null);
    }
  }
  return cells;
}
