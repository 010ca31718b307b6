import { SignalboxError } from "../../core/errors.js";
import { describeSource, type RowRecord } from "../../core/contract/input-record.js";
import { CellError } from "./cell-error.js";
import type { Row } from "./row.js";
import { sortedRuns } from "./sorted-runs.js";
import { byTime, type TimedRecord, type TimedRecords } from "./timed-record.js";
import type { Table } from "./table.js";
import type { RowTimes } from "./times/row-times.js";
import { widthFault } from "./open-table.js";

const DIRECTION_SAMPLE_ROWS = 1000;

/** A table whose rows are events. `timeMsOf` and `eventOf` may throw a `CellError`. */
export interface TimedTable {
  readonly table: Table;
  /** `previousMs` is the time of the row above. */
  timeMsOf(row: Row, previousMs: number): number;
  eventOf(row: Row, timeMs: number): unknown;
  /** Whether a row holds nothing for this table, as where several symbols stand side by side. */
  isSkipped?(row: Row): boolean;
  /** Whether the order of rows with equal times matters. If so, they are reversed in a table that runs newest first. */
  readonly hasOrderedTies?: boolean;
  /** The reader behind `timeMsOf`, if the order of the rows may settle their times. */
  readonly rowTimes?: RowTimes;
  /** May refuse a table that is not in time order, before sorting hides why it was not. */
  checkBeforeSorting?(): Promise<void>;
}

/** A table that was trusted to be in time order is not, so the job must start again without that trust. */
export class OutOfOrder extends Error {}

/**
 * Returns a table's records in time order. Records with equal times go by their rows' order. Finding the order takes a
 * pass of its own. A job that can start again may skip it with `trustsFirstRows`, and then gets `OutOfOrder` if they misled.
 */
export async function timeOrdered(table: TimedTable, trustsFirstRows = false): Promise<TimedRecords> {
  const { rowTimes } = table;
  await assertUnderstood(table.table, records(table)).catch(async (error: unknown) => {
    if (!(rowTimes?.hasUnsettledRows && (await rowTimes.settleByOrder()))) throw error;
    await assertUnderstood(table.table, records(table));
  });
  let order = await orderOf(table, trustsFirstRows);
  if ((order !== "oldest first" || rowTimes?.hasUnsettledRows) && (await rowTimes?.settleByOrder()))
    order = await orderOf(table, trustsFirstRows);
  if (order === "oldest first") return records(table, trustsFirstRows);
  await table.checkBeforeSorting?.();
  table.table.findings.add(`${order}, so sorted`);
  return mergeByTime(await sortedRuns(records(table), order === "newest first" && table.hasOrderedTies === true));
}

/** Merges streams that are each in time order. Ties go to the earlier stream. */
export async function* mergeByTime(streams: readonly TimedRecords[]): AsyncGenerator<TimedRecord[]> {
  if (streams.length === 1) {
    yield* streams[0]!;
    return;
  }
  // A stream's unread rows are no earlier than its `readUpToMs`.
  const inputs = streams.map((stream) => ({ stream, waiting: [] as TimedRecord[], readUpToMs: -Infinity }));
  try {
    for (let safeMs = -Infinity; safeMs < Infinity;) {
      for (const input of inputs.filter(({ readUpToMs }) => readUpToMs === safeMs)) {
        const next = await input.stream.next();
        if (!next.done) input.waiting = input.waiting.concat(next.value);
        input.readUpToMs = next.done ? Infinity : (next.value.at(-1)?.timeMs ?? safeMs);
      }
      safeMs = inputs.reduce((earliestMs, { readUpToMs }) => Math.min(earliestMs, readUpToMs), Infinity);
      const ready = inputs.flatMap(({ waiting }) =>
        waiting.splice(0, waiting.findLastIndex(({ timeMs }) => timeMs < safeMs) + 1),
      );
      if (ready.length > 0) yield ready.sort(byTime);
    }
  } finally {
    for (const stream of streams) await stream.return(undefined);
  }
}

/**
 * Throws if the first rows are all bad, which means that the file's format was misread. Otherwise bad rows are rejected
 * one by one.
 */
export async function assertUnderstood({ sample }: Table, batches: AsyncIterable<RowRecord[]>): Promise<void> {
  let bad: RowRecord[] = [];
  for await (const batch of batches) {
    if (batch.some(({ fault }) => !fault)) return;
    bad = bad.concat(batch);
    if (bad.length >= sample.length) break;
  }
  if (bad.length > 0) throw notUnderstood(bad);
}

export function notUnderstood(bad: readonly RowRecord[]): SignalboxError {
  const finding = `${describeSource(bad[0]!.source)}: ${bad[0]!.fault!.message}`;
  return new SignalboxError(
    "unreadable-table",
    bad.length > 1 ? `${finding} The rows below it cannot be read either.` : finding,
  );
}

async function orderOf(
  timed: TimedTable,
  trustsFirstRows: boolean,
): Promise<"oldest first" | "newest first" | "out of order"> {
  if (!trustsFirstRows && (await timed.rowTimes?.isPlainlyInOrder())) return "oldest first";
  let [stepsOn, stepsBack] = [0, 0];
  // V8 changes a number in an object's field in place, but boxes anew one that a closure holds.
  const latest = { timeMs: NaN };
  const batches = timed.table.rows((row) => {
    if (widthFault(row, timed.table)) return undefined;
    try {
      const timeMs = timed.timeMsOf(row, latest.timeMs);
      if (timeMs > latest.timeMs) stepsOn++;
      if (timeMs < latest.timeMs) stepsBack++;
      latest.timeMs = timeMs;
    } catch (error) {
      CellError.asFault(error);
    }
    return undefined;
  });
  for await (const _ of batches)
    if ((stepsBack > 0 || trustsFirstRows) && stepsOn + stepsBack > DIRECTION_SAMPLE_ROWS) break;
  return stepsBack === 0 ? "oldest first" : stepsBack > stepsOn ? "newest first" : "out of order";
}

async function* records(timed: TimedTable, checksOrder = false): AsyncGenerator<TimedRecord[]> {
  const { table } = timed;
  // A row without a readable time stays behind the row above it.
  let timeMs = -Number.MAX_VALUE;
  yield* table.rows((row): TimedRecord | undefined => {
    let fault = widthFault(row, table);
    if (!fault && timed.isSkipped?.(row)) return undefined;
    const previousMs = timeMs;
    let event: unknown;
    try {
      if (!fault) event = timed.eventOf(row, (timeMs = timed.timeMsOf(row, timeMs)));
    } catch (error) {
      fault = CellError.asFault(error);
    }
    if (checksOrder && (timeMs < previousMs || timed.rowTimes?.hasUnsettledRows)) throw new OutOfOrder();
    return { kind: "row", source: { file: table.file, line: row.line }, raw: row.raw, timeMs, event, fault };
  });
}
