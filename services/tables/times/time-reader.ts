import { parseIsoTime } from "../../time/iso.js";
import { TimeZone } from "../../time/time-zone.js";
import { DAY_MS } from "../../time/units.js";
import { CellError } from "../cell-error.js";
import type { Row } from "../row.js";
import type { Column, Table } from "../table.js";
import { dateOrderOf } from "./date-order.js";
import { needsOrder, parseDate, type DateOrder } from "./dates.js";
import { AMBIGUOUS_ZONES, parseEpoch, parseSerialDay, spelledTime, type SpelledTime } from "./spelled-time.js";

const SAYS_UTC = /(^|[^a-z])(utc|gmt)(?!\s*[+-]\s*\d|[a-z])/i;

/** A column of times, or of days whose times of day stand in another. */
export interface TimeColumn extends Column {
  readonly clock?: Column;
}

/** Of the two instants at which the clocks show one time, take the first after `afterMs`, or the nearer to `nearMs`. */
export interface TimeHints {
  readonly afterMs?: number;
  readonly nearMs?: number;
}

export interface DateSpelling {
  readonly dateOrder?: DateOrder;
  /** That of the table's layout. */
  readonly usualOrder?: DateOrder;
}

/** Reads the times of one table, however it spells them. */
export class TimeReader {
  private readonly namedZones = new Map<string, TimeZone | undefined>();
  private lastDay = { date: "", startMs: NaN };

  /** `zone` is only for saying what times without an offset are taken to be in. */
  static async of(
    table: Table,
    columns: readonly TimeColumn[],
    zone: TimeZone,
    { dateOrder, usualOrder }: DateSpelling,
  ): Promise<TimeReader> {
    const digits = new Map(columns.map((column) => [column, clockDigitsOf(table, column)]));
    const timesIn = (cell: (index: number) => string): SpelledTime[] =>
      columns.map((column) => spelledIn(column, cell, digits.get(column)!));
    const reader = new TimeReader(await dateOrderOf(table, timesIn, dateOrder, usualOrder), digits);
    for (const column of columns) {
      const cells = table.sample.find((row) => /\d/.test(row[column.index] ?? ""));
      if (cells)
        table.findings.add(
          describe(
            column,
            cells[column.index]!,
            spelledIn(column, (index) => cells[index] ?? "", 4),
            zone,
          ),
        );
    }
    return reader;
  }

  private constructor(
    private readonly order: DateOrder | undefined,
    private readonly clockDigits: ReadonlyMap<TimeColumn, number>,
  ) {}

  /** Epoch milliseconds. `zone` is for a time without an offset. */
  read(row: Row, column: TimeColumn, zone: TimeZone, hints?: TimeHints): number {
    const usual = column.clock ? NaN : parseIsoTime(row.text, row.startOf(column.index), row.endOf(column.index));
    if (!Number.isNaN(usual)) return usual;
    const cell = row.cell(column.index);
    const epoch = parseEpoch(cell);
    if (epoch) return epoch.timeMs;

    const spelled = spelledIn(column, (index) => row.cell(index), this.clockDigits.get(column) ?? 4);
    if (column.clock && spelled.clockMs === undefined)
      throw new CellError(column.clock, row.cell(column.clock.index), "is not a time of day such as 09:15.");
    const { date, clockMs = 0, offsetMs } = spelled;
    const wallMs = clockMs <= DAY_MS ? this.startOfDay(date) + clockMs : NaN;
    if (Number.isNaN(wallMs)) throw new CellError(column, cell, this.complaintAbout(date));
    if (offsetMs !== undefined) return wallMs - offsetMs;
    if (spelled.zone === undefined && SAYS_UTC.test(column.heading)) return wallMs;
    return instantAt(
      wallMs,
      spelled.zone === undefined ? zone : this.zoneNamed(spelled.zone, zone, column, cell),
      column,
      cell,
      hints,
    );
  }

  /** The start of the cell's day, as if in UTC. */
  readDay(row: Row, column: Column): number {
    const cell = row.cell(column.index);
    const { date } = spelledTime(cell);
    const startMs = this.startOfDay(date);
    if (Number.isNaN(startMs)) throw new CellError(column, cell, this.complaintAbout(date, "a day such as 2026-03-02"));
    return startMs;
  }

  private startOfDay(date: string): number {
    if (date !== this.lastDay.date) {
      const startMs = parseDate(date, this.order);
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

/** Digits alone, as in 915 or 91500, are filled out to `clockDigits`. */
function spelledIn({ index, clock }: TimeColumn, cell: (index: number) => string, clockDigits: number): SpelledTime {
  const day = spelledTime(cell(index));
  if (!clock) return day;
  const text = cell(clock.index).replace(/^(\d\d?)\.(\d\d)(?:\.(\d\d))?$/, (_, ...parts: string[]) =>
    parts.slice(0, 3).filter(Boolean).join(":"),
  );
  const time = spelledTime(
    /^\d{1,6}$/.test(text) ? text.padStart(clockDigits, "0").replace(/\d\d(?=\d)/g, "$&:") : text,
  );
  return { ...time, date: day.date };
}

function clockDigitsOf({ sample }: Table, { clock }: TimeColumn): number {
  return clock && sample.some((cells) => /^\d{5,6}$/.test(cells[clock.index] ?? "")) ? 6 : 4;
}

function describe(column: Column, cell: string, { offsetMs, zone: named }: SpelledTime, zone: TimeZone): string {
  const epoch = parseEpoch(cell);
  if (epoch) return epoch.name;
  if (offsetMs !== undefined || (named && !AMBIGUOUS_ZONES.includes(named))) return "times with their own zone";
  if (SAYS_UTC.test(column.heading)) return "times in UTC, as their heading says";
  return zone.name === "UTC" ? "times taken as UTC (see --timezone)" : `times in ${zone.name}`;
}

function instantAt(
  wallMs: number,
  zone: TimeZone,
  column: Column,
  cell: string,
  { afterMs, nearMs }: TimeHints = {},
): number {
  const [first, second] = zone.instantsAt(wallMs);
  if (first !== undefined) {
    if (second === undefined) return first;
    if (afterMs !== undefined) return first <= afterMs ? second : first;
    if (nearMs !== undefined) return nearMs > (first + second) / 2 ? second : first;
  }
  const complaint = `happens ${first === undefined ? "never" : "twice"} in ${zone.name}, as the clocks change.`;
  throw new CellError(column, cell, `${complaint} Give it an offset, or check --timezone.`);
}
