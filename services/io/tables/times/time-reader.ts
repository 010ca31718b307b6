import { SignalboxError } from "../../../core/errors.js";
import { TimeZone } from "../../../core/time/time-zone.js";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../../core/time/units.js";
import { CellError } from "../cell-error.js";
import { mostly, nearlyAll } from "../majority.js";
import type { Row } from "../row.js";
import type { Column, Table } from "../table.js";
import { timePartsIn, type TimeColumn } from "./clock-column.js";
import { dateOrderOf } from "./date-order.js";
import { needsOrder, parseDate, type DateOrder } from "./dates.js";
import { describeSpelling, describeZone } from "./time-findings.js";
import { AMBIGUOUS_ZONES, parseEpoch, parseSerialDay, withoutNumberMarks, type TimeParts } from "./time-parts.js";
import { isAmbiguousZone, isOverriddenBy, zoneInHeading, type StatedZone } from "./stated-zone.js";
import { IsoCells } from "./iso-cells.js";

export type { TimeColumn };

const LONGEST_CLOCK_CHANGE_MS = 2 * HOUR_MS;

/** What other rows say of a time. */
export interface TimeHints {
  /** A local time that happens twice is the first instant after `afterMs`, or the one nearer to `nearMs`. */
  readonly afterMs?: number;
  readonly nearMs?: number;
  /** Says whether such a time is the later instant, or returns undefined if that is not known. */
  readonly isSecondPass?: (row: Row, wallMs: number) => boolean | undefined;
  /** Corrects the date of a time as it is written. */
  readonly redate?: (wallMs: number) => number;
}

export interface DateOrderOptions {
  readonly dateOrder?: DateOrder;
  /** The usual date order of the table's layout. */
  readonly usualOrder?: DateOrder;
}

/** Reads the times of one table, in whatever format it has them. */
export class TimeReader {
  private readonly namedZones = new Map<string, TimeZone | undefined>();
  private readonly isoCells = new IsoCells();
  private lastDay = { date: "", startMs: NaN };

  /** `zone` is the user's time zone. It applies to times without an offset, unless the file states a zone. */
  static async of(
    table: Table,
    columns: readonly TimeColumn[],
    zone: TimeZone,
    { dateOrder, usualOrder }: DateOrderOptions,
  ): Promise<TimeReader> {
    for (const column of columns) await (column.clock ?? column).confirm?.();
    const timesIn = (cell: (index: number) => string): TimeParts[] =>
      columns.map((column) => timePartsIn(column, cell));
    const order = await dateOrderOf(table, timesIn, dateOrder, usualOrder);
    const statedZones = new Map<TimeColumn, StatedZone | undefined>();
    for (const column of columns) {
      const stated = statedZoneOf(table, column, zone);
      statedZones.set(column, stated);
      describeSpelling(table, column, order);
      describeZone(table, column, stated, zone);
    }
    const isAtMidnight = (column: TimeColumn): boolean =>
      nearlyAll(table.sample, (cells) => !timePartsIn(column, (index) => cells[index] ?? "").clockMs);
    return new TimeReader(order, statedZones, columns.filter(isAtMidnight));
  }

  /** Makes a reader for `readDay` only, which ignores zones. */
  static async ofDays(table: Table, column: TimeColumn, { dateOrder }: DateOrderOptions): Promise<TimeReader> {
    const order = await dateOrderOf(table, (cell) => [timePartsIn(column, cell)], dateOrder);
    describeSpelling(table, column, order);
    return new TimeReader(order, new Map(), []);
  }

  private constructor(
    private readonly order: DateOrder | undefined,
    private readonly statedZones: ReadonlyMap<TimeColumn, StatedZone | undefined>,
    /** The columns in which 00:00 stands for a whole day. */
    private readonly dayColumns: readonly TimeColumn[],
  ) {}

  /** Returns the row's time in epoch milliseconds. `zone` applies to a time without an offset. */
  read(row: Row, column: TimeColumn, zone: TimeZone, hints?: TimeHints): number {
    const usual = column.clock || hints?.redate ? NaN : this.isoCells.parse(row, column.index);
    return Number.isNaN(usual) ? this.readWritten(row, column, zone, hints) : usual;
  }

  /** Returns midnight in UTC of the row's date, as it is written. */
  readDay(row: Row, column: TimeColumn): number {
    const { date } = timePartsIn(column, (index) => row.cell(index));
    const startMs = this.startOfDay(date);
    if (!Number.isNaN(startMs)) return startMs;
    throw new CellError(column, row.cell(column.index), this.complaintAbout(date, "a day such as 2026-03-02"));
  }

  /** Reads any time but an ISO one with an offset. It stands apart so that V8 can inline `read`. */
  private readWritten(row: Row, column: TimeColumn, zone: TimeZone, hints?: TimeHints): number {
    const cell = row.cell(column.index);
    const epoch = column.textIn ? undefined : parseEpoch(cell);
    if (epoch) {
      const wallMs = hints?.redate ? zone.wallClockMs(epoch.timeMs) : 0;
      return epoch.timeMs + (hints?.redate?.(wallMs) ?? 0) - wallMs;
    }

    const parts = timePartsIn(column, (index) => row.cell(index));
    const clock = column.isDayless ? column : column.clock;
    if (clock && !((parts.clockMs ?? NaN) <= DAY_MS))
      throw new CellError(clock, row.cell(clock.index), "is not a time of day such as 09:15.");
    const { date, clockMs = 0 } = parts;
    const hasOwnZone = (parts.offsetMs ?? parts.zone) !== undefined;
    const { offsetMs, zone: name } = hasOwnZone ? parts : (this.statedZones.get(column) ?? parts);
    const writtenMs = clockMs <= DAY_MS ? this.startOfDay(date) + clockMs : NaN;
    if (Number.isNaN(writtenMs)) throw new CellError(column, cell, this.complaintAbout(date));
    const wallMs = hints?.redate?.(writtenMs) ?? writtenMs;
    if (offsetMs !== undefined) return wallMs - offsetMs;

    const local = name === undefined ? zone : this.zoneNamed(name, zone, column, cell);
    const instants = local.instantsAt(wallMs);
    if (instants.length === 1) return instants[0]!;
    const isDay = wallMs % DAY_MS === 0 && (parts.clockMs === undefined || this.dayColumns.includes(column));
    const timeMs = isDay ? firstInstantFrom(wallMs, local) : instantAmong(instants, row, wallMs, hints);
    if (timeMs !== undefined) return timeMs;
    const complaint = `happens ${instants.length === 0 ? "never" : "twice"} in ${local.name}, as the clocks change.`;
    const written = column.clock ? `${cell} ${row.cell(column.clock.index)}` : cell;
    throw new CellError(column, written, `${complaint} Give it an offset, or check --timezone.`);
  }

  private startOfDay(date: string): number {
    if (date !== this.lastDay.date) {
      const startMs = parseDate(withoutNumberMarks(date), this.order);
      this.lastDay = { date, startMs: Number.isNaN(startMs) ? parseSerialDay(date) : startMs };
    }
    return this.lastDay.startMs;
  }

  private complaintAbout(date: string, wanted = "a time such as 2026-03-02T09:15:00Z or 2026-03-02 09:15"): string {
    if (/^\d[.,]\d+e\+?\d+$/i.test(date)) return "was rounded by a spreadsheet. Use the file as it first came.";
    if (!needsOrder(date) || !Number.isNaN(parseDate(date, this.order))) return `is not ${wanted}.`;
    return this.order
      ? `is no date in the order ${this.order}. Check --date-order.`
      : "does not show its order. Pass --date-order.";
  }

  private zoneNamed(name: string, fallback: TimeZone, column: Column, cell: string): TimeZone {
    if (AMBIGUOUS_ZONES.includes(name.toUpperCase())) {
      if (fallback.name !== "UTC") return fallback;
      throw new CellError(column, cell, `is in ${name}, which is the name of several zones. Pass --timezone.`);
    }
    if (!this.namedZones.has(name)) this.namedZones.set(name, TimeZone.isKnown(name) ? new TimeZone(name) : undefined);
    const zone = this.namedZones.get(name);
    if (!zone) throw new CellError(column, cell, "names no known time zone.");
    return zone;
  }
}

/**
 * Returns the file's zone, or undefined if the user's zone applies. The user's zone also applies to dates without
 * times, which another zone would move to a different date.
 */
function statedZoneOf(table: Table, column: TimeColumn, given: TimeZone): StatedZone | undefined {
  const stated = zoneInHeading(column.clock?.heading ?? "") ?? zoneInHeading(column.heading) ?? table.zone;
  if (!stated || isOverriddenBy(stated, given)) return undefined;
  const needsZone = (cells: readonly string[]): boolean => {
    const { date, clockMs, offsetMs, zone } = timePartsIn(column, (index) => cells[index] ?? "");
    return (clockMs !== undefined || /^\d{5}[.,]\d/.test(date)) && (offsetMs ?? zone) === undefined;
  };
  const filled = table.sample.filter((cells) => /\d/.test(cells[column.index] ?? ""));
  const isNeeded = mostly(filled, needsZone, 0.1);
  if (isNeeded && isAmbiguousZone(stated))
    throw new SignalboxError(
      "unreadable-table",
      `${table.file} has its times in "${stated.name}", which names no one zone. Pass --timezone, or Etc/UTC for UTC.`,
    );
  return isNeeded || stated.offsetMs === 0 ? stated : undefined;
}

/** A day whose midnight is skipped begins when the clocks have gone forward. */
function firstInstantFrom(midnightMs: number, zone: TimeZone): number | undefined {
  for (let wallMs = midnightMs; wallMs <= midnightMs + LONGEST_CLOCK_CHANGE_MS; wallMs += MINUTE_MS) {
    const [first] = zone.instantsAt(wallMs);
    if (first !== undefined) return first;
  }
  return undefined;
}

function instantAmong(
  [first, second]: readonly number[],
  row: Row,
  wallMs: number,
  { afterMs, nearMs, isSecondPass }: TimeHints = {},
): number | undefined {
  if (first === undefined || second === undefined) return undefined;
  if (afterMs !== undefined) return first <= afterMs ? second : first;
  if (nearMs !== undefined) return nearMs > (first + second) / 2 ? second : first;
  const isSecond = isSecondPass?.(row, wallMs);
  return isSecond === undefined ? undefined : isSecond ? second : first;
}
