import type { Table } from "../../../io/tables/table.js";
import { mostly } from "../../../io/tables/times/majority.js";
import type { PricedRow } from "./priced-rows.js";

const VENDOR_SCALE = 10_000;

/**
 * LOBSTER and Lean, whose rows have no day, write prices as whole ten-thousandths. Prices in won or rupiah look the
 * same, so they are left as they are.
 */
export function warnOfScaledPrices({ findings }: Table, rows: readonly PricedRow[]): void {
  if (!mostly(rows, ({ price }) => price >= VENDOR_SCALE && Number.isInteger(price), 0.9)) return;
  const { price } = rows[0]!;
  findings.warnings.add(
    `Prices such as ${price} are read as written. LOBSTER and Lean write prices times 10,000, so theirs would mean ${price / VENDOR_SCALE}.`,
  );
}
