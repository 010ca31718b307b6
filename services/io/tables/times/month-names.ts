import { plainName } from "../headers/headings.js";

const ENGLISH = "january february march april may june july august september october november december".split(" ");
const LOCALES = "de fr es it pt nl sv da nb fi pl cs ro tr id ms ru uk el".split(" ");
/** Abbreviations that are not the start of their month's name. */
const CONTRACTIONS: Readonly<Record<string, string>> = { mrz: "marz", mrt: "maart", agt: "agustus", ags: "agustus" };

let foreign: string[] | undefined;
let thai: string[] | undefined;

/** Returns a month's number from the first three or more letters of its name, or "" if they match no single month. */
export function monthNamed(word: string): string {
  const start = CONTRACTIONS[plainName(word)] ?? plainName(word);
  const among = (names: readonly string[]): number[] => [
    ...new Set(names.flatMap((name, at) => (name.startsWith(start) ? [1 + (at % 12)] : []))),
  ];
  if (start.length < 3) return "";
  const english = among(ENGLISH);
  const months = english.length > 0 ? english : among((foreign ??= LOCALES.flatMap(formsIn).map(plainName)));
  return months.length === 1 ? String(months[0]) : "";
}

/** Thai abbreviations have points, and differ only in marks that `plainName` drops, so they are matched as written. */
export function withThaiMonthInEnglish(text: string): string {
  thai ??= [...monthsIn("th", { month: "long" }), ...monthsIn("th", { month: "short" })];
  const at = thai.findIndex((name) => text.includes(name));
  return at < 0 ? text : text.replace(thai[at]!, ` ${ENGLISH[at % 12]!} `);
}

/** Slavic languages and Finnish inflect a month's name beside a day. */
function formsIn(locale: string): string[] {
  return [...monthsIn(locale, { month: "long" }), ...monthsIn(locale, { month: "long", day: "numeric" })];
}

function monthsIn(locale: string, options: Intl.DateTimeFormatOptions): string[] {
  const format = new Intl.DateTimeFormat(locale, { ...options, timeZone: "UTC" });
  return ENGLISH.map(
    (_, month) => format.formatToParts(Date.UTC(2000, month)).find(({ type }) => type === "month")!.value,
  );
}
