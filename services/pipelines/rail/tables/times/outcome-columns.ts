import { SignalboxError } from "../../../../core/errors.js";
import type { TimeZone } from "../../../../core/time/time-zone.js";
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from "../../../../core/time/units.js";
import { CellError } from "../../../../io/tables/cell-error.js";
import { plainName } from "../../../../io/tables/headers/headings.js";
import { numberReader } from "../../../../io/tables/number-reader.js";
import { NO_VALUE } from "../../../../io/tables/numbers.js";
import { cellsOf } from "../../../../io/tables/open-table.js";
import type { Row } from "../../../../io/tables/row.js";
import { headingOf, type Column } from "../../../../io/tables/table.js";
import { HHMMSS, SECONDS_SINCE_MIDNIGHT } from "../../../../io/tables/times/clock-format.js";
import type { Movement } from "../../events.js";
import type { RailCommandSettings } from "../../settings.js";
import { isNamedByUser, type RailTable } from "../open-rail-table.js";
import { clockGapMs, isMostly, roughClockMsOf } from "./times-of-day.js";

const UNITS_MS = { minutes: MINUTE_MS, seconds: SECOND_MS };
const UNIT_WORDS = { minutes: /^(min|mins|minutes?|minuten)$/, seconds: /^(sec|secs|seconds?|sek|sekunden)$/ };
const DELAY_HEADING = /delay|lateness|deviation|verspa|retard|ritardo|vertraging|forsening|forsinkelse/;
const SMALL_NUMBER = /^[-+−]?\d{1,4}([.,]\d+)?( ?[a-z]+)?$/i;
const DURATION = /^([-+]?)(\d\d?):([0-5]\d):([0-5]\d)$/;
const MAX_DELAY_DAYS = 2;
/** What exports write for no value. 999 and 9999 are not among them, since a train can be that many seconds late. */
const NO_DELAY = [-999, -9999, -99999, -999999, 99999, 999999];

type Unit = keyof typeof UNITS_MS;
type DelayRole = "delay" | `${Movement}_delay`;

/** The column that says when a movement happened. */
export interface OutcomeColumn {
  readonly column: Column;
  /** It is set if the column holds delays in place of times, and returns NaN for an empty cell. */
  readonly delayMsIn?: (row: Row) => number;
}

/** Where one column of delays serves a whole call, both movements get the same object. */
export function outcomeColumnsOf(
  table: RailTable,
  settings: RailCommandSettings,
  zone: TimeZone,
): Partial<Record<Movement, OutcomeColumn>> {
  const { columns } = table;
  const hasTimes = (columns.actual_arrival ?? columns.actual_departure) !== undefined;

  function outcomeOf(
    actual: Column | undefined,
    scheduled: Column | undefined,
    role: DelayRole,
  ): OutcomeColumn | undefined {
    const delays = [columns[`${role}_minutes`], columns[`${role}_seconds`], columns[role]].filter((each) => !!each);
    const named = [actual, ...delays].find((column) => column && isNamedByUser(column, settings));
    // A column of delays with no unit is no reason to refuse a table that has actual times.
    const column = named ?? actual ?? delays.find((each) => !hasTimes || each !== columns[role]);
    if (!column) return undefined;
    if (column === actual && !holdsDelays(table, column, scheduled, zone)) return { column };
    const unit = unitOf(table, column, role);
    table.findings.add(`${headingOf(column)} as delays${unit ? ` in ${unit}` : ""}`);
    return { column, delayMsIn: delayReader(table, column, unit, settings) };
  }

  const { actual, scheduled, actual_arrival, scheduled_arrival, actual_departure, scheduled_departure } = columns;
  const arrival = outcomeOf(actual_arrival, scheduled_arrival, "arrival_delay");
  const departure = outcomeOf(actual_departure, scheduled_departure, "departure_delay");
  if (arrival ?? departure) return { arrival, departure };
  const either = outcomeOf(actual, scheduled, "delay");
  return { arrival: either, departure: either };
}

/** Whether a column that is named as times holds delays, of which 3 would otherwise pass for 00:03. */
function holdsDelays(table: RailTable, column: Column, scheduled: Column | undefined, zone: TimeZone): boolean {
  const cells = cellsOf(table, column);
  const isCalledDelay = DELAY_HEADING.test(plainName(headingOf(column)));
  const isNumbers = isMostly(cells, (cell) => SMALL_NUMBER.test(cell));
  if (isCalledDelay) return isNumbers || isMostly(cells, (cell) => /^[-+]?0?0:\d\d:\d\d$/.test(cell));
  if (!isNumbers || !scheduled) return false;
  const pairs = table.sample
    .map((row) => [row[column.index] ?? "", row[scheduled.index] ?? ""] as const)
    .filter((pair) => !pair.some((cell) => NO_VALUE.test(cell)));
  const clocksOf = (cell: string): number[] => [
    ...[undefined, HHMMSS, SECONDS_SINCE_MIDNIGHT].map((format) => roughClockMsOf(cell, zone, format)),
    ...(/^0?[.,]\d+$/.test(cell) ? [Number(cell.replace(",", ".")) * DAY_MS] : []),
    ...(/^\d\d?\.\d\d$/.test(cell) ? [roughClockMsOf(cell.replace(".", ":"), zone)] : []),
  ];
  // A short number such as 805 is a time of day, and is not also taken as 805 seconds after midnight.
  const dueClocksOf = (cell: string): number[] =>
    /^\d{1,4}$/.test(cell) ? clocksOf(cell).slice(0, 1) : clocksOf(cell);
  const isFar = ([cell, due]: readonly [string, string]): boolean =>
    clocksOf(cell).every((clockMs) => dueClocksOf(due).every((dueMs) => clockGapMs(clockMs, dueMs) > 3 * HOUR_MS));
  return isMostly(pairs, isFar);
}

/** Returns undefined for durations such as 00:03:00, which need no unit. */
function unitOf(table: RailTable, column: Column, role: DelayRole): Unit | undefined {
  const heading = headingOf(column);
  const words = heading
    .replace(/(?<=[a-z])(?=[A-Z])/g, " ")
    .toLowerCase()
    .split(/[^a-z]+/);
  const tests = [
    (unit: Unit) => column.name.endsWith(unit),
    (unit: Unit) => table.archive?.columns[`${role}_${unit}`]?.some((each) => plainName(each) === plainName(heading)),
    (unit: Unit) => words.some((word) => UNIT_WORDS[unit].test(word)),
  ];
  const [unit] = tests.flatMap((test) => (["minutes", "seconds"] as const).filter(test));
  const cells = cellsOf(table, column);
  if (unit ?? isMostly(cells, (cell) => DURATION.test(cell))) return unit;
  const finding = `${table.file}: "${heading}" holds delays${cells[0] ? `, such as "${cells[0]}",` : ""} and not times, and does not give their unit.`;
  throw new SignalboxError(
    "ambiguous-column",
    `${finding} Name it with ${table.option} "${role}_minutes=${heading}" or "${role}_seconds=${heading}".`,
  );
}

function delayReader(
  table: RailTable,
  column: Column,
  unit: Unit | undefined,
  { decimal }: RailCommandSettings,
): (row: Row) => number {
  const numberIn = numberReader(table, [column], { decimal, hasUnits: true });
  return (row) => {
    const cell = row.cell(column.index);
    if (NO_VALUE.test(cell)) return NaN;
    const [, sign, hours, minutes, seconds] = DURATION.exec(cell) ?? [];
    if (hours)
      return (
        Number(`${sign!}1`) * (Number(hours) * HOUR_MS + Number(minutes) * MINUTE_MS + Number(seconds) * SECOND_MS)
      );
    if (!unit || cell.includes(":")) throw new CellError(column, cell, "is not a delay such as 3 or 00:03:00.");
    const delay = numberIn(row, column) ?? NaN;
    if (NO_DELAY.includes(delay)) {
      table.findings.add(`a delay of ${delay} taken as no report`);
      return NaN;
    }
    const delayMs = Math.round(delay * UNITS_MS[unit]);
    if (Math.abs(delayMs) > MAX_DELAY_DAYS * DAY_MS)
      throw new CellError(column, cell, `is over ${MAX_DELAY_DAYS} days as a delay in ${unit}. Check its unit.`);
    return delayMs;
  };
}
