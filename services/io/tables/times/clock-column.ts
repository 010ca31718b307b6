import { SignalboxError } from "../../../core/errors.js";
import { Headings } from "../headers/headings.js";
import type { Column, Table } from "../table.js";
import { cellsOf } from "../open-table.js";
import { detectClockFormat } from "./clock-format.js";
import { HOURS, HOURS_OR_CLOCKS } from "./time-headings.js";
import { splitTime } from "./time-parts.js";

/** Matches the placeholder years that spreadsheets and databases put before a time of day that has no date. */
const NO_DAY = /\b(0001|1899|1900|1904|1970)\b/;

/**
 * A column that holds all or part of a time. `textIn` rewrites its text for parsing, and may also read `extraColumns`.
 */
export interface TimePartColumn extends Column {
  readonly textIn?: (cell: (index: number) => string) => string;
  readonly extraColumns?: readonly Column[];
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
  if (cells.length > 0 && cells.every((cell) => /^([01]?\d|2[0-4])([.,]0)?$/.test(cell)))
    return asHours(table, column, day);
  const format = detectClockFormat(cells);
  if (!format) return undefined;
  table.findings.add(`${column.heading} as ${format.name}`);
  return { ...column, textIn: (cell) => format.rewrite(cell(column.index)) };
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
