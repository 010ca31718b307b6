import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from "../../../core/time/units.js";

/** A written time, split into its date, time of day and zone. */
export interface TimeParts {
  /** The date is empty if the text has only a time of day. */
  readonly date: string;
  /** The time since midnight, which may exceed a day. It is undefined if the text has only a date. */
  readonly clockMs: number | undefined;
  /** A time has either an offset from UTC or a `zone` name, or neither. */
  readonly offsetMs?: number;
  readonly zone?: string;
}

/** The commonest cell, which is tried first because every sampled row of every file is read several times. */
export const ISO_DAY = /^\d{4}-\d\d-\d\d$/;

const UTC_OFFSET_HOURS = new Map(
  Object.entries({
    ...{ Z: 0, UT: 0, UTC: 0, GMT: 0, WET: 0, WEST: 1, CET: 1, MEZ: 1, CEST: 2, MESZ: 2, EET: 2, EEST: 3, MSK: 3 },
    ...{ HKT: 8, SGT: 8, JST: 9, KST: 9, AEST: 10, AEDT: 11, EDT: -4, EST: -5, MDT: -6, MST: -7, PDT: -7, PST: -8 },
  }),
);
const ZONES = new Map(Object.entries({ ET: "America/New_York", CT: "America/Chicago", PT: "America/Los_Angeles" }));
/** Each of these abbreviations is used on more than one continent. */
export const AMBIGUOUS_ZONES = ["IST", "CST", "CDT", "BST", "AST"];

const CLOCK = String.raw`(?<!\d)(\d{1,2}):([0-5]\d)(?::([0-5]\d)(?:(?:[.,]|:(?=\d{3})| (?=(?:\d{3}|\d{6,9})$))(\d+))?)?(?![\d:])(?:\s*([ap])\.? ?m\b\.?|\s*(?:uhr|uur|hrs?|h)\b)?`;
const ZONE_NAME = String.raw`[a-z]+(?:/[a-z_]+)+|(?:${[...UTC_OFFSET_HOURS.keys(), ...ZONES.keys(), ...AMBIGUOUS_ZONES].join("|")})\b`;
const ZONE = String.raw`\s*(${ZONE_NAME})?\s*(?:([+-])(\d{1,2})(?::?([0-5]\d))?(?![\d:]))?(?:\s*[([].*[)\]])?`;
const CLOCK_AND_ZONE = new RegExp(CLOCK + ZONE, "i");

const NUMERIC_DATE = String.raw`(?:19|20)\d{6}|\d{1,4}[-/.]\d\d?[-/.]\d{1,4}(?=\D)`;
const BEFORE_CLOCK = String.raw`(?:,? +(?:(?:klo?\.?|pukul) )?|[T_-])?`;
/** Rewrites for times without colons, as in 20170102 020000, 20240514 093001 1250000, 2.1.2017 09.15, 9h15 and 8 PM. */
const OTHER_CLOCKS: readonly (readonly [RegExp, string])[] = [
  [
    new RegExp(String.raw`^(${NUMERIC_DATE})${BEFORE_CLOCK}(\d\d)(\d\d)(\d\d)[ :_-]?(\d{3}|\d{6,9})(?!\d)`),
    "$1 $2:$3:$4.$5",
  ],
  [new RegExp(String.raw`^(${NUMERIC_DATE})${BEFORE_CLOCK}(\d\d?)[.-]?(\d\d)[.-]?(\d\d)(?!\d)`), "$1 $2:$3:$4"],
  [new RegExp(String.raw`^(${NUMERIC_DATE})${BEFORE_CLOCK}(\d\d?)[.-]?(\d\d)(?!\d)`), "$1 $2:$3"],
  [/(?<=\p{L}\.? \d{4}),? (?:(?:klo?\.?|pukul) )?(\d\d?)\.(\d\d)\.(\d\d)$/u, " $1:$2:$3"],
  [/(?<=\p{L}\.? \d{4}),? (?:(?:klo?\.?|pukul) )?(\d\d?)\.(\d\d)$/u, " $1:$2"],
  [/(?<!\d)(\d\d?)h(\d\d)\b/, "$1:$2"],
  [/(?<= )(\d\d?)[ -]?([ap]m)$/i, "$1:00 $2"],
];

const MORNING = "上午|凌晨|清晨|早上|午前|오전|ÖÖ|AM";
const AFTERNOON = "下午|中午|晚上|午後|오후|ÖS|PM";
const HALF_BEFORE_CLOCK = new RegExp(String.raw`(?:(${MORNING})|${AFTERNOON})\s*(\d\d?:[\d:.]+)`);

/** Rewrites 下午3時5分 and 오후 3:05 as 3:05 pm. */
function withWesternClock(text: string): string {
  return text
    .replace(/(?<=:\d\d )(SA|CH)$/, (half) => (half === "SA" ? "am" : "pm"))
    .replace(
      /(\d\d?)[时時点點시]\s*(?:(\d\d?)[分분]\s*(?:(\d\d?)[秒초])?)?/,
      (_, hour: string, minute: string | undefined, second: string | undefined) =>
        [hour, minute ?? "", second ?? ""].map((part) => part.padStart(2, "0")).join(":"),
    )
    .replace(HALF_BEFORE_CLOCK, (_, morning: string | undefined, clock: string) =>
      parseInt(clock) > 12 && !morning ? ` ${clock}` : ` ${clock} ${morning ? "am" : "pm"}`,
    );
}

export function splitTime(cell: string): TimeParts {
  if (ISO_DAY.test(cell)) return { date: cell, clockMs: undefined };
  // Vietnamese writes AM and PM as SA and CH, and Korean may write them before the clock.
  const isWestern = /^[ -~]*$/.test(cell) && !/ [AP]M \d\d?:|\d (SA|CH)$/.test(cell);
  let text = isWestern ? cell : withWesternClock(cell.normalize("NFKC"));
  const other = /^[^+]*\d:\d/.test(text) ? undefined : OTHER_CLOCKS.find(([form]) => form.test(text));
  if (other) text = text.replace(...other);
  const found = CLOCK_AND_ZONE.exec(text);
  if (!found) return { date: text, clockMs: undefined };

  const [all, hour, minute, second = 0, fraction = "", half, name = "", sign, offsetHours, offsetMinutes = 0] = found;
  const hours = !half ? Number(hour) : Number(hour) > 12 ? NaN : (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0);
  const clockMs =
    hours * HOUR_MS +
    Number(minute) * MINUTE_MS +
    Number(second) * SECOND_MS +
    Number(fraction.padEnd(3, "0").slice(0, 3));
  const date = `${text.slice(0, found.index)} ${text.slice(found.index + all.length)}`.trim();
  if (sign)
    return {
      date,
      clockMs,
      offsetMs: Number(`${sign}1`) * (Number(offsetHours) * HOUR_MS + Number(offsetMinutes) * MINUTE_MS),
    };
  const hoursAhead = UTC_OFFSET_HOURS.get(name.toUpperCase());
  if (hoursAhead !== undefined) return { date, clockMs, offsetMs: hoursAhead * HOUR_MS };
  return { date, clockMs, zone: ZONES.get(name.toUpperCase()) ?? (name || undefined) };
}

const EPOCH_UNITS = [
  { name: "epoch seconds", digits: /^(1\d{9}|[3-9]\d{8})$/, places: 3 },
  { name: "epoch milliseconds", digits: /^([12]\d{12}|[3-9]\d{11})$/, places: 0 },
  { name: "epoch microseconds", digits: /^([12]\d{15}|[3-9]\d{14})$/, places: -3 },
  { name: "epoch nanoseconds", digits: /^([12]\d{18}|[3-9]\d{17})$/, places: -6 },
];

/**
 * Parses an epoch time from 1980 on, and infers its unit from its size. Digits are cut as text, because nanoseconds do
 * not fit in a double.
 */
export function parseEpoch(cell: string): { name: string; timeMs: number } | undefined {
  const [, whole = "", fraction = ""] = /^(\d{9,19})(?:[.,](\d*))?$/.exec(withoutExponent(cell)) ?? [];
  const unit = whole ? EPOCH_UNITS.find(({ digits }) => digits.test(whole)) : undefined;
  return (
    unit && { name: unit.name, timeMs: Number((whole + fraction.padEnd(3, "0")).slice(0, whole.length + unit.places)) }
  );
}

/**
 * Expands scientific notation that has at least ten digits, and so still has its seconds. A spreadsheet saves only what
 * it shows, such as 1.69353E+12.
 */
function withoutExponent(cell: string): string {
  const [, digits, exponent] = /^(\d\.\d{9,})e\+?(\d\d?)$/i.exec(cell) ?? [];
  return digits
    ? digits
        .replace(".", "")
        .padEnd(Number(exponent) + 1, "0")
        .slice(0, Number(exponent) + 1)
    : cell;
}

/** Returns a day such as 20260302 without the fraction or thousands that it may be given as a number. */
export function withoutNumberMarks(date: string): string {
  return date.replace(/^(\d\d)[,. ]?(\d{3})[,. ]?(\d{3})(?:[.,]0+)?$/, "$1$2$3");
}

/** Parses a spreadsheet's serial day, from 1954 to 2064, as UTC. Returns NaN for any other cell. */
export function parseSerialDay(cell: string): number {
  if (!/^[2-5]\d{4}([.,]\d+)?$/.test(cell)) return NaN;
  return Date.UTC(1899, 11, 30) + Math.round((Number(cell.replace(",", ".")) * DAY_MS) / SECOND_MS) * SECOND_MS;
}
