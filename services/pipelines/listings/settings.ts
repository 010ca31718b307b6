import { z } from "zod";
import { nameField } from "../../core/contract/event-fields.js";
import { listSetting } from "../../core/contract/settings.js";
import { watchLimitSetting } from "../../core/contract/watch-list.js";
import { tableSettings } from "../../io/tables/settings.js";
import { FIELD_KINDS, type FieldKind } from "./events.js";
import { DEFAULT_MODEL } from "./models/kinds.js";

export const listingsSettingsSchema = z.strictObject({
  target: z.string().min(1).optional().describe("The column or field that holds the price."),
  watchCatalogs: listSetting(nameField).default([]).describe("The catalogs that get metrics of their own."),
  watchLimit: watchLimitSetting(25),
});

const typing = z
  .string()
  .regex(
    new RegExp(`^.+=\\s*(${FIELD_KINDS.join("|")})$`),
    `must be HEADING=KIND, where KIND is ${FIELD_KINDS.join(", ")}`,
  )
  .transform((pair) => [pair.slice(0, pair.lastIndexOf("=")), pair.split("=").at(-1)!.trim() as FieldKind] as const);

/** The command line's settings add those for reading files, and allow a model file. */
export const listingsCommandSettingsSchema = z.strictObject({
  ...listingsSettingsSchema.shape,
  catalog: nameField.optional(),
  types: listSetting(typing).default([]).describe("Overrules what columns are taken to be."),
  columns: tableSettings.columns.describe("A name for each column, where a table has no header."),
  decimal: tableSettings.decimal,
  encoding: tableSettings.encoding,
  model: z.string().default(DEFAULT_MODEL).describe(`${DEFAULT_MODEL}, or a model file.`),
});

export type ListingsOptions = z.input<typeof listingsSettingsSchema>;
export type ListingsSettings = z.output<typeof listingsSettingsSchema>;
export type ListingsCommandSettings = z.output<typeof listingsCommandSettingsSchema>;
