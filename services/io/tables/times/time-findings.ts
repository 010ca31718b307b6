import type { TimeZone } from "../../../core/time/time-zone.js";
import type { Table } from "../table.js";
import { timePartsIn, type TimeColumn, type TimePartColumn } from "./clock-column.js";
import { ORDER_NAMES } from "./date-order.js";
import { hasTaiwaneseYear, needsOrder, type DateOrder } from "./dates.js";
import type { StatedZone } from "./stated-zone.js";
import { AMBIGUOUS_ZONES, parseEpoch, parseSerialDay, splitTime } from "./time-parts.js";

/** So many rows are enough to show a column's usual spelling. */
const ROWS_DESCRIBED = 25;

/** Notes the role and spelling of each column that a time is read from. */
export function describeSpelling(table: Table, column: TimeColumn, order: DateOrder | undefined): void {
  const { findings } = table;
  const describe = ({ index }: TimePartColumn, role: string | undefined, spelling: string | undefined): void =>
    findings.describeColumn(index, {
      role: role ?? findings.columns[index]?.role ?? "timestamp",
      spelling: findings.columns[index]?.spelling ?? spelling,
    });
  const usualSpelling = ({ index }: TimePartColumn): string | undefined =>
    usualOf(rowsOf(table, index).map((cells) => spellingOf(cells[index]!, order)));
  const { clock, extraColumns: [year, month] = [] } = column;
  if (year && month && !column.isDayless) {
    for (const [role, part] of Object.entries({ year, month, day: column }))
      describe(part, `date's ${role}`, "a number");
  } else describe(column, clock ? "date" : undefined, usualSpelling(column));
  if (clock)
    describe(clock, clock.extraColumns ? "hour" : "time", clock.extraColumns ? "a number" : usualSpelling(clock));
  for (const [at, part] of (clock?.extraColumns ?? []).entries())
    describe(part, ["time's minute", "time's second"][at], "a number");
}

/** Notes the zone of a column's times, and where it came from. */
export function describeZone(table: Table, column: TimeColumn, stated: StatedZone | undefined, given: TimeZone): void {
  const readings = rowsOf(table, column.index).map((cells): readonly [note: string, zone: string] => {
    const epoch = column.textIn ? undefined : parseEpoch(cells[column.index]!);
    if (epoch) return [epoch.name, "UTC, as for all epoch times"];
    const { offsetMs, zone } = timePartsIn(column, (index) => cells[index] ?? "");
    if (offsetMs !== undefined || (zone && !AMBIGUOUS_ZONES.includes(zone)))
      return ["times with their own zone", "as each time says"];
    if (stated?.mayFollowSummerTime)
      return [
        `times in ${stated.name} all year (if they follow summer time, pass --timezone)`,
        `${stated.name} all year, as the file says`,
      ];
    if (stated) return [`times in ${stated.name}, as the file says`, `${stated.name}, as the file says`];
    table.findings.pinningOptions.set("--timezone", given.name);
    return given.name === "UTC"
      ? ["times taken as UTC (see --timezone)", "UTC, since neither the file nor --timezone names another"]
      : [`times in ${given.name}`, `${given.name}, from --timezone`];
  });
  const note = usualOf(readings.map(([each]) => each));
  if (note === undefined) return;
  table.findings.add(note);
  table.findings.timeZone ??= readings.find(([each]) => each === note)![1];
}

function rowsOf({ sample }: Table, index: number): Table["sample"] {
  return sample.filter((cells) => /\d/.test(cells[index] ?? "")).slice(0, ROWS_DESCRIBED);
}

function spellingOf(cell: string, order: DateOrder | undefined): string {
  const epoch = parseEpoch(cell);
  if (epoch) return epoch.name;
  if (!Number.isNaN(parseSerialDay(cell))) return "a spreadsheet's day number";
  const { date, clockMs } = splitTime(cell);
  if (date === "") return "a time of day";
  const shown = hasTaiwaneseYear(date) ? "roc" : /^\d{4}/.test(date) ? "ymd" : undefined;
  const used = order && needsOrder(date) ? order : shown;
  return `${clockMs === undefined ? "a date" : "a date and time"}${used ? `, ${ORDER_NAMES[used]}` : ""}`;
}

function usualOf(texts: readonly string[]): string | undefined {
  const countOf = (text: string): number => texts.filter((each) => each === text).length;
  return texts.toSorted((a, b) => countOf(b) - countOf(a))[0];
}
