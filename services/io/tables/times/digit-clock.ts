import { SignalboxError } from "../../../core/errors.js";
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from "../../../core/time/units.js";
import { MIN_FITTING_SHARE, mostly, nearlyAll } from "../majority.js";
import { cellsOf } from "../open-table.js";
import { detached } from "../row.js";
import { headingOf, type Column, type Table } from "../table.js";
import { COUNTS_SINCE_MIDNIGHT, DIGITS, packedClockFor, type ClockFormat } from "./clock-format.js";
import { splitTime } from "./time-parts.js";

/** A count would not pass this many hundreds without once showing a minute or a second above 59. */
const CONVINCING_MINUTES = 10;
/** Nor would it show this many different seconds, over three hundreds or more, all below 60. */
const CONVINCING_SECONDS = 15;
/** Fewer times than this may all be whole minutes by chance. */
const MIN_WHOLE_MINUTES = 3;
const SPREAD_CELLS = 2000;
const QUARTER_HOUR_MS = 15 * MINUTE_MS;

/** Beside a date, digits that fit two formats are packed by custom. Alone, they are as often counted. */
export type ClockPlace = "beside a date" | "alone";

/** A column of times of day in digits alone: packed as in 093000, or counted from midnight as in 34200. */
export class DigitClock {
  /** Returns undefined if no format fits. */
  static of(table: Table, column: Column, place: ClockPlace): DigitClock | undefined {
    const formats = formatsOf(cellsOf(table, column), place);
    return formats.length > 0 ? new DigitClock(table, column, place, formats) : undefined;
  }

  private constructor(
    private readonly table: Table,
    private readonly column: Column,
    private readonly place: ClockPlace,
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
      const formats = formatsOf(await this.spreadCells(), this.place);
      if (formats.length > 0) this.formats = formats;
    }
    const [format, rival] = this.formats as [ClockFormat, ClockFormat?];
    describeClock(table, column, format);
    if (!rival) return;
    const cell = first.find((each) => DIGITS.test(each))!;
    const [taken, other] = [format, rival].map((each) => `${each.rewrite(cell).slice(0, 8)} (${each.name})`);
    const subject = `"${cell}" under "${headingOf(column)}"`;
    if (this.place === "alone")
      throw new SignalboxError(
        "ambiguous-column",
        `${table.file}: ${subject} could be ${taken!} or ${other!}, and no other row settles it. Pass --clock-format ${format.option!} or ${rival.option!}.`,
      );
    table.findings.warnings.add(
      `${subject} is read as ${taken!}, but could be ${other!}. If so, write the times with colons or, for prices, pass --clock-format ${rival.option!}.`,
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

export function describeClock({ findings }: Table, column: Column, { name, option }: ClockFormat): void {
  findings.add(`${column.heading} as ${name}`);
  findings.describeColumn(column.index, { spelling: name });
  if (option) findings.pinningOptions.set("--clock-format", option);
}

/** Lists the formats that the cells do not rule out, the likeliest first. */
function formatsOf(cells: readonly string[], place: ClockPlace): ClockFormat[] {
  const digits = cells.filter((cell) => DIGITS.test(cell));
  if (2 * digits.length <= cells.length) return [];
  const fits = (format: ClockFormat): boolean => nearlyAll(digits, (cell) => clockMsOf(cell, format) <= DAY_MS);
  const packed = [packedClockFor(digits)].find(fits);
  if (packed && isPlainlyPacked(digits, packed)) return [packed];
  // In too fine a unit, any number is a moment just after midnight.
  const counted = COUNTS_SINCE_MIDNIGHT.find(
    (format) => fits(format) && mostly(digits, (cell) => clockMsOf(cell, format) >= HOUR_MS, 1 - MIN_FITTING_SHARE),
  );
  const both = (place === "beside a date" ? [packed, counted] : [counted, packed]).filter(
    (format) => format !== undefined,
  );
  if (mostly(digits, (cell) => /^0\d/.test(cell), 0) && !packed) return [];
  // Sessions open on a quarter of an hour.
  const opening = both.filter((format) => clockMsOf(digits[0]!, format) % QUARTER_HOUR_MS < MINUTE_MS);
  if (opening.length === 1) return opening;
  const ofBars = both.filter((format) => digits.every((cell) => clockMsOf(cell, format) % MINUTE_MS === 0));
  if (ofBars.length === 1 && new Set(digits).size >= MIN_WHOLE_MINUTES) return ofBars;
  // A rival must not need the allowance for bad cells if the likelier format does not.
  const misfitsOf = (format: ClockFormat): number =>
    digits.filter((cell) => !(clockMsOf(cell, format) <= DAY_MS)).length;
  return both.filter((format) => misfitsOf(format) <= misfitsOf(both[0]!));
}

function isPlainlyPacked(cells: readonly string[], format: ClockFormat): boolean {
  if (COUNTS_SINCE_MIDNIGHT.includes(format)) return false;
  const minutes = new Set(cells.map((cell) => Math.floor(clockMsOf(cell, format) / MINUTE_MS)));
  const seconds = new Set(cells.map((cell) => Math.floor((clockMsOf(cell, format) % MINUTE_MS) / SECOND_MS)));
  const neverPassSixty = minutes.size > 2 && seconds.size >= CONVINCING_SECONDS && !seconds.has(NaN);
  return (
    minutes.size > CONVINCING_MINUTES ||
    neverPassSixty ||
    mostly(cells, (cell) => /^0\d/.test(cell), 1 - MIN_FITTING_SHARE)
  );
}

function clockMsOf(cell: string, format: ClockFormat): number {
  const { date, clockMs } = splitTime(format.rewrite(cell));
  return date === "" ? (clockMs ?? NaN) : NaN;
}
