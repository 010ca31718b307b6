import { CURRENCY_NAME, NO_VALUE, numberSpelled, type DecimalMark } from "../../tables/numbers.js";
import { parseIsoDay } from "../../time/iso.js";
import { DAY_MS } from "../../time/units.js";

const MAX_CHARACTERS = 60;
const DIGITS = String.raw`[-+]?(?:\d+(?:[.,]\d+|[ '’]\d{3}(?!\d))*|\.\d+)(?:e[-+]?\d{1,2}(?!\w))?`;
// A unit may end in a power or go on to a rate, as in "cm3", "l/100 km" and "Nm@ 2000rpm".
const UNIT = String.raw`(?:[\p{L}\p{Sc}%°"/(,.-][^\d\s@]*(?: [^\d\s@]+){0,2}?[23]?(?:(?<=/)100 ?\p{L}+.*|(?:@| at ).*)?)?`;
const QUANTITY = new RegExp(String.raw`^'?(${CURRENCY_NAME})?\s*(${DIGITS})\s*(${UNIT})$`, "iu");
const MAGNITUDES = new Map(
  Object.entries({
    k: 3,
    thousand: 3,
    lakh: 5,
    lakhs: 5,
    lac: 5,
    lacs: 5,
    million: 6,
    mn: 6,
    mio: 6,
    cr: 7,
    crore: 7,
    crores: 7,
  }),
);
/** Of anything but money these are litres and metres. */
const MONEY_MAGNITUDES = new Map([...MAGNITUDES, ["l", 5], ["m", 6]]);
const YEAR_MS = 365.2425 * DAY_MS;

/** A number among its units, as in "998 CC", "$12,500" and "8.61 Lakh". */
export interface Quantity {
  /** Still with their points and commas. */
  readonly digits: string;
  readonly powerOfTen: number;
  readonly unit: string;
}

export function quantityIn(cell: string, sense?: "money"): Quantity | undefined {
  if (cell.length > MAX_CHARACTERS) return undefined;
  const dayMs = parseIsoDay(cell.slice(0, 10));
  if (!Number.isNaN(dayMs))
    return { digits: (1970 + dayMs / YEAR_MS).toFixed(4), powerOfTen: 0, unit: "a day, as a year" };
  const [, currency, digits, rest = ""] = QUANTITY.exec(cell.normalize("NFKC")) ?? [];
  if (digits === undefined) return undefined;
  const [first = "", ...others] = rest
    .toLowerCase()
    .replace(/@.*| at .*|[.*]+$/g, "")
    .split(" ");
  const powerOfTen = ((currency ?? sense) ? MONEY_MAGNITUDES : MAGNITUDES).get(first);
  const unit = [currency, ...(powerOfTen ? others : [first, ...others])].filter(Boolean).join(" ");
  return { digits: digits.replace(/[ '’]/g, ""), powerOfTen: powerOfTen ?? 0, unit };
}

/** Undefined for a cell that holds none. */
export function numberIn(cell: string, mark: DecimalMark = ".", sense?: "money"): number | undefined {
  const quantity = quantityIn(cell, sense);
  const value = quantity ? numberSpelled(quantity.digits, mark) * 10 ** quantity.powerOfTen : NaN;
  if (!Number.isFinite(value)) return undefined;
  return quantity!.powerOfTen === 0 ? value : Number(value.toPrecision(14));
}

/** Also where a unit follows the word for nothing, as in "null bhp". */
export function isMissing(cell: string): boolean {
  return NO_VALUE.test(cell) || /^(null|nan|n\/a) \S+$|^\?$/i.test(cell);
}
