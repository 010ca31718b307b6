import { NUMBER_FORMATS, parseNumber, type DecimalMark } from "./numbers.js";

const MARKS = [".", ","] as const;
/** Matches 1,234 and 1.234, which are numbers under either mark. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const PLAIN_FRACTION = /^\d+\.(\d\d?|\d{4,})$/;
/** Cells that prove a mark are believed, whatever their values, if there are this many and this share of them. */
const MIN_PROOFS = 3;
const MIN_PROOF_SHARE = 0.05;
/** Fewer proofs are believed only if they lie within this factor of the ambiguous cells, when those are read alike. */
const NEAR_FACTOR = 2;
/** A cell with two groups of thousands must be larger than they are, but a thousand times larger is a slip. */
const GROUPED_FACTOR = 200;

export function isAmbiguous(digits: string): boolean {
  return AMBIGUOUS.test(digits);
}

/** Says what an ambiguous cell such as 1,234 could be. */
export function bothReadings(digits: string): string {
  const [small, large] = MARKS.map((mark) => parseNumber(digits, mark)).sort((a, b) => Math.abs(a) - Math.abs(b));
  return `could hold thousands or decimals (${large!} or ${small!})`;
}

/** Finds the decimal mark that a column's normalised cells show. Returns undefined if they fit either. */
export function markShownBy(cells: readonly string[]): DecimalMark | undefined {
  if (!cells.some((cell) => cell.includes(".") || cell.includes(","))) return undefined;
  // Most files end here, which counts where thousands of them are opened.
  if (2 * cells.filter((cell) => PLAIN_FRACTION.test(cell)).length > cells.length) return ".";
  const ambiguous = cells.filter(isAmbiguous);
  const [points, commas] = MARKS.map((mark) => believedProofCount(mark, cells, ambiguous)) as [number, number];
  if (points + commas > 0) return commas > points ? "," : ".";
  return markShownByGrouping(cells, ambiguous);
}

/** Counts the cells that are numbers under `mark` alone, unless they are too few and too odd to decide for the rest. */
function believedProofCount(mark: DecimalMark, cells: readonly string[], ambiguous: readonly string[]): number {
  const { grouping, pattern } = NUMBER_FORMATS[mark];
  const proofs = cells.filter((cell) => pattern.test(cell) && !NUMBER_FORMATS[grouping].pattern.test(cell));
  const telling = ambiguous.length > 0 ? proofs.filter((cell) => /[1-9]/.test(cell)) : proofs;
  if (telling.length >= Math.min(ambiguous.length, Math.max(MIN_PROOFS, MIN_PROOF_SHARE * ambiguous.length)))
    return telling.length;

  const sizes = ambiguous.map((cell) => Math.abs(parseNumber(cell, mark)));
  const [least, most] = [Math.min(...sizes) / NEAR_FACTOR, Math.max(...sizes)];
  // Whoever writes 45,5 for a fraction does not pad the others to 52,000.
  const isPadded = 2 * ambiguous.filter((cell) => cell.includes(mark) && cell.endsWith("0")).length > ambiguous.length;
  return telling.filter((cell) => {
    const size = Math.abs(parseNumber(cell, mark));
    const limit = most * (cell.includes(grouping) ? GROUPED_FACTOR : NEAR_FACTOR);
    return size >= least && size <= limit && !(isPadded && /[.,]\d\d?$/.test(cell));
  }).length;
}

/** Beside 677 and 998, the mark in 1,326 groups thousands: as a decimal it would be far smaller and more exact. */
function markShownByGrouping(cells: readonly string[], ambiguous: readonly string[]): DecimalMark | undefined {
  const [separator, another] = MARKS.filter((mark) => ambiguous.some((cell) => cell.includes(mark)));
  if (!separator || another) return undefined;
  const wholes = cells.filter((cell) => /^[1-9]\d*$/.test(cell)).map(Number);
  const least = Math.min(...ambiguous.map((cell) => Math.abs(parseNumber(cell, separator))));
  const hundreds = wholes.filter((whole) => whole >= 100 && whole < 1000 && whole > 10 * least);
  const isGrouped = hundreds.length >= Math.min(2, ambiguous.length / 3) && wholes.every((whole) => whole < 1000);
  return isGrouped ? NUMBER_FORMATS[separator].grouping : undefined;
}
