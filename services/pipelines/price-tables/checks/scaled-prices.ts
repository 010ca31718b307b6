import { nearlyAll } from "../../../io/tables/majority.js";
import type { Table } from "../../../io/tables/table.js";
import type { TimeColumn } from "../../../io/tables/times/time-reader.js";
import type { PricedRow } from "./priced-rows.js";

/** The vendors that write prices as whole numbers, each known by its times. */
const VENDORS = [
  { writes: "LOBSTER and Lean write", scale: 1e4, isKnownBy: ({ isDayless }: TimeColumn) => isDayless === true },
  {
    writes: "Databento writes",
    scale: 1e9,
    isKnownBy: ({ heading }: TimeColumn) => /^ts.?(event|recv)$/i.test(heading),
  },
];

/** Prices in won or rupiah look like scaled ones, so they are left as they are. */
export function warnOfScaledPrices({ findings }: Table, time: TimeColumn, rows: readonly PricedRow[]): void {
  const vendor = VENDORS.find(({ isKnownBy }) => isKnownBy(time));
  if (!vendor || !nearlyAll(rows, ({ price }) => price >= vendor.scale && Number.isInteger(price))) return;
  const { price } = rows[0]!;
  findings.warnings.add(
    `Prices such as ${price} are read as written. ${vendor.writes} prices times ${vendor.scale.toLocaleString("en-US")}, so theirs would mean ${price / vendor.scale}.`,
  );
}
