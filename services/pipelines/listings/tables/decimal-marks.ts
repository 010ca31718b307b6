import { isAmbiguous, markShownBy } from "../../../io/tables/decimal-mark.js";
import type { DecimalMark } from "../../../io/tables/numbers.js";
import type { Column, Table } from "../../../io/tables/table.js";
import { quantityIn } from "./quantity.js";

/** Fewer numbers than this could all have three decimals by chance. */
const MIN_GROUPED_CELLS = 5;

/**
 * Makes the finder of a column's decimal mark. Columns can differ, since a spreadsheet turns 1.75 into 1,75 and leaves "58.16
 * bhp" alone. Where a column does not show its mark, as with 72,000, a point or comma that always has three digits
 * after it groups thousands.
 */
export function decimalMarkFinder(sample: Table["sample"], given?: "point" | "comma"): (column: Column) => DecimalMark {
  if (given) return () => (given === "comma" ? "," : ".");
  const cellsAt = (index: number): string[] => sample.map((cells) => cells[index] ?? "");
  const digitsAt = (index: number): string[] => cellsAt(index).flatMap((cell) => quantityIn(cell)?.digits ?? []);
  const showsOnlyCommas = (): boolean => {
    const marks = sample[0]!.map((_, index) => markShownBy(digitsAt(index)));
    return marks.includes(",") && !marks.includes(".");
  };
  return ({ index }) => {
    const digits = digitsAt(index);
    const shown = markShownBy(digits);
    if (shown) return shown;
    const ambiguous = digits.filter(isAmbiguous);
    const pointCount = ambiguous.filter((each) => each.includes(".")).length;
    if (2 * pointCount <= ambiguous.length) return ".";
    const hasContinentalUnit = cellsAt(index).some((cell) => /€|EUR|km$/.test(cell));
    return pointCount >= MIN_GROUPED_CELLS || hasContinentalUnit || showsOnlyCommas() ? "," : ".";
  };
}
