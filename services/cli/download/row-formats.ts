import { extname } from "node:path";
import type { FeedHistory } from "../../core/contract/live-feed.js";
import { UsageError } from "../../core/errors.js";
import { parseIsoTime } from "../../core/time/iso.js";
import { csvLine } from "../../io/tables/csv-line.js";

export type SavedEvent = Readonly<Record<string, unknown>>;

/** How a download writes events, and finds its place among those that it wrote. */
export interface RowFormat {
  /** The text before the first row. */
  readonly header: string;
  rowOf(event: SavedEvent): string;
  /** Whether a row is complete at a line break, which a quoted cell may also hold. */
  isWhole(text: string): boolean;
  /** Returns undefined for a row that `rowOf` did not write. */
  placeOf(row: string): { readonly series: string; readonly timeMs: number } | undefined;
  /** Returns a series' name as `placeOf` gives it. */
  spellingOf(series: string): string;
}

export function formatFor(file: string, { columns }: FeedHistory): RowFormat {
  const extension = extname(file).toLowerCase();
  if ([".jsonl", ".ndjson"].includes(extension)) return jsonLinesFormat(columns);
  if ([".csv", ".txt", ""].includes(extension)) return csvFormat(columns);
  throw new UsageError(`A download is written as .csv or .jsonl, which can be extended later. Rename ${file}.`);
}

/** Reads ISO 8601 text or epoch milliseconds, and gives NaN for anything else. */
export function timeMsOf(time: unknown): number {
  return /^\d+$/.test(String(time)) ? Number(time) : parseIsoTime(String(time));
}

function csvFormat(columns: FeedHistory["columns"]): RowFormat {
  const cellOf = (value: unknown): string | number | null =>
    typeof value === "string" || typeof value === "number"
      ? value
      : value === null || value === undefined
        ? null
        : JSON.stringify(value);
  return {
    header: `${csvLine(columns)}\n`,
    rowOf: (event) => csvLine(columns.map((column) => cellOf(event[column]))),
    isWhole: (text) => !text.includes('"') || text.split('"').length % 2 === 1,
    placeOf(row) {
      const [time, series, ...others] = row.match(/(?<=^|,)(?:"(?:[^"]|"")*"|[^,"]*)(?=,|$)/g) ?? [];
      const timeMs = timeMsOf(time);
      return series && !Number.isNaN(timeMs) && others.length === columns.length - 2 ? { series, timeMs } : undefined;
    },
    spellingOf: (series) => csvLine([series]),
  };
}

function jsonLinesFormat([timeField, seriesField]: FeedHistory["columns"]): RowFormat {
  return {
    header: "",
    rowOf: (event) => JSON.stringify(event),
    isWhole: () => true,
    placeOf(row) {
      try {
        const event = JSON.parse(row) as SavedEvent;
        const timeMs = timeMsOf(event[timeField]);
        return Number.isNaN(timeMs) ? undefined : { series: String(event[seriesField]), timeMs };
      } catch {
        return undefined;
      }
    },
    spellingOf: (series) => series,
  };
}
