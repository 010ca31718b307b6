import { plainName } from "../../tables/headings.js";
import { NO_VALUE } from "../../tables/numbers.js";
import type { Row } from "../../tables/row.js";
import type { Column, Table } from "../../tables/table.js";
import { nameOfDay, type DateOrder } from "../../tables/times/dates.js";
import { spelledTime } from "../../tables/times/spelled-time.js";
import { TimeReader } from "../../tables/times/time-reader.js";
import type { TimeZone } from "../../time/time-zone.js";
import { DAY_MS } from "../../time/units.js";
import { serviceDayOriginMs } from "../service-day.js";

/** The names that GTFS gives the day. Under any other, a time of day is what the station's clock shows. */
const GTFS_DAYS = ["servicedate", "startdate"];

export interface ServiceDay {
  /** YYYY-MM-DD. */
  readonly name: string;
  /** What times of day count from. */
  readonly originMs: number;
  /** Set where they are a wall clock's. They are then counted as if in UTC, until it is known which day each is on. */
  readonly wallZone: TimeZone | undefined;
}

/** Reads a rail table's times, which may be whole or, beside a column of days, times of day. */
export class CallTimes {
  static async of(
    table: Table,
    columns: readonly Column[],
    day: Column | undefined,
    zone: TimeZone,
    dateOrder?: DateOrder,
  ): Promise<CallTimes> {
    // National Rail's name for it.
    const usualOrder = day && plainName(day.heading) === "dateofservice" ? "dmy" : undefined;
    const spelled =
      day && columns.some(({ index }) => table.sample.some((cells) => clockMsOf(cells[index] ?? "") !== undefined))
        ? [day]
        : columns;
    return new CallTimes(
      await TimeReader.of(table, day ? [...new Set([day, ...spelled])] : spelled, zone, { dateOrder, usualOrder }),
      day,
    );
  }

  private constructor(
    private readonly reader: TimeReader,
    private readonly dayColumn: Column | undefined,
  ) {}

  dayOf(row: Row, zone: TimeZone): ServiceDay | undefined {
    if (!this.dayColumn) return undefined;
    const startMs = this.reader.readDay(row, this.dayColumn);
    const isGtfs = GTFS_DAYS.includes(plainName(this.dayColumn.heading));
    return {
      name: nameOfDay(startMs),
      originMs: isGtfs ? serviceDayOriginMs(startMs, zone) : startMs,
      wallZone: isGtfs ? undefined : zone,
    };
  }

  isClock(row: Row, column: Column | undefined): boolean {
    return column !== undefined && clockMsOf(row.cell(column.index)) !== undefined;
  }

  /**
   * NaN for an empty cell. `nearMs` is a neighbouring time of the journey, or NaN. It settles a time that the clocks
   * show twice, and one that has wrapped round at midnight.
   */
  read(row: Row, column: Column | undefined, zone: TimeZone, day: ServiceDay | undefined, nearMs: number): number {
    if (!column || row.isEmpty(column.index)) return NaN;
    if (row.endOf(column.index) - row.startOf(column.index) <= 4 && NO_VALUE.test(row.cell(column.index))) return NaN;
    const clockMs = day && clockMsOf(row.cell(column.index));
    if (clockMs === undefined) {
      const timeMs = this.reader.read(row, column, zone, { nearMs });
      return day?.wallZone?.wallClockMs(timeMs) ?? timeMs;
    }
    const timeMs = day!.originMs + clockMs;
    return timeMs + DAY_MS * (Math.round((nearMs - timeMs) / DAY_MS) || 0);
  }
}

/** Of 07:05, 24:07:30, 7:05 PM or 0705. */
function clockMsOf(cell: string): number | undefined {
  const { date, clockMs } = spelledTime(/^\d{1,4}$/.test(cell) ? cell.padStart(4, "0").replace(/\d\d/, "$&:") : cell);
  return date === "" && clockMs! < 3 * DAY_MS ? clockMs : undefined;
}
