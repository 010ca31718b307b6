import { SignalboxError } from "../../../core/errors.js";
import { Headings } from "../headers/headings.js";
import { mostly } from "../majority.js";
import type { Column, Table } from "../table.js";
import { cellsOf } from "../open-table.js";
import { detectClockFormat, DIGITS } from "./clock-format.js";
import { describeClock, DigitClock, type ClockPlace } from "./digit-clock.js";
import { HOURS, HOURS_OR_CLOCKS } from "./time-headings.js";
import { splitTime, type TimeParts } from "./time-parts.js";

/** Clocks such as 5 for 00:05 pass for hours in the first rows of a day, but not in so many. */
const MIN_HOURS_SHARE = 0.95;
/** Matches the placeholder years that spreadsheets and databases put before a time of day that has no date. */
const NO_DAY = /\b(0001|1899|1900|1904|1970)\b/;

/**
 * A column that holds all or part of a time. `textIn` rewrites its text for parsing, and may also read `extraColumns`.
 */
export interface TimePartColumn extends Column {
  readonly textIn?: (cell: (index: number) => string) => string;
  readonly extraColumns?: readonly Column[];
  /** Checks against the whole column what was judged from its first rows. It must run before the rows are read. */
  readonly confirm?: () => Promise<void>;
  /** Whether the cells are times of day, to which `textIn` adds a day from outside the rows. */
  readonly isDayless?: boolean;
}

/** A column of times, or a column of dates whose times of day are in `clock`. */
export interface TimeColumn extends TimePartColumn {
  readonly clock?: TimePartColumn;
}

export function timePartsIn({ index, clock, textIn }: TimeColumn, cell: (index: number) => string): TimeParts {
  const day = splitTime(textIn?.(cell) ?? cell(index));
  return clock ? { ...splitTime(clock.textIn?.(cell) ?? cell(clock.index)), date: day.date } : day;
}

/** Interprets `column` as the time of day for the dates in `day`. Returns undefined if it holds no times of day. */
export function asClock(table: Table, column: Column, day: Column): TimePartColumn | undefined {
  const cells = cellsOf(table, column);
  const dates = cells.map(splitTime).flatMap(({ date, clockMs }) => (clockMs === undefined ? [] : [date]));
  if (2 * dates.length > cells.length) {
    const isDayless = 2 * dates.filter((date) => date === "" || NO_DAY.test(date)).length > dates.length;
    // A data frame gives a time of day the date on which it was parsed.
    const hasConstantDate = new Set(dates).size === 1 && dayCountOf(table, day) > 2;
    return isDayless || hasConstantDate ? column : undefined;
  }
  const areHours =
    (!table.clockFormat || column.name === "hour") &&
    mostly(cells, (cell) => /^([01]?\d|2[0-4])([.,]0)?$/.test(cell), MIN_HOURS_SHARE);
  return areHours ? asHours(table, column, day) : clockIn(table, column, "beside a date");
}

/** Interprets `column` as times of day with no date in its cells. */
export function clockIn(table: Table, column: Column, place: ClockPlace): TimePartColumn | undefined {
  const cells = cellsOf(table, column);
  if (mostly(cells, (cell) => splitTime(cell).date === "")) return column;
  const given = mostly(cells, (cell) => DIGITS.test(cell)) ? table.clockFormat : undefined;
  const format = given ?? detectClockFormat(cells);
  if (format && (given ?? !format.option)) {
    describeClock(table, column, format);
    return { ...column, textIn: (cell) => format.rewrite(cell(column.index)) };
  }
  const clock = DigitClock.of(table, column, place);
  return clock && { ...column, textIn: (cell) => clock.rewrite(cell(column.index)), confirm: () => clock.confirm() };
}

/** Finds a column by name among those that the layout has not taken. */
export function otherColumn({ otherColumns }: Table, names: readonly string[]): Column | undefined {
  const [place] = new Headings(otherColumns.map(({ heading }) => heading)).find(names).flat();
  return place === undefined ? undefined : otherColumns[place];
}

export function dayCountOf(table: Table, day: Column): number {
  return new Set(cellsOf(table, day).map((cell) => splitTime(cell).date)).size;
}

function asHours(table: Table, hour: Column, day: Column): TimePartColumn {
  const minute = otherColumn(table, ["minute", "minutes", "mi", "mn"]) ?? minuteAfter(table, hour);
  const second = minute && otherColumn(table, ["second", "seconds", "sec", "ss"]);
  const isNamed = new Headings([hour.heading]).find(["hour", ...HOURS, ...HOURS_OR_CLOCKS]).length > 0;
  if (!isNamed && !minute && dayCountOf(table, day) === 1 && cellsOf(table, hour).some((cell) => Number(cell) > 0)) {
    const finding = `${table.file}: "${hour.heading}" could hold hours, or minutes after midnight.`;
    throw new SignalboxError("ambiguous-column", `${finding} For hours, pass ${table.option} "hour=${hour.heading}".`);
  }
  const extraColumns = [minute, second].filter((column) => column !== undefined);
  const parts = [hour, ...extraColumns];
  table.findings.add(`${parts.map(({ heading }) => heading).join(":")} as ${minute ? "the time of day" : "hours"}`);
  const padded = (text: string): string => text.replace(/[.,]0$/, "").replace(/^\d(?!\d)/, "0$&");
  return {
    ...hour,
    extraColumns,
    textIn: (cell) => parts.map(({ index }) => padded(cell(index))).join(":") + (minute ? "" : ":00"),
  };
}

/** "min" and "mm" mean minutes only straight after the hour column. Elsewhere they mean a minimum and a month. */
function minuteAfter({ otherColumns }: Table, hour: Column): Column | undefined {
  return otherColumns.find(({ index, heading }) => index === hour.index + 1 && /^(min|mm)$/i.test(heading));
}
