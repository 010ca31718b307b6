import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../../core/time/units.js";
import { MIN_FITTING_SHARE, mostly, nearlyAll } from "../majority.js";
import { cellsOf } from "../open-table.js";
import { detached } from "../row.js";
import type { Column, Table } from "../table.js";
import { COUNTS_SINCE_MIDNIGHT, DIGITS, packedClockFor, type ClockFormat } from "./clock-format.js";
import { splitTime } from "./time-parts.js";

/** A count would not pass this many hundreds without once showing a minute or a second above 59. */
const CONVINCING_MINUTES = 10;
const SPREAD_CELLS = 2000;
const QUARTER_HOUR_MS = 15 * MINUTE_MS;

/** A column of times of day in digits alone: packed as in 093000, or counted from midnight as in 34200. */
export class DigitClock {
  /** Returns undefined if no format fits. `usual` breaks a tie that nothing in the cells does. */
  static of(table: Table, column: Column, usual: "packed" | "counted"): DigitClock | undefined {
    const formats = formatsOf(cellsOf(table, column), usual);
    return formats.length > 0 ? new DigitClock(table, column, usual, formats) : undefined;
  }

  private constructor(
    private readonly table: Table,
    private readonly column: Column,
    private readonly usual: "packed" | "counted",
    private formats: readonly ClockFormat[],
  ) {}

  rewrite(cell: string): string {
    return this.formats[0]!.rewrite(cell);
  }

  /** Judges by the whole column, since a busy market's first thousand rows all fall in one minute. */
  async confirm(): Promise<void> {
    const { table, column } = this;
    const first = cellsOf(table, column);
    if (!isPlainlyPacked(first, this.formats[0]!)) {
      const formats = formatsOf(await this.spreadCells(), this.usual);
      if (formats.length > 0) this.formats = formats;
    }
    const [format, rival] = this.formats as [ClockFormat, ClockFormat?];
    table.findings.add(`${column.heading} as ${format.name}`);
    table.findings.describeColumn(column.index, { spelling: format.name });
    if (!rival) return;
    const [taken, other] = [format, rival].map((each) => `${each.rewrite(first[0]!).slice(0, 8)} (${each.name})`);
    table.findings.warnings.add(
      `"${first[0]!}" under "${column.heading}" is read as ${taken!}, but could be ${other!}. If so, write the times with colons.`,
    );
  }

  private async spreadCells(): Promise<string[]> {
    const { index } = this.column;
    let [cells, stride, rowCount] = [[] as string[], 1, 0];
    const batches = this.table.rows((row) => {
      if (rowCount++ % stride === 0 && index < row.width && !row.isEmpty(index)) cells.push(detached(row.cell(index)));
      if (cells.length === SPREAD_CELLS) [cells, stride] = [cells.filter((_, at) => at % 2 === 0), 2 * stride];
      return undefined;
    });
    for await (const _ of batches);
    return cells;
  }
}

/** Lists the formats that the cells do not rule out, the likeliest first. */
function formatsOf(cells: readonly string[], usual: "packed" | "counted"): ClockFormat[] {
  const digits = cells.filter((cell) => DIGITS.test(cell));
  if (2 * digits.length <= cells.length) return [];
  const fits = (format: ClockFormat): boolean => nearlyAll(digits, (cell) => clockMsOf(cell, format) <= DAY_MS);
  const packed = [packedClockFor(digits)].find(fits);
  if (packed && isPlainlyPacked(digits, packed)) return [packed];
  // In too fine a unit, any number is a moment just after midnight.
  const counted = COUNTS_SINCE_MIDNIGHT.find(
    (format) => fits(format) && mostly(digits, (cell) => clockMsOf(cell, format) >= HOUR_MS, 1 - MIN_FITTING_SHARE),
  );
  const both = (usual === "packed" ? [packed, counted] : [counted, packed]).filter((format) => format !== undefined);
  if (mostly(digits, (cell) => /^0\d/.test(cell), 0) && !packed) return [];
  // Sessions open on a quarter of an hour.
  const opening = both.filter((format) => clockMsOf(digits[0]!, format) % QUARTER_HOUR_MS < MINUTE_MS);
  return opening.length === 1 ? opening : both;
}

function isPlainlyPacked(cells: readonly string[], format: ClockFormat): boolean {
  if (COUNTS_SINCE_MIDNIGHT.includes(format)) return false;
  const minutes = new Set(cells.map((cell) => Math.floor(clockMsOf(cell, format) / MINUTE_MS)));
  return minutes.size > CONVINCING_MINUTES || mostly(cells, (cell) => /^0\d/.test(cell), 1 - MIN_FITTING_SHARE);
}

function clockMsOf(cell: string, format: ClockFormat): number {
  const { date, clockMs } = splitTime(format.rewrite(cell));
  return date === "" ? (clockMs ?? NaN) : NaN;
}
