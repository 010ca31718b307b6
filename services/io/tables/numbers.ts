import type { Table } from "./table.js";

const DIGITS_AND_POINT = /^\d+\.?\d*$/;
const PLAIN_NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
// A space or an apostrophe before exactly three digits can only be a thousands separator.
const THOUSANDS_SEPARATOR = /(?<=\d)[ '’](?=\d{3}(?!\d))/g;

export const NO_VALUE = /^(|#?n\/?a|<na>|nan|null|none|[-–—]+)$/i;
// Matches '123 and ="123", which tell a spreadsheet to keep a cell as text.
const AS_TEXT = /^'(.*)|^="(.*)"$/;
export const CURRENCY_NAME = String.raw`[A-Z]{0,2}\p{Sc}|Rs\.?|kr\.?|zł|Kč|USD|EUR|GB[PX]|JPY|INR|CHF|CNY|HKD|CAD|AUD|SEK|NOK|DKK|PLN|BRL|RUB`;
const CURRENCY = new RegExp(String.raw`^([-+(]?)(?:${CURRENCY_NAME})\s*|\s*(?:${CURRENCY_NAME})$`, "u");
const MAGNITUDES = new Map(
  Object.entries({
    e3: "k к тыс tsd tys 千 천",
    e4: "万 萬 만",
    e6: "m м mn mio mln млн",
    e8: "亿 億 억",
    e9: "b bn md mrd mld млрд",
    e12: "t 兆 조",
  }).flatMap(([exponent, words]) => words.split(" ").map((word) => [word, exponent] as const)),
);

/** The number formats, keyed by decimal mark. A number such as 1,234 fits both, and so proves neither. */
export const NUMBER_FORMATS = {
  ".": { grouping: ",", pattern: /^[+-]?(\d*|[1-9]\d{0,2}(,\d{2,3})*,\d{3})(\.\d*)?(e[+-]?\d+)?$/i },
  ",": { grouping: ".", pattern: /^[+-]?(\d*|[1-9]\d{0,2}(\.\d{3})+)(,\d*)?(e[+-]?\d+)?$/i },
} as const;

export type DecimalMark = keyof typeof NUMBER_FORMATS;

/** Strips currency, spacing and units from a cell. A magnitude becomes an exponent, so that 49.39M is exact. */
export function normalise(cell: string, hasUnits = false): string {
  if (/^[\d.,]*$/.test(cell)) return cell;
  const bare = cell
    .normalize("NFKC")
    .replace(AS_TEXT, "$1$2")
    .replace(CURRENCY, "$1")
    .trim()
    .replace(/^\((.*)\)$/, "-$1");
  const number = bare.replace(THOUSANDS_SEPARATOR, "").replace(/[−–]/, "-");
  if (hasUnits) return number.replace(/(?<=\d)\s*(?!e[+-]?\d)[%°\p{L}]\D*\d?$/iu, "");
  return number.replace(/(?<=\d)\s*(\p{L}+)\.?$/u, (all, word: string) => MAGNITUDES.get(word.toLowerCase()) ?? all);
}

/** Parses a normalised cell whose decimal mark is `mark`. Returns NaN if it is not written so. */
export function parseNumber(digits: string, mark: DecimalMark): number {
  if (mark === "." && DIGITS_AND_POINT.test(digits)) return Number(digits);
  const { grouping, pattern } = NUMBER_FORMATS[mark];
  const plain = digits.replaceAll(grouping, "").replace(mark, ".");
  return pattern.test(digits) && PLAIN_NUMBER.test(plain) ? Number(plain) : NaN;
}

/**
 * Parses digits with points and commas, trying `mark` as the decimal mark first and then the other. Returns NaN if
 * neither fits.
 */
export function parseGroupedNumber(digits: string, mark: DecimalMark): number {
  const value = parseNumber(digits, mark);
  return Number.isNaN(value) ? parseNumber(digits, NUMBER_FORMATS[mark].grouping) : value;
}

/**
 * Parses a cell before its column's number format is known, in order to guess what the column is. Returns NaN for text.
 */
export function roughNumber(cell: string, mark: DecimalMark = "."): number {
  return parseGroupedNumber(normalise(cell), mark);
}

export function isNumber(cell: string, hasUnits = false): boolean {
  const normalised = normalise(cell, hasUnits);
  return /\d/.test(normalised) && Object.values(NUMBER_FORMATS).some(({ pattern }) => pattern.test(normalised));
}

/** Whether most of a column's cells that have a value are numbers. */
export function holdsNumbers(sample: Table["sample"], index: number, hasUnits = false): boolean {
  const cells = sample.map((row) => row[index] ?? "").filter((cell) => !NO_VALUE.test(cell));
  return 2 * cells.filter((cell) => isNumber(cell, hasUnits)).length >= cells.length;
}
