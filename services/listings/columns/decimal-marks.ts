import { hasDecimal, POINT_OR_THOUSANDS, type DecimalMark } from "../../tables/numbers.js";
import { quantityIn } from "./quantity.js";

/**
 * Each column's own, since a spreadsheet turns 1.75 into 1,75 and leaves "58.16 bhp" alone. Where a column does not
 * show its mark, as with 72,000, a point or comma that always has three digits after it groups thousands.
 */
export function decimalMarkOf(cells: readonly string[], given?: "point" | "comma"): DecimalMark {
  const digits = cells.flatMap((cell) => quantityIn(cell)?.digits ?? []);
  const proven = ([",", "."] as const).find((mark) => hasDecimal(mark, digits));
  if (proven) return proven;
  if (given) return given === "comma" ? "," : ".";
  return digits.some((each) => POINT_OR_THOUSANDS.test(each)) && !digits.some((each) => each.includes(",")) ? "," : ".";
}
