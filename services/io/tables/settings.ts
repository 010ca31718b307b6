import { z } from "zod";
import { DATE_ORDERS } from "./times/dates.js";
import { readingFlag, type SettingFlags } from "../../core/options/setting-flag.js";

/** Flags and the environment give the list as text with commas, in which an empty name leaves a column out. */
export const columnsSetting = z
  .preprocess(
    (value: string | string[]) =>
      typeof value === "string" ? value.split(",").map((name) => name.trim() || "-") : value,
    z.array(z.string()),
  )
  .default([]);

/** Settings for tables whose format cannot be detected. None of them affects learning. */
export const tableSettings = {
  columns: columnsSetting.describe("A name for each column, or NAME=HEADING for some."),
  dateOrder: z.enum(DATE_ORDERS).optional(),
  decimal: z.enum(["point", "comma"]).optional(),
  encoding: z.string().min(1).optional().describe("The code page of a table's text, such as gbk or windows-1251."),
};

export const TABLE_FLAGS = {
  columns: readingFlag("names", "what a table's columns are: time,open,high,… in order, or close=Last for some"),
  // A pipeline's own settings may name a table of dates.
  dateOrder: {
    value: "order",
    help: "dmy, mdy, ymd, roc or thai, where a table's dates do not show it",
    uses: ["reading", "pipeline"],
  },
  decimal: readingFlag("mark", "point or comma, where a table's numbers do not show it"),
  encoding: {
    value: "name",
    help: "a table's code page, such as gbk or windows-1251 (default: detected)",
    uses: ["reading", "pipeline"],
  },
} satisfies SettingFlags;
