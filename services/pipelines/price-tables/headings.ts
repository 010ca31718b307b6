// These are vendors' names for the columns of a price table, the likeliest first.

import { Headings } from "../../io/tables/headers/headings.js";
import type { DecimalMark } from "../../io/tables/numbers.js";
import { LANGUAGES, type Language, type PriceRole } from "./languages.js";

const listed = (names = ""): string[] => names.split(", ").filter(Boolean);
const translated = (role: PriceRole): string[] =>
  Object.values(LANGUAGES).flatMap((language) => listed(language[role]));
const price = (name: PriceRole, others: string): string[] => [
  ...listed(`${name} price, price ${name}, px ${name}, ${others}`),
  ...translated(name),
  name[0]!,
];

export const OPEN = price("open", "opening price, opn pric, first");
export const HIGH = price("high", "highest price, hgh pric, max, maximum");
export const LOW = price("low", "lowest price, lw pric, min, minimum");
export const CLOSE = price("close", "closing price, cls pric, close/last");
export const LAST = [...listed("last, last price, px last, ltp, last traded price, price"), ...translated("last")];
export const VOLUME = [
  ...listed("vol, total traded quantity, ttl trd qnty, tottrdqty, ttl tradg vol, shares traded"),
  ...translated("volume"),
  "v",
];
export const SYMBOL = [
  ...listed("ticker, tckr symb, trading symbol, sym, instrument, pair, ts code, code, stock, secid, sym root"),
  "security",
  ...translated("symbol"),
  "name",
];

/** Returns the decimal mark that goes with the language of these headings, unless they are English or unknown. */
export function usualMarkOf(headings: readonly string[]): DecimalMark | undefined {
  const known = new Headings(headings);
  const isUsed = ({ open, high, low, close, last }: Language): boolean =>
    known.find([open, high, low, close, last].flatMap((names) => listed(names))).length > 0;
  return Object.values(LANGUAGES).find(isUsed)?.decimalMark;
}
