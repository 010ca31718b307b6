import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from "../../../core/time/units.js";

/** One cell in twenty may break the format without ruling it out. */
const CELLS_PER_TYPO = 20;
const PACKED_WIDTHS = [4, 6, 9, 12, 15];
export const DIGITS = /^(\d+)(?:[.,](\d+))?$/;
const DAY_FRACTION = /^(0|0?[.,]\d+|\d([.,]\d+)?e-\d+)$/i;

/** How a column writes times of day without colons. */
export interface ClockFormat {
  readonly name: string;
  /** The value of `--clock-format` that names it. Only formats of digits alone need one. */
  readonly option?: string;
  /** Rewrites a cell with colons. A cell in another format is returned unchanged. */
  rewrite(cell: string): string;
}

export const HHMM = packedClock(4);
export const HHMMSS = packedClock(6);
export const SECONDS_SINCE_MIDNIGHT = countedClock("seconds", SECOND_MS);
export const COUNTS_SINCE_MIDNIGHT = [
  SECONDS_SINCE_MIDNIGHT,
  countedClock("milliseconds", 1),
  countedClock("microseconds", 1e-3),
  countedClock("nanoseconds", 1e-6),
];
const NAMED_FORMATS = [...PACKED_WIDTHS.map(packedClock), ...COUNTS_SINCE_MIDNIGHT];

/** The values of `--clock-format`. */
export const CLOCK_OPTIONS = NAMED_FORMATS.map(({ option }) => option!);

export function clockFormatNamed(option: string | undefined): ClockFormat | undefined {
  return NAMED_FORMATS.find((format) => format.option === option);
}

/**
 * Detects the format from all of `cells`, since one value such as 36000 fits several. Returns undefined unless most
 * cells are numbers that can be times of day.
 */
export function detectClockFormat(cells: readonly string[]): ClockFormat | undefined {
  const fitsAllButTypos = (fits: (cell: string) => boolean): boolean =>
    cells.length > 0 && cells.filter((cell) => !fits(cell)).length * CELLS_PER_TYPO <= cells.length;
  if (fitsAllButTypos((cell) => DAY_FRACTION.test(cell)) && !fitsAllButTypos((cell) => /^0([.,][0-5]\d)?$/.test(cell)))
    return unitsSinceMidnight("fractions of a day", DAY_MS, SECOND_MS);
  if (fitsAllButTypos((cell) => /^\d\d?(\.\d\d){1,2}$/.test(cell)))
    return { name: "HH.MM", rewrite: (cell) => cell.replaceAll(".", ":") };

  const wholes = cells.flatMap((cell) => DIGITS.exec(cell)?.[1] ?? []);
  if (2 * wholes.length <= cells.length) return undefined;
  const longest = wholes.reduce((most, { length }) => Math.max(most, length), 0);
  const digitCount = PACKED_WIDTHS.find((count) => count >= longest) ?? 0;
  const packed = packedClock(digitCount);
  const misfits = cells.filter((cell) => DIGITS.test(cell) && !/^[0-4]\d(:[0-5]\d)+(\.|$)/.test(packed.rewrite(cell)));
  if (misfits.length * CELLS_PER_TYPO <= cells.length) return packed;
  if (wholes.some((whole) => /^0\d/.test(whole))) return undefined;
  if (digitCount === 6) return SECONDS_SINCE_MIDNIGHT;
  return longest === 8 ? COUNTS_SINCE_MIDNIGHT[1] : undefined;
}

/** The packed format that is wide enough for all but the odd one of `cells`. */
export function packedClockFor(cells: readonly string[]): ClockFormat {
  const lengths = cells.map((cell) => DIGITS.exec(cell)?.[1]!.length ?? 0).sort((a, b) => b - a);
  const longest = lengths[lengths.length >= CELLS_PER_TYPO && lengths[0] !== lengths[1] ? 1 : 0] ?? 0;
  return packedClock(PACKED_WIDTHS.find((count) => count >= longest) ?? 0);
}

/** The format of 915, 91500 and 091500123. */
function packedClock(digitCount: number): ClockFormat {
  const name = "HHMMSS".padEnd(digitCount, "f").slice(0, digitCount);
  return {
    name,
    option: name.toLowerCase(),
    rewrite(cell) {
      const [, whole, fraction = ""] = DIGITS.exec(cell) ?? [];
      if (!whole || whole.length > digitCount || (digitCount !== 6 && Number(fraction) > 0)) return cell;
      const digits = whole.padStart(digitCount, "0");
      const clock = digits.slice(0, 6).replace(/\d\d(?=\d)/g, "$&:");
      return digitCount < 6 ? clock : `${clock}.${digits.slice(6)}${fraction}0`;
    },
  };
}

function countedClock(unit: string, unitMs: number): ClockFormat {
  return { ...unitsSinceMidnight(`${unit} since midnight`, unitMs), option: unit };
}

function unitsSinceMidnight(name: string, unitMs: number, precisionMs = 1): ClockFormat {
  return {
    name,
    rewrite(cell) {
      if (!DIGITS.test(cell) && !DAY_FRACTION.test(cell)) return cell;
      const clockMs = Math.round((Number(cell.replace(",", ".")) * unitMs) / precisionMs) * precisionMs;
      const [hours, minutes, seconds] = [clockMs / HOUR_MS, (clockMs / MINUTE_MS) % 60, (clockMs / SECOND_MS) % 60].map(
        (part) => String(Math.floor(part)).padStart(2, "0"),
      );
      return `${hours!}:${minutes!}:${seconds!}.${String(clockMs % SECOND_MS).padStart(3, "0")}`;
    },
  };
}
