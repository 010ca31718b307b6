import { z } from "zod";
import { nameField } from "../stream/event-fields.js";
import { timeZoneSettings } from "../stream/settings.js";
import { tableSettings } from "../tables/settings.js";

/** All are for reading tables. The pipeline itself has none. */
export const dailySettingsSchema = z.strictObject({
  ...tableSettings,
  symbol: nameField.optional().describe("The ticker, where a file names none."),
  timezone: timeZoneSettings.timezone.describe("In which an epoch falls on its day."),
});

export type DailySettings = z.output<typeof dailySettingsSchema>;
