import { plainName } from "../../../../io/tables/headers/headings.js";
import { cellsOf } from "../../../../io/tables/open-table.js";
import type { Column } from "../../../../io/tables/table.js";
import type { Movement } from "../../events.js";
import type { RailTable } from "../open-rail-table.js";
import { isYesOrNo } from "./yes-no.js";

const FORECAST = "(is)?(forecast(ed)?|estimated?|predicted|prediction|prognose|prognosis)(flag)?";
const headingFor = (movement: string): RegExp => new RegExp(`^(${movement}${FORECAST}|${FORECAST}${movement})$`);
const HEADINGS = {
  arrival: headingFor("(arrival|arr)?"),
  departure: headingFor("(departure|dep)?"),
};

/** Finds the columns that mark a movement as a forecast. Their cells decide, since such headings often hold times. */
export function forecastFlagsOf(table: RailTable, movement: Movement): Column[] {
  const flags = table.otherColumns.filter(
    (column) => HEADINGS[movement].test(plainName(column.heading)) && cellsOf(table, column).every(isYesOrNo),
  );
  for (const { index } of flags)
    table.findings.describeColumn(index, { role: "marks forecasts", spelling: "yes or no" });
  return flags;
}
