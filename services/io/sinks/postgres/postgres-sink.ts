import { setTimeout } from "node:timers/promises";
import pLimit from "p-limit";
import pRetry from "p-retry";
import pg from "pg";
import { DAY_MS, MINUTE_MS, SECOND_MS } from "../../../core/time/units.js";
import type { OutgoingSignal, PlaceStore, Sink, SinkMonitor } from "../sink.js";
import type { PostgresAddress } from "./address.js";
import { Connection, isDuplicateKey, isRefusedValue } from "./connection.js";
import { createPlacesTable, createTables, PLACES_TABLE } from "./create-tables.js";
import { FORMS, insertSignals, type Form } from "./insert-signals.js";
import { layoutOf, type DescribedSignals, type Layout } from "./layout.js";

const BACKOFF = { retries: Infinity, minTimeout: 100, maxTimeout: 3 * SECOND_MS };
const ROWS_PER_REMOVAL = 10_000;
const MAX_WRITERS = 3;
/** A duplicate key means that a batch was written before, or by another forwarder. Only one that stays is a failure. */
const MAX_QUIET_DUPLICATES = 3;
// PostgreSQL's times begin in 4713 BC, and a longer retention removes nothing either.
const MAX_RETENTION_DAYS = 1_000_000;

export interface PostgresSettings {
  readonly address: PostgresAddress;
  readonly pipeline: DescribedSignals;
  /** Whether a signal is meant to replace an earlier one. */
  readonly signalsSupersede?: boolean;
  readonly retentionDays?: number;
  readonly readerRole?: string;
}

/** Keeps each signal once, because its id is its row's key: a batch that is written again changes nothing. */
export class PostgresSink implements Sink {
  readonly name: string;
  readonly maxBatchSignals = 5000;
  private readonly connection: Connection;
  private readonly layout: Layout;
  /** Writers wait here, because the pool would count a wait for a connection as a failure to connect. */
  private readonly writers = pLimit(MAX_WRITERS);
  private tablesMade: Promise<void> | undefined;
  /** Looking for stored ids is costly, so it is done only after a start, a failure, or a batch that had some. */
  private expectsStoredIds = true;

  readonly places: PlaceStore = {
    load: (name, stop) =>
      this.persistently(stop, async (client) => {
        await createPlacesTable(client);
        const sql = `SELECT place FROM ${PLACES_TABLE} WHERE name = $1`;
        return (await client.query<{ place: string }>(sql, [name])).rows[0]?.place;
      }),
    save: (name, place, stop) =>
      this.persistently(stop, async (client, isRetry) => {
        if (isRetry) await createPlacesTable(client);
        const sql = `INSERT INTO ${PLACES_TABLE} VALUES ($1, $2) ON CONFLICT (name) DO UPDATE SET place = $2`;
        await client.query(sql, [name, place]);
      }),
  };

  constructor(
    private readonly settings: PostgresSettings,
    private readonly monitor: SinkMonitor,
  ) {
    const layout = layoutOf(settings.pipeline);
    const { signals, ageColumn } = layout;
    const needsAgeIndex =
      settings.retentionDays !== undefined && !signals.indexes.some(([first]) => first === ageColumn);
    this.layout = needsAgeIndex
      ? { ...layout, signals: { ...signals, indexes: [...signals.indexes, [ageColumn]] } }
      : layout;
    this.name = settings.address.name;
    this.connection = new Connection(settings.address);
  }

  prepare(stop: AbortSignal): Promise<void> {
    return this.persistently(stop, () => Promise.resolve());
  }

  async run(stop: AbortSignal): Promise<void> {
    const { retentionDays } = this.settings;
    if (retentionDays === undefined) return;
    const days = Math.min(retentionDays, MAX_RETENTION_DAYS);
    // The first waits are short, so that old signals in a backlog do not linger.
    for (let waitMs = SECOND_MS; ; waitMs = Math.min(2 * waitMs, MINUTE_MS, Math.max(SECOND_MS, days * DAY_MS))) {
      while ((await this.persistently(stop, (client) => this.removeOld(client, days))) === ROWS_PER_REMOVAL);
      await setTimeout(waitMs, undefined, { signal: stop });
    }
  }

  async write(signals: readonly OutgoingSignal[], stop: AbortSignal): Promise<void> {
    await this.writers(() => this.store(signals, "whole", stop));
    this.monitor.delivered(signals.length);
  }

  close(): Promise<void> {
    return this.connection.close();
  }

  /** Halves a batch that holds a refused value until that signal is alone, and then stores less of it. */
  private async store(signals: readonly OutgoingSignal[], form: Form, stop: AbortSignal): Promise<void> {
    const { layout, monitor } = this;
    const onFault = (where: string): void =>
      monitor.warn?.(`The pipeline failed to give ${where} for a signal, which is stored without.`);
    const lesserForm = FORMS[FORMS.indexOf(form) + 1];
    const isCurable = (error: unknown): boolean => lesserForm !== undefined && isRefusedValue(error);
    try {
      const { hadStoredIds, replacedCount } = await this.persistently(
        stop,
        (client, isRetry) =>
          insertSignals(client, signals, { layout, form, onFault, expectsStoredIds: isRetry || this.expectsStoredIds }),
        isCurable,
      );
      this.expectsStoredIds = hadStoredIds;
      if (replacedCount > 0 && !this.settings.signalsSupersede)
        monitor.warn?.(`Different signals have the same id, so ${layout.signals.name} keeps the later one.`);
      if (form !== "whole") monitor.warn?.(`PostgreSQL refused a signal's values, so it is stored ${form}.`);
    } catch (error) {
      if (!isCurable(error)) throw error;
      if (signals.length === 1) return this.store(signals, lesserForm!, stop);
      const half = signals.length >> 1;
      for (const part of [signals.slice(0, half), signals.slice(half)]) await this.store(part, form, stop);
    }
  }

  private async removeOld(client: pg.ClientBase, days: number): Promise<number | null> {
    const [table, age] = [this.layout.signals.name, this.layout.ageColumn].map(pg.escapeIdentifier);
    const cutoff = "now() - $1 * interval '1 day'";
    const old = `SELECT id FROM ${table} WHERE ${age} < ${cutoff} OR (${age} IS NULL AND forwarded_at < ${cutoff})`;
    const sql = `DELETE FROM ${table} WHERE id = ANY(ARRAY(${old} LIMIT ${ROWS_PER_REMOVAL} FOR UPDATE SKIP LOCKED))`;
    return (await client.query(sql, [days])).rowCount;
  }

  /** Repeats a transaction until it commits. After a failure the tables are checked, as the database may be a new one. */
  private persistently<Result>(
    stop: AbortSignal,
    work: (client: pg.ClientBase, isRetry: boolean) => Promise<Result>,
    isCallersToCure: (error: unknown) => boolean = () => false,
  ): Promise<Result> {
    const attempt = async (number: number): Promise<Result> => {
      await (this.tablesMade ??= this.connection
        .transaction((client) => createTables(client, this.layout, this.settings.readerRole))
        .catch((error: unknown) => {
          this.tablesMade = undefined;
          throw error;
        }));
      return this.connection.transaction((client) => work(client, number > 1));
    };
    return pRetry(attempt, {
      ...BACKOFF,
      signal: stop,
      shouldRetry: ({ error, attemptNumber }) => {
        if (isCallersToCure(error)) return false;
        if (isDuplicateKey(error) && attemptNumber <= MAX_QUIET_DUPLICATES) return true;
        this.tablesMade = undefined;
        this.monitor.failed(this.connection.reasonFor(error));
        return true;
      },
    });
  }
}
