import { cellsOf } from "../../../io/tables/open-table.js";
import type { Row } from "../../../io/tables/row.js";
import { headingOf } from "../../../io/tables/table.js";
import type { PriceTable } from "../../price-tables/open-price-table.js";

/**
 * The consolidated tape's corrections, which TAQ and Polygon keep. 7 and 8 mark a trade that was later found wrong or
 * cancelled, 10 and 11 are the notices of that, and 12 holds what a corrected trade first said.
 */
const VOID_CORRECTION = /^(0?(7|8|10|11|12)(\.0)?|cancel(l?ed)?|busted)$/i;
/** 1 marks a trade that already has its corrected values. */
const STANDING_CORRECTION = /^(0?[01](\.0)?|false)$/i;
const YES = /^(1|true|t|yes|y|c|x|cancel(l?ed)?|busted)$/i;
/** Alpaca calls a trade "incorrect" when another has replaced it. */
const VOID_STATUS = /^(cancel(l?ed)?|canc|incorrect|bust(ed)?|deleted|void(ed)?)$/i;

/** Makes a test for trades that were taken back, if the table marks them. */
export function cancelledTradeTest(table: PriceTable["table"]): ((row: Row) => boolean) | undefined {
  const { correction, cancelled, "trade-status": status } = table.columns;
  if (correction) {
    const heading = headingOf(correction);
    table.findings.add(`trades with a ${heading} of 7, 8, 10, 11 or 12 left out, as cancelled or wrong`);
    const unknown = cellsOf(table, correction).find(
      (cell) => !VOID_CORRECTION.test(cell) && !STANDING_CORRECTION.test(cell),
    );
    const standing = table.sample
      .map((cells) => cells[correction.index])
      .find((cell) => cell === "" || STANDING_CORRECTION.test(cell ?? ""));
    if (unknown !== undefined)
      table.findings.warnings.add(
        `The correction "${unknown}" is not known, so those trades count. To leave them out, pass --where "${heading}=${standing ?? 0}".`,
      );
  }
  for (const column of [cancelled, status])
    if (column) table.findings.add(`trades that ${headingOf(column)} marks as cancelled left out`);
  const marks = [
    { column: correction, pattern: VOID_CORRECTION },
    { column: cancelled, pattern: YES },
    { column: status, pattern: VOID_STATUS },
  ].flatMap(({ column, pattern }) => (column ? [{ index: column.index, pattern }] : []));
  return marks.length > 0 ? (row) => marks.some(({ index, pattern }) => pattern.test(row.cell(index))) : undefined;
}
