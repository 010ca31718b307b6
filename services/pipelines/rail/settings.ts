import { z } from "zod";
import { nameField } from "../../core/contract/event-fields.js";
import type { LearningSettings } from "../../core/contract/pipeline.js";
import { listSetting, numberSetting, timeZoneSettings, zoneLearningSettings } from "../../core/contract/settings.js";
import { watchLimitSetting } from "../../core/contract/watch-list.js";
import { columnsSetting, tableSettings } from "../../io/tables/settings.js";
import { FEATURE_SETS } from "./features/feature-sets.js";
import { DEFAULT_MODEL, MODEL_KINDS } from "./models/kinds.js";
import { wordsSetting } from "./tables/rows/words.js";

const sharedSettings = {
  model: z.enum(MODEL_KINDS).default(DEFAULT_MODEL),
  features: z.enum(FEATURE_SETS).default("all"),
  callsAhead: numberSetting(z.int().min(1).max(100)).default(10),
  refreshSeconds: numberSetting(z.int().min(0).max(3600))
    .default(0)
    .describe("How often forecasts are refreshed between reports. 0 is never."),
  lateSeconds: numberSetting(z.number().positive()).default(120),
  weatherMaxAgeMinutes: numberSetting(z.number().positive()).default(180),
  abandonHours: numberSetting(z.number().min(1).max(1000)).default(6),
  include: listSetting(z.enum(["all", "destination", "station", "estimates"]))
    .default([])
    .describe("What to add to each signal: destination, station, estimates, or all."),
  ...timeZoneSettings,
  watchLimit: watchLimitSetting(200),
  watchLines: listSetting(nameField).default([]).describe("The lines that get metrics of their own."),
  watchStops: listSetting(nameField).default([]).describe("The stops that get metrics of their own."),
};

export const railSettingsSchema = z.strictObject({
  ...sharedSettings,
  holidays: z.array(z.iso.date("must be a day such as 2026-12-25")).default([]),
  stations: z
    .array(z.object({ stop: z.string(), name: z.string().optional(), latitude: z.number(), longitude: z.number() }))
    .default([]),
});

/** The command line's settings name files where the library's take values. */
export const railCommandSettingsSchema = z.strictObject({
  ...sharedSettings,
  model: z
    .string()
    .default(DEFAULT_MODEL)
    .describe(`${MODEL_KINDS.join(", ")}, or a model file.`),
  holidays: z.string().optional().describe("A file of days, one a line."),
  stations: z.string().optional().describe("A table of stops with their coordinates, for include=station."),
  weather: z.string().optional().describe("A table of timed readings, to merge with the calls."),
  network: nameField.optional(),
  ...tableSettings,
  words: wordsSetting.describe("What a table's own words mean, each as MEANING=WORD."),
  weatherColumns: columnsSetting.describe("As columns, for the weather table."),
  gtfs: z.string().optional().describe("The static GTFS that goes with GTFS-Realtime."),
  pollSeconds: numberSetting(z.number().positive())
    .default(30)
    .describe("How often a GTFS-Realtime or SIRI address is asked."),
});

/** Refreshes have options of their own, because they widen the type of the pipeline's signals. */
export type RailOptions = Omit<z.input<typeof railSettingsSchema>, keyof RefreshOptions>;
export type RefreshOptions = Required<Pick<z.input<typeof railSettingsSchema>, "refreshSeconds">>;
export type RailSettings = z.output<typeof railSettingsSchema>;
export type RailCommandSettings = z.output<typeof railCommandSettingsSchema>;

export function learningSettingsOf(settings: RailSettings): LearningSettings {
  const { model, features, callsAhead, lateSeconds, weatherMaxAgeMinutes, abandonHours } = settings;
  const holidays = Object.fromEntries(settings.holidays.map((day) => [`holidays.${day}`, true]));
  return {
    model,
    features,
    callsAhead,
    lateSeconds,
    weatherMaxAgeMinutes,
    abandonHours,
    ...(settings.refreshSeconds > 0 && { refreshSeconds: settings.refreshSeconds }),
    ...holidays,
    ...zoneLearningSettings(settings),
  };
}

/** The settings that must match those that a trained model was trained with. */
export function modelSettingsOf({ features, callsAhead }: RailSettings): Record<string, string | number> {
  return { features, callsAhead };
}
