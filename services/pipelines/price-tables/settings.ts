import { z } from "zod";
import { readingFlag, type SettingFlags } from "../../core/options/setting-flag.js";
import { TABLE_FLAGS, tableSettings } from "../../io/tables/settings.js";
import { CLOCK_OPTIONS } from "../../io/tables/times/clock-format.js";
import { SPREADSHEET_DAYS } from "../../io/tables/times/dates.js";

export const priceTableSettings = {
  ...tableSettings,
  day: z.coerce
    .string()
    .refine(
      (day) => day === SPREADSHEET_DAYS || z.iso.date().safeParse(day).success,
      "must be a day such as 2024-05-14",
    )
    .optional()
    .describe("The day of rows that have only a time of day."),
  clockFormat: z
    .preprocess((name: string) => (typeof name === "string" ? name.toLowerCase() : name), z.enum(CLOCK_OPTIONS))
    .optional()
    .describe("How times of day in digits alone are written."),
  where: z
    .record(z.string(), z.union([z.string(), z.number(), z.boolean()]))
    .default({})
    .describe("Reads only the rows that have these cells, such as interval=1m."),
};

export type PriceTableSettings = z.output<z.ZodObject<typeof priceTableSettings>> & { readonly symbol?: string };

export const PRICE_TABLE_FLAGS = {
  symbol: readingFlag("name", "the symbol, where a file names none (default: the file's name)"),
  ...TABLE_FLAGS,
  day: readingFlag("day", "the day of rows that have only a time of day (default: the one in the file's name)"),
  clockFormat: readingFlag("format", "hhmmss, seconds or the like, where the digits of a time of day do not show it"),
  where: { ...readingFlag("heading=cell", "read only the rows that have this cell; repeatable"), isRepeatable: true },
} satisfies SettingFlags;
