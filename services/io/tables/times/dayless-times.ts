import { basename, dirname } from "node:path";
import { SignalboxError } from "../../../core/errors.js";
import { formatIsoDay } from "../../../core/time/iso.js";
import { DAY_MS, SECOND_MS } from "../../../core/time/units.js";
import { Headings } from "../headers/headings.js";
import { mostly, nearlyAll } from "../majority.js";
import { cellsOf } from "../open-table.js";
import { headingOf, type Column, type Table } from "../table.js";
import { clockIn, type TimePartColumn } from "./clock-column.js";
import { DATE_ORDERS, parseDate, SPREADSHEET_DAYS } from "./dates.js";
import { DATES } from "./time-headings.js";
import { parseSerialDay, splitTime } from "./time-parts.js";

const DAY_IN_NAME = /(?<!\d)(?:19|20)\d\d([-_.]?)\d\d\1\d\d(?!\d)/g;
/** No price is dated this late. */
const FAR_FUTURE_MS = Date.UTC(2040, 0);
/** Before this, no market traded at weekends. */
const FIRST_WEEKEND_TRADE_MS = Date.UTC(2009, 0);
const QUARTER_HOUR_SECONDS = 900;

/** What is known of a table whose rows may have only a time of day. */
export interface OneDay {
  /** The day that the user gave. */
  readonly day?: string;
  /** Whether the rows are of a kind that is timed within a day, as trades are. */
  readonly isIntraday?: boolean;
}

/**
 * Reads a lone column as times of day, on the day that the user or the file's name gives. Returns undefined if it
 * holds no times of day, and throws if they have no day.
 */
export function asTimesOfOneDay(table: Table, column: Column, givenDay?: string): TimePartColumn | undefined {
  const clock = clockIn(table, column, "alone");
  if (!clock) return undefined;
  const day = givenDay ?? dayInName(table.file);
  if (day === undefined || day === SPREADSHEET_DAYS) throw noDay(table, column);
  table.findings.add(
    givenDay ? `times of day on ${day}` : `times of day on ${day}, as the file's name says (see --day)`,
  );
  table.findings.pinningOptions.set("--day", day);
  return { ...clock, isDayless: true, textIn: (cell) => `${day} ${clock.textIn?.(cell) ?? cell(column.index)}` };
}

/** Whether a column that passes for dates holds times of day, as 34200 is both 19 August 1993 and 09:30. */
export function countsFromMidnight(table: Table, column: Column, { day: givenDay, isIntraday }: OneDay): boolean {
  const cells = cellsOf(table, column);
  if (givenDay === SPREADSHEET_DAYS || !mostly(cells, (cell) => /^\d{1,6}([.,]\d+)?$/.test(cell))) return false;
  if (givenDay !== undefined || table.clockFormat) return true;
  const serials = cells.filter((cell) => !Number.isNaN(parseSerialDay(cell)));
  const heading = headingOf(column);
  if (new Headings([heading]).find(["date", ...DATES]).length > 0) return false;
  if (2 * serials.length <= cells.length)
    return !DATE_ORDERS.some((order) => nearlyAll(cells, (cell) => !Number.isNaN(parseDate(cell, order))));
  if (/sec/i.test(heading) || mostly(serials, (cell) => parseSerialDay(cell) > FAR_FUTURE_MS)) return true;
  if (isIntraday && dayInName(table.file) && nearlyAll(serials, (cell) => /^\d+$/.test(cell))) return true;

  const values = [...new Set(serials.map((cell) => Number(cell.replace(",", "."))))].sort((a, b) => a - b);
  const wholes = [...new Set(values.map(Math.floor))];
  const isEarly = parseSerialDay(String(wholes[0])) < FIRST_WEEKEND_TRADE_MS;
  const isWeekend = (day: number): boolean => day % 7 < 2;
  if (isEarly && wholes.length >= 5 && mostly(wholes, isWeekend, 0.2) && !mostly(wholes, isWeekend, 0.6))
    if (mostly(wholes.slice(1), (whole) => wholes.includes(whole - 1)) || wholes.length < serials.length) return true;
  const opensOnTime = wholes[0]! % QUARTER_HOUR_SECONDS === 0;
  if (!mostly(values, (value) => value % 1 > 0, 0.25)) {
    if (wholes.length > 1 && nearlyAll(wholes, (whole) => whole % (wholes.length > 3 ? 5 : 60) === 0)) return true;
    return opensOnTime && isEarly && (wholes.some(isWeekend) || wholes.length < 20 || wholes.length < serials.length);
  }
  // As days, these would be rows weeks apart at changing hours, or days of rows at hours that no clock shows.
  const hours = new Set(values.map((value) => (value % 1).toFixed(3)));
  const areFarApart = hours.size > 2 && wholes.at(-1)! - wholes[0]! > 7 * values.length;
  const areRound = mostly(serials, isRoundTimeOfDay);
  return (isEarly && (opensOnTime || areFarApart || !areRound)) || (!areRound && (opensOnTime || wholes.length > 7));
}

/** Whether a spreadsheet's day falls on a whole second, or on a whole minute if it has too few places for seconds. */
function isRoundTimeOfDay(cell: string): boolean {
  const fraction = cell.split(/[.,]/)[1] ?? "";
  const seconds = (Number(`0.${fraction}`) * DAY_MS) / SECOND_MS;
  const unitSeconds = fraction.length < 6 ? 60 : 1;
  const slackSeconds = fraction.length < 4 ? 0 : DAY_MS / SECOND_MS / 10 ** fraction.length;
  return Math.abs(seconds - unitSeconds * Math.round(seconds / unitSeconds)) <= slackSeconds + 0.001;
}

/** Finds the one day in a file's name, or else in that of its zip file. */
function dayInName(file: string): string | undefined {
  const names = [file, dirname(file)].filter((path) => path === file || /\.zip$/i.test(path));
  const days = names
    .map((path) => (basename(path).match(DAY_IN_NAME) ?? []).map((text) => parseDate(text)).filter(Number.isFinite))
    .find((some) => some.length > 0);
  return days && new Set(days).size === 1 ? formatIsoDay(days[0]!) : undefined;
}

function noDay(table: Table, column: Column): SignalboxError {
  const cells = cellsOf(table, column);
  const cell = cells.find((each) => splitTime(each).date === "") ?? cells[0]!;
  const serialMs = parseSerialDay(cell);
  const finding = `${table.file} has times of day, such as "${cell}", but its rows have no day.`;
  const other = Number.isNaN(serialMs)
    ? ""
    : ` If that is a spreadsheet's number for ${formatIsoDay(serialMs)}, pass --day ${SPREADSHEET_DAYS}.`;
  return new SignalboxError(
    "missing-column",
    `${finding} Pass --day YYYY-MM-DD, or name a column of days with ${table.option} date=HEADING.${other}`,
  );
}
