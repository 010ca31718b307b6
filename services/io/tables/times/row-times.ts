import type { TimeZone } from "../../../core/time/time-zone.js";
import { CellError } from "../cell-error.js";
import { widthFault } from "../open-table.js";
import type { Row } from "../row.js";
import type { Table } from "../table.js";
import { NightSessions } from "./night-sessions.js";
import { RepeatedHours } from "./repeated-hours.js";
import { holdsWholeDays } from "./time-column.js";
import type { TimeColumn, TimeHints, TimeReader } from "./time-reader.js";

/** How a table's rows fall into series, each of which has an order of its own. */
export interface Series {
  keyOf(row: Row): string;
  zoneOf(row: Row): TimeZone;
  /** Whether several rows of a series may have one time, as trades may and bars may not. */
  readonly allowsTies: boolean;
}

/**
 * Reads the time of each row, with what the order of the rows adds: which pass through a repeated hour a row is in,
 * and on which day a night session was. That takes further passes, so it waits until a table shows the need.
 */
export class RowTimes {
  /** Whether a row has been refused that `settleByOrder` might yet settle. */
  hasUnsettledRows = false;
  private isSettled = false;
  private repeatedHours: RepeatedHours | undefined;
  private hints: TimeHints = { isSecondPass: (row, wallMs) => this.isSecondPass(row, wallMs) };

  constructor(
    private readonly table: Table,
    private readonly column: TimeColumn,
    private readonly reader: TimeReader,
    private readonly series: Series,
  ) {}

  readonly timeMsOf = (row: Row): number => this.reader.read(row, this.column, this.series.zoneOf(row), this.hints);

  /** Is true only if the rows are oldest first, but may be false even so. */
  async isPlainlyInOrder(): Promise<boolean> {
    return !this.column.clock && !this.hints.redate && (await this.table.hasRisingIsoTimes(this.column));
  }

  /** Returns whether any row's time has changed. */
  async settleByOrder(): Promise<boolean> {
    if (this.isSettled) return false;
    [this.isSettled, this.hasUnsettledRows] = [true, false];
    if (holdsWholeDays(this.table, this.column)) return false;
    const { findings } = this.table;
    const [nights, hours] = [new NightSessions(), new RepeatedHours(this.series.allowsTies)];
    const batches = this.table.rows((row) => {
      if (widthFault(row, this.table)) return undefined;
      CellError.faultOf(() => {
        let [wallMs, isRepeated] = [NaN, false];
        this.reader.read(row, this.column, this.series.zoneOf(row), {
          redate: (writtenMs) => (wallMs = writtenMs),
          isSecondPass: () => (isRepeated = true),
        });
        const key = this.series.keyOf(row);
        if (!nights.isShuffled) nights.add(key, wallMs);
        hours.add(key, row.line, wallMs, isRepeated);
      });
      return undefined;
    });
    for await (const _ of batches);

    const night = nights.conclude();
    if (night && "redate" in night) {
      findings.add(night.note);
      this.hints = { ...this.hints, redate: night.redate };
      return true;
    }
    if (this.column.isDayless && nights.startsAgain)
      findings.warnings.add(
        "The times of day start again, as if the rows were of several days, but all are read as one day's. Add a column of dates.",
      );
    else if (night) findings.warnings.add(night.warning);
    if (!hours.finish()) return false;
    findings.add("an hour that the clocks repeat, told apart by the rows' order where it can be");
    this.repeatedHours = hours;
    return true;
  }

  private isSecondPass(row: Row, wallMs: number): boolean | undefined {
    this.hasUnsettledRows = !this.isSettled;
    return this.repeatedHours?.isSecondPass(this.series.keyOf(row), row.line, wallMs);
  }
}
