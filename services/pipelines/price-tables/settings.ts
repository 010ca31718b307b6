import { z } from "zod";
import { readingFlag, type SettingFlags } from "../../core/options/setting-flag.js";
import { TABLE_FLAGS, tableSettings } from "../../io/tables/settings.js";

export const priceTableSettings = {
  ...tableSettings,
  where: z
    .record(z.string(), z.union([z.string(), z.number(), z.boolean()]))
    .default({})
    .describe("Reads only the rows that have these cells, such as interval=1m."),
};

export type PriceTableSettings = z.output<z.ZodObject<typeof priceTableSettings>> & { readonly symbol?: string };

export const PRICE_TABLE_FLAGS = {
  symbol: readingFlag("name", "the symbol, where a file names none (default: the file's name)"),
  ...TABLE_FLAGS,
  where: { ...readingFlag("heading=cell", "read only the rows that have this cell; repeatable"), isRepeatable: true },
} satisfies SettingFlags;
