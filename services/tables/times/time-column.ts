import type { Layout } from "../headings.js";
import type { Column, Table, TableOf } from "../table.js";
import { parseEpoch, spelledTime } from "./spelled-time.js";
import type { TimeColumn } from "./time-reader.js";

const DATES = ["trade date", "trad dt", "date1", "dtyyyymmdd", "day", "datum", "fecha", "data"];
const CLOCKS = ["uhrzeit", "zeit", "heure", "hora", "ora", "hour", "clock"];
const TIMES = [
  "datetime",
  "open time",
  "time open",
  "start time",
  "candle begin time",
  "time period start",
  "window start",
  "ts event",
  "gmt time",
  "local time",
  "zeitstempel",
];

/** The part of a layout that says when each row is. */
export const TIME_LAYOUT = {
  required: {
    timestamp: [
      ...TIMES,
      "unix",
      "unix timestamp",
      "epoch",
      "date",
      ...DATES,
      "time",
      ...CLOCKS,
      "start",
      "ts",
      "t",
      "index",
    ],
  },
  optional: { date: DATES, time: [...CLOCKS, "timestamp"] },
} satisfies Layout;

/** By their contents, since a column called time may hold a whole time or only a clock's, and one called date may too. */
export function timeColumnOf(table: TableOf<typeof TIME_LAYOUT>): TimeColumn {
  const { timestamp, date, time } = table.columns;
  const clock = time && time.index !== date?.index && holdsClocks(table, time) ? time : undefined;
  const others = [timestamp, date, time].filter(
    (column): column is Column => column !== undefined && column.index !== clock?.index,
  );
  const whole = others.find((column) =>
    cellsOf(table, column).some((cell) => parseEpoch(cell) ?? spelledTime(cell).clockMs),
  );
  return whole ?? (others[0] ? { ...others[0], clock } : timestamp);
}

function holdsClocks(table: Table, column: Column): boolean {
  const cells = cellsOf(table, column);
  const isClock = (cell: string): boolean =>
    /^\d{1,6}$|^\d\d?(\.\d\d){1,2}$/.test(cell) || spelledTime(cell).date === "";
  return 2 * cells.filter(isClock).length > cells.length;
}

function cellsOf({ sample }: Table, { index }: Column): string[] {
  return sample.flatMap((cells) => cells[index] || []);
}
