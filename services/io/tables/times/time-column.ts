import { SignalboxError } from "../../../core/errors.js";
import { Headings, type Layout } from "../headers/headings.js";
import { mostly, nearlyAll } from "../majority.js";
import type { Column, Table, TableOf } from "../table.js";
import { cellsOf } from "../open-table.js";
import { isBelievableClock } from "./believable-clock.js";
import { asClock, dayCountOf, otherColumn, type TimeColumn, type TimePartColumn } from "./clock-column.js";
import { asTimesOfOneDay, countsFromMidnight, type OneDay } from "./dayless-times.js";
import { DATE_ORDERS, needsOrder, parseDate } from "./dates.js";
import { CLOCKS, DATES, DAYS_OF_MONTH, HOURS, MONTHS, STARTS, TIMESTAMPS, YEARS } from "./time-headings.js";
import { parseEpoch, parseSerialDay, splitTime, withoutNumberMarks } from "./time-parts.js";

export { STARTS };

/** Bad rows may outnumber good ones in a short table, but few counts from midnight spell a date by chance. */
const MIN_DATES_SHARE = 0.3;
const TIME_HEADING = /time|zeit|clock|hhmm/i;
/** Unlike "lifetime volume", these headings leave no doubt that their digits are times of day. */
const CLOCK_HEADING = /(time|zeit|clock)$|hhmm/i;
/** Matches headings such as "high time", which say when something happened in a day and are not the row's own time. */
const OTHER_MOMENT = /high|low|max|min(?!ute)|peak|sun|moon|duration|update|expir|settle|zone/i;
const OTHER_DAY = /^exp|matur|deliver|list|issue|id$|number|到期|交割/i;
const DAY_AND_HOUR = /^(19|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])([01]\d|2[0-4])$/;

/** The part of a layout that says when each row is. */
export const TIME_LAYOUT = {
  required: {
    timestamp: [
      ...TIMESTAMPS,
      "unix",
      "unix timestamp",
      "epoch",
      "date",
      ...DATES,
      "time",
      ...CLOCKS,
      "hour",
      "trade time",
      "transact time",
      "transaction time",
      "start",
      "begin",
      "ts",
      "t",
      "index",
      ...DAYS_OF_MONTH,
    ],
  },
  optional: { date: DATES, time: [...CLOCKS, "timestamp"], hour: HOURS },
} satisfies Layout;

/**
 * Chooses the time columns by their contents, since a column called "time" or "date" may hold a whole timestamp or only
 * a part. With `oneDay`, the rows may have only a time of day, on its `day` or the one in the file's name.
 */
export function timeColumnOf(table: TableOf<typeof TIME_LAYOUT>, oneDay?: OneDay): TimeColumn {
  const { timestamp, date, time, hour } = table.columns;
  const named = [timestamp, date, time].filter((column) => column !== undefined);
  const day = named.map((column) => asDay(table, column)).find((column) => column !== undefined);
  const isAlone = [...named, hour].every((column) => !column || column.index === timestamp.index);
  if (!day || (oneDay && isAlone && !day.textIn && countsFromMidnight(table, day, oneDay)))
    return withUnnamedDay(table, timestamp) ?? (oneDay && asTimesOfOneDay(table, timestamp, oneDay.day)) ?? timestamp;
  const isStart = new Headings([day.heading]).find(STARTS).length > 0;
  if (holdsWholeTimes(table, day, day)) return day;

  const beside = [time, timestamp, hour].filter((column): column is Column => !!column && column.index !== day.index);
  for (const column of [...beside, ...(date && date.index !== day.index ? [date] : [])]) {
    const isWhole = holdsWholeTimes(table, column, day);
    const clock =
      isWhole && !mostly(cellsOf(table, column), (cell) => cell.includes(":"))
        ? undefined
        : asClock(table, column, day);
    if (clock) return { ...day, clock };
    if (isWhole) return isStart ? day : column;
  }
  const unread = beside.find((column) => cellsOf(table, column).length > 0 && !asDay(table, column));
  if (unread) {
    const finding = `${table.file}: "${unread.heading}" holds "${cellsOf(table, unread)[0]!}", which is no time of day such as 09:15.`;
    throw new SignalboxError(
      "unreadable-table",
      `${finding} Name another with ${table.option} time=HEADING, or name the columns in order and leave it out.`,
    );
  }
  return withUnnamedClock(table, day);
}

/** Lists every column that the time is read from. */
export function partsOfTime({ clock, ...day }: TimeColumn): Column[] {
  return [day, ...(clock ? [clock] : [])].flatMap((column) => [column, ...(column.extraColumns ?? [])]);
}

/** Returns the table with the time's columns removed from `otherColumns`. */
export function withoutTimeColumns<Some extends Table>(table: Some, time: TimeColumn): Some {
  const places = partsOfTime(time).map(({ index }) => index);
  return { ...table, otherColumns: table.otherColumns.filter(({ index }) => !places.includes(index)) };
}

/** Whether the rows have dates without a time of day. */
export function holdsWholeDays({ sample }: Pick<Table, "sample">, { index, clock, textIn }: TimeColumn): boolean {
  const isDay = (cell = ""): boolean =>
    !parseEpoch(cell) && splitTime(cell).clockMs === undefined && !/^\d{5}[.,]\d+$/.test(cell);
  return !clock && nearlyAll(sample, (cells) => isDay(textIn?.((at) => cells[at] ?? "") ?? cells[index]));
}

/** Interprets a column as dates, with or without times. Returns undefined if it holds no dates. */
function asDay(table: Table, column: Column): TimePartColumn | undefined {
  const cells = cellsOf(table, column);
  const [year, month] = [otherColumn(table, YEARS), otherColumn(table, MONTHS)];
  if (year && month && mostly(cells, (cell) => /^\d\d?$/.test(cell))) {
    const parts = [year, month, column];
    table.findings.add(`${parts.map(({ heading }) => heading).join("-")} as the day`);
    return {
      ...column,
      extraColumns: [year, month],
      textIn: (cell) => parts.map(({ index }) => cell(index)).join("-"),
    };
  }
  // YYYYMMDDHH is detected for the whole column, because a single value before 2000 would pass for epoch seconds.
  if (mostly(cells, (cell) => DAY_AND_HOUR.test(cell), 0.75))
    return { ...column, textIn: (cell) => `${cell(column.index)}00` };
  const isDay = (cell: string): boolean => {
    const date = withoutNumberMarks(splitTime(cell).date);
    return !!parseEpoch(cell) || !Number.isNaN(parseDate(date) || parseSerialDay(date)) || needsOrder(date);
  };
  // Digits under "time" can look like a date, but are a time of day if the table has a date column too.
  const { date } = table.columns as { date?: Column };
  const isClock = date && date.index !== column.index && mostly(cells, (cell) => /^\d{1,6}([.,]\d{1,3})?$/.test(cell));
  return !isClock && mostly(cells, isDay, MIN_DATES_SHARE) ? column : undefined;
}

function holdsWholeTimes(table: Table, column: TimePartColumn, day: Column): boolean {
  const filled = table.sample.filter((cells) => /\d/.test(cells[column.index] ?? ""));
  const isWhole = (cells: readonly string[]): boolean => {
    const cell = column.textIn?.((index) => cells[index] ?? "") ?? cells[column.index] ?? "";
    const { date, clockMs } = splitTime(cell);
    if (parseEpoch(cell) || (clockMs && date !== "")) return true;
    // A spreadsheet's serial day is told from a count of seconds by agreeing with the date beside it.
    const serialMs = parseSerialDay(/^(\d{5})[.,]\d*[1-9]/.exec(cell)?.[1] ?? "");
    if (Number.isNaN(serialMs)) return false;
    const dayText = splitTime(cells[day.index] ?? "").date.replace(/^(\d{5})[.,]\d+$/, "$1");
    return [parseSerialDay(dayText), ...DATE_ORDERS.map((order) => parseDate(dayText, order))].includes(serialMs);
  };
  // Half of the rows may be at midnight, which looks like a date alone.
  return mostly(filled, isWhole, 0.49);
}

/** Finds the dates for a column of times of day, under a heading that is not known. */
function withUnnamedDay(table: Table, column: Column): TimeColumn | undefined {
  const isDate = (cell: string): boolean => {
    const { date, clockMs } = splitTime(cell);
    return !clockMs && /^\d{8}$|\d\D+\d+\D+\d/.test(date) && (!Number.isNaN(parseDate(date)) || needsOrder(date));
  };
  const [day, another] = table.otherColumns.filter(
    (other) =>
      !OTHER_MOMENT.test(other.heading) && !OTHER_DAY.test(other.heading) && nearlyAll(cellsOf(table, other), isDate),
  );
  const clock = day && !another ? asClock(table, column, day) : undefined;
  if (!day || !clock) return undefined;
  table.findings.add(`date=${day.heading}`);
  return { ...day, clock };
}

/** Finds the time of day by content, among the columns whose headings are not known. */
function withUnnamedClock(table: Table, day: TimePartColumn): TimeColumn {
  const hasRepeats = dayCountOf(table, day) < cellsOf(table, day).length;
  const found = table.otherColumns.flatMap((column): TimeColumn[] => {
    const cells = cellsOf(table, column);
    const hasColons = mostly(cells, (cell) => cell.includes(":") && splitTime(cell).clockMs !== undefined);
    // Chinese futures' ticks are timed by "UpdateTime", which elsewhere is when a row was last written.
    const isTick =
      hasRepeats && /^update_?time$/i.test(column.heading) && mostly(cells, (cell) => splitTime(cell).date === "");
    if (
      (OTHER_MOMENT.test(column.heading) && !isTick) ||
      !(hasColons || (hasRepeats && TIME_HEADING.test(column.heading)))
    )
      return [];
    const { symbol } = table.columns as { symbol?: Column };
    const candidate = { dateAt: day.index, clockAt: column.index, symbolAt: symbol?.index };
    const mayBeClock = hasColons || CLOCK_HEADING.test(column.heading) || isBelievableClock(table.sample, candidate);
    const clock = mayBeClock && !mostly(cells, (cell) => !!parseEpoch(cell)) ? asClock(table, column, day) : undefined;
    if (clock) return [{ ...day, clock }];
    return hasRepeats && holdsWholeTimes(table, column, day) ? [column] : [];
  });
  const clockHeadingOf = (time: TimeColumn): string => (time.clock ?? time).heading;
  const starts = found.filter((time) => /open|start|begin|from/i.test(clockHeadingOf(time)));
  const [time, another] = starts.length > 0 ? starts : found;
  if (!time) return day;
  if (another) {
    const finding = `${table.file} has times in both "${clockHeadingOf(time)}" and "${clockHeadingOf(another)}".`;
    throw new SignalboxError(
      "ambiguous-column",
      `${finding} Choose one, as in ${table.option} "time=${clockHeadingOf(time)}".`,
    );
  }
  table.findings.add(`time=${clockHeadingOf(time)}`);
  return time;
}
