import { plainName } from "../../../../io/tables/headers/headings.js";
import { cellsOf } from "../../../../io/tables/open-table.js";
import { headingOf, type Column } from "../../../../io/tables/table.js";
import { type RailTable } from "../open-rail-table.js";
import type { Words } from "./words.js";

/** A time that is marked as missing or unknown is no more an outcome than a forecast is. */
export const UNMEASURED: Words = { forecast: ["unknown", "missing"] };
const NOT_YET_RUN: Words = { forecast: "scheduled planned timetabled geplant gepland planerad planlagt".split(" ") };
const OF_TIMES = /^(actual|real|observed|measured|forecast|prognose|predicted|estimated?)$/;
const OF_RELATIONSHIP = /^(added|unscheduled|duplicated)$/;

/** The words whose meaning in a column of status depends on what the column is about. Later ones beat earlier. */
export function statusWordsOf(table: RailTable, column: Column, isCertain: boolean): Words[] {
  const holds = (words: RegExp): boolean => cellsOf(table, column).some((cell) => words.test(plainName(cell)));
  // In GTFS and TIDES, "scheduled" is the opposite of "added", and does not mean that the train is still to come.
  const isRelationship = plainName(headingOf(column)).includes("relationship") || holds(OF_RELATIONSHIP);
  return [
    // A train has "passed" every stop behind it, and "pass" may be the result of some check.
    { actual: isCertain ? ["passed"] : ["passed", "pass"] },
    isRelationship ? {} : NOT_YET_RUN,
    isCertain || isRelationship || holds(OF_TIMES) ? UNMEASURED : {},
  ];
}
