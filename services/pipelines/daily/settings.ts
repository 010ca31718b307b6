import { z } from "zod";
import { nameField } from "../../core/contract/event-fields.js";
import { timeZoneSettings } from "../../core/contract/settings.js";
import { priceTableSettings } from "../price-tables/settings.js";

/** These settings are all for reading tables. The pipeline itself has none. */
export const dailySettingsSchema = z.strictObject({
  ...priceTableSettings,
  symbol: nameField.optional().describe("The ticker, where a file names none."),
  timezone: timeZoneSettings.timezone.describe("In which an epoch falls on its day."),
});

export type DailySettings = z.output<typeof dailySettingsSchema>;
