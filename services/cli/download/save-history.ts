import type { FeedContext, FeedHistory, TimeSpan } from "../../core/contract/live-feed.js";
import { SignalboxError, UsageError } from "../../core/errors.js";
import { formatIsoTime } from "../../core/time/iso.js";
import { DAY_MS } from "../../core/time/units.js";
import { retrying } from "../../io/feeds/retrying.js";
import { mergeByTime } from "../../io/tables/time-order.js";
import type { TimedRecord } from "../../io/tables/timed-record.js";
import { DownloadFile } from "./download-file.js";
import { timeMsOf, type SavedEvent } from "./row-formats.js";
import type { Position } from "./saved-rows.js";

/** With the usual backoff, these take up to half a minute. */
const MAX_TRIES = 7;

export interface DownloadRequest {
  readonly file: string;
  readonly fromMs?: number;
  readonly toMs?: number;
  readonly onProgress?: (progress: DownloadProgress) => void;
}

export interface DownloadProgress {
  readonly addedRows: number;
  readonly reachedMs: number;
  /** How much of this run's span is done, from 0 to 1. */
  readonly share: number;
}

/** Adds to a file what it lacks of a history, in time order, and returns the number of new rows. */
export async function saveHistory(
  history: FeedHistory,
  request: DownloadRequest,
  context: FeedContext,
): Promise<number> {
  const toMs = Math.min(request.toMs ?? Infinity, Date.now());
  if ((request.fromMs ?? -Infinity) >= toMs)
    throw new UsageError(`--from must be before ${toMs === request.toMs ? "--to, which is not included" : "now"}.`);
  const file = await DownloadFile.open(request.file, history);
  const defaultFromMs = Math.floor((toMs - history.defaultSpanMs) / DAY_MS) * DAY_MS;
  const plans = history.series.map((series) => {
    const position = file.positionOf(series);
    const isSaved = position.rowsAtLast > 0;
    const fromMs = isSaved ? position.lastMs : (request.fromMs ?? file.startOf(series) ?? defaultFromMs);
    if (isSaved) assertExtends(file, series, request.fromMs, context);
    else file.setStart(series, fromMs);
    return { series, position, span: { fromMs, toMs } };
  });

  const firstMs = Math.min(...plans.map(({ span }) => span.fromMs));
  const streams = plans.map(({ series, position, span }) =>
    retrying(context, () => unsavedRecords(history, series, position, span, context), MAX_TRIES),
  );
  let addedRows = 0;
  for await (const records of mergeByTime(streams)) {
    if (context.signal.aborted) break;
    if (records.length === 0) continue;
    await file.append(records.map(({ event }) => event as SavedEvent));
    addedRows += records.length;
    const reachedMs = records.at(-1)!.timeMs;
    request.onProgress?.({ addedRows, reachedMs, share: (reachedMs - firstMs) / (toMs - firstMs) });
  }
  await file.finish();
  if (context.signal.aborted) throw new SignalboxError("interrupted", "The download was stopped.");
  reportEmpty(
    history,
    plans.filter(({ position }) => position.rowsAtLast === 0),
    context,
  );
  return addedRows;
}

function assertExtends(
  file: DownloadFile,
  series: string,
  askedMs: number | undefined,
  { monitor }: FeedContext,
): void {
  const [startMs = -Infinity, { lastMs }] = [file.startOf(series), file.positionOf(series)];
  if (askedMs === undefined) return;
  if (askedMs < startMs)
    throw new UsageError(
      `${file.path} has ${series} from ${formatIsoTime(startMs)}, and can only be extended at its end. For earlier times, name another file with --out.`,
    );
  if (askedMs > Math.max(lastMs, startMs))
    monitor.warn(
      `${file.path} has ${series} up to ${formatIsoTime(lastMs)}, and goes on from there so as to have no gap.`,
    );
}

/** Asks again for the time of the last saved row, since more rows may share it, and skips those that were saved. */
async function* unsavedRecords(
  history: FeedHistory,
  series: string,
  position: Position,
  span: TimeSpan,
  context: FeedContext,
): AsyncGenerator<TimedRecord[]> {
  const [fromMs, toMs] = [Math.max(span.fromMs, position.lastMs), span.toMs];
  if (fromMs >= toMs) return;
  const [timeField] = history.columns;
  const source = { file: series, line: 0 };
  let savedRows = position.rowsAtLast;
  for await (const events of history.read(series, { fromMs, toMs }, context)) {
    const records: TimedRecord[] = [];
    for (const event of events) {
      const timeMs = timeMsOf((event as SavedEvent)[timeField]);
      if (timeMs < fromMs || timeMs >= toMs || (timeMs === fromMs && savedRows-- > 0)) continue;
      if (!(timeMs >= position.lastMs))
        throw new SignalboxError(
          "bad-history",
          `The history of ${series} has a "${timeField}" that is missing or out of order.`,
        );
      position.advance(timeMs);
      records.push({ kind: "row", source, event, timeMs });
    }
    if (records.length > 0) yield records;
  }
}

function reportEmpty(
  history: FeedHistory,
  empty: readonly { series: string; span: TimeSpan }[],
  { monitor }: FeedContext,
): void {
  if (!empty[0]) return;
  const { fromMs, toMs } = empty[0].span;
  const finding = `There are no ${history.description} for ${empty.map(({ series }) => series).join(", ")} from ${formatIsoTime(fromMs)} to ${formatIsoTime(toMs)}. Check the spelling, --from and --to.`;
  if (empty.length === history.series.length) throw new SignalboxError("empty-history", finding);
  monitor.warn(finding);
}
