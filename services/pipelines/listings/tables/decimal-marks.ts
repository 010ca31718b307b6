import { isAmbiguous, markShownBy } from "../../../io/tables/decimal-mark.js";
import type { DecimalMark } from "../../../io/tables/numbers.js";
import { quantityIn } from "./quantity.js";

/** Fewer numbers than this could all have three decimals by chance. */
const MIN_GROUPED_CELLS = 5;

/**
 * Finds the decimal mark of one column. Columns can differ, since a spreadsheet turns 1.75 into 1,75 and leaves "58.16
 * bhp" alone. Where a column does not show its mark, as with 72,000, a point or comma that always has three digits
 * after it groups thousands.
 */
export function decimalMarkOf(cells: readonly string[], given?: "point" | "comma"): DecimalMark {
  if (given) return given === "comma" ? "," : ".";
  const digits = cells.flatMap((cell) => quantityIn(cell)?.digits ?? []);
  const shown = markShownBy(digits);
  if (shown) return shown;
  const ambiguous = digits.filter(isAmbiguous);
  const pointCount = ambiguous.filter((each) => each.includes(".")).length;
  const isGrouped = pointCount >= MIN_GROUPED_CELLS || cells.some((cell) => /€|EUR|km$/.test(cell));
  return isGrouped && 2 * pointCount > ambiguous.length ? "," : ".";
}
