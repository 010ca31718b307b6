import { parseIsoTime } from "../../../core/time/iso.js";
import { monthNamed, withThaiMonthInEnglish } from "./month-names.js";
import { ISO_DAY } from "./time-parts.js";

/** `roc` is year first in Taiwan's calendar, and `thai` is day first with short years in the Buddhist one. */
export const DATE_ORDERS = ["dmy", "mdy", "ymd", "roc", "thai"] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];
/** The value of `--day` which says that numbers such as 45426.5 are a spreadsheet's days. */
export const SPREADSHEET_DAYS = "spreadsheet";

const FILLER =
  /^(t|d|st|nd|rd|th|er|at|of|de|um|uhr|à|às|om|kl|klo|pukul|r|г|года|ngày|tháng|thg|năm|lúc|[年月日년월일]|(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?|mo|di|mi|do|fr|sa|so)$/i;
const ASIAN_WEEKDAY =
  /\((?:[月火水木金土日월화수목금토일]|[周週]?[一二三四五六日])\)|(?:星期|[周週])[一二三四五六日天]|.曜日|.요일/u;
/** The year before each era's first. */
const ERAS = { 民國: 1911, 民国: 1911, 令和: 2018, R: 2018, 平成: 1988, H: 1988, 昭和: 1925 };
const ERA_YEAR = new RegExp(String.raw`^(?:中[華华])?(${Object.keys(ERAS).join("|")})\s*(\d{1,3}|元)(?!\d)`);
const BUDDHIST_YEARS_AHEAD = 543;
// POSIX reads a two-digit year as one from 1969 to 2068.
const FIRST_SHORT_YEAR = 1969;
/** A short year in Thailand is Buddhist from here on: 2540 is 1997, and 2040 has not come. */
const FIRST_SHORT_BUDDHIST_YEAR = 40;

/** Returns the date's midnight in UTC, or NaN. `order` applies to a date that does not show its own order. */
export function parseDate(text: string, order?: DateOrder): number {
  if (ISO_DAY.test(text)) return dayMs(text.slice(0, 4), text.slice(5, 7), text.slice(8));
  const hasThai = /\p{Script=Thai}/u.test(text);
  const plain = (hasThai ? withThaiMonthInEnglish(text).replace("พ.ศ.", "") : text)
    .replace(ASIAN_WEEKDAY, "")
    .replace(ERA_YEAR, (_, era: keyof typeof ERAS, year: string) => String(ERAS[era] + (Number(year) || 1)))
    .replace(order === "roc" ? /^(\d{2,3})(\d\d)(\d\d)$/ : /^(\d\d)(\d\d)(\d\d)$/, "$1-$2-$3");
  const { numbers, words } = partsOf(plain);
  const [a = "", b = "", c = ""] = numbers;
  const isThai = hasThai || order === "thai";
  const lastYear = (year: string): string =>
    isThai && year.length === 2 && Number(year) >= FIRST_SHORT_BUDDHIST_YEAR ? `25${year}` : year;
  if (words.length === 1 && numbers.length === 2) {
    const isYearFirst = a.length === 4 || (order === "ymd" && b.length < 4);
    return isYearFirst ? dayMs(a, monthNamed(words[0]!), b) : dayMs(lastYear(b), monthNamed(words[0]!), a);
  }
  if (words.length > 0 || numbers.length !== 3) return NaN;
  if (a.length < 4 && (order === "roc" || hasTaiwaneseYear(plain))) return dayMs(String(ERAS.民國 + Number(a)), b, c);
  if (a.length === 4 || order === "ymd") return dayMs(a, b, c);
  if (/^\d+\s*[年년]/.test(plain)) return NaN;
  if (order === "dmy" || order === "thai" || /tháng|thg/i.test(plain)) return dayMs(lastYear(c), b, a);
  return order === "mdy" ? dayMs(c, a, b) : NaN;
}

/** Whether the text is a date in some order, but does not show which. */
export function needsOrder(text: string): boolean {
  return Number.isNaN(parseDate(text)) && DATE_ORDERS.some((order) => !Number.isNaN(parseDate(text, order)));
}

/** Whether a date starts as 113/05/14 does, which is in 2024. */
export function hasTaiwaneseYear(text: string): boolean {
  return /^(09|1[0-3])\d\s*[-/.年]/.test(text);
}

function partsOf(text: string): { numbers: string[]; words: string[] } {
  const digits = text.match(/\d+/g) ?? [];
  const compact =
    digits.length === 1
      ? /^((?:19|20)\d\d|25[3-9]\d)(0\d|1[0-2])(\d\d)$|^(\d\d)(\d\d)((?:19|20)\d\d|25[3-9]\d)$/.exec(digits[0])
      : null;
  const words = (text.match(/[\p{L}\p{M}]+/gu) ?? []).filter((word) => !FILLER.test(word));
  const isClean = /^[\p{L}\p{M}\d\s,./'_-]*$/u.test(text);
  return { numbers: isClean ? (compact?.slice(1).filter(Boolean) ?? digits) : [], words };
}

function dayMs(year: string, month: string, day: string): number {
  // These years are of the Persian or the Islamic calendar, whose months are not ours.
  if (/^1[34]\d\d$/.test(year)) return NaN;
  const gregorian = /^2[56]\d\d$/.test(year) ? Number(year) - BUDDHIST_YEARS_AHEAD : year;
  const fullYear =
    year.length === 2 ? FIRST_SHORT_YEAR + ((Number(year) + 100 - (FIRST_SHORT_YEAR % 100)) % 100) : gregorian;
  return parseIsoTime(`${fullYear}-${month.padStart(2, "0")}-${day.padStart(2, "0")}T00:00Z`);
}
