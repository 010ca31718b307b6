import { z } from "zod";
import { nameField } from "../../core/contract/event-fields.js";
import type { LearningSettings } from "../../core/contract/pipeline.js";
import { listSetting, numberSetting, timeZoneSettings, zoneLearningSettings } from "../../core/contract/settings.js";
import { watchLimitSetting } from "../../core/contract/watch-list.js";
import { columnsSetting } from "../../io/tables/settings.js";
import { count } from "../../core/text/number-format.js";
import type { Candle } from "./bars/candle.js";
import { DEFAULT_WINDOW_BARS, MIN_WINDOW_BARS } from "./features/market-features.js";
import { ALWAYS_OPEN, closedFromWallMs, TradingHours } from "./hours/trading-hours.js";
import { DEFAULT_MODEL, MODEL_KINDS } from "./models/kinds.js";
import { INDICATOR_COLUMNS } from "./indicators/columns.js";
import { paramSetting } from "./strategies/params.js";
import { priceTableSettings } from "../price-tables/settings.js";

export const TARGETS = ["next-high", "return"] as const;

export const ALPACA_FEEDS = ["iex", "sip", "delayed_sip", "test"] as const;

const probability = numberSetting(z.number().min(0).max(1));

const tradingHours = z
  .string()
  .refine(
    (text) => text === ALWAYS_OPEN || TradingHours.parse(text),
    `must be ${ALWAYS_OPEN}, or hours such as "Mon-Fri 09:30-16:00 America/New_York"`,
  );
const closedDay = z
  .string()
  .refine(
    (text) => !Number.isNaN(closedFromWallMs(text)),
    'must be a day such as 2026-12-25, or an early close such as "2026-12-24 13:00"',
  );

export const BAR_FIELDS = ["open", "high", "low", "close", "volume"] as const;
const includedName = z.enum(["all", "account", ...BAR_FIELDS, ...INDICATOR_COLUMNS]);

export const marketSettingsSchema = z
  .strictObject({
    model: z.enum(MODEL_KINDS).default(DEFAULT_MODEL),
    target: z.enum(TARGETS).default("next-high"),
    horizon: numberSetting(z.int().min(1).max(1000)).default(1),
    windowBars: numberSetting(z.int().min(MIN_WINDOW_BARS).max(1000)).default(DEFAULT_WINDOW_BARS),
    maxGapMinutes: numberSetting(z.number().positive()).default(30),
    jumpPercent: numberSetting(z.number().positive()).default(20),
    barSeconds: numberSetting(
      z
        .int()
        .min(1)
        .refine((seconds) => 86_400 % seconds === 0, "must divide a day evenly"),
    )
      .default(60)
      .describe("The length of the bars that trades build."),
    ...timeZoneSettings,
    buyThreshold: probability.default(0.6),
    sellThreshold: probability.default(0.4),
    costBps: numberSetting(z.number().min(0)).default(2),
    forecastBars: numberSetting(z.int().min(0).max(1000))
      .default(0)
      .describe("Adds the expected move over this many bars, with an 80% interval. 0 adds none."),
    include: listSetting(includedName)
      .default([])
      .describe(
        "The bar fields and indicators to put in each signal, or all. account adds a strategy's fills and equity.",
      ),
    watchSymbols: listSetting(nameField).default([]).describe("The symbols that get metrics of their own."),
    watchLimit: watchLimitSetting(25),
    hours: tradingHours.optional().describe("When bars are expected, for alerts alone. The default is to learn it."),
    symbolHours: z.record(z.string(), tradingHours).default({}).describe("The hours of single symbols or baskets."),
    closedDays: listSetting(closedDay).default([]).describe("Holidays and early closes, for alerts alone."),
    symbol: nameField.optional(),
  })
  .refine(({ sellThreshold, buyThreshold }) => sellThreshold <= buyThreshold, {
    path: ["sellThreshold"],
    error: "must not be above buyThreshold",
  })
  .refine(({ target, horizon }) => target === "return" || horizon === 1, {
    path: ["horizon"],
    error: "must be 1 unless the target is return",
  });

/** The command line's settings add those for files and live feeds, and allow a model file. */
export const marketCommandSettingsSchema = z.strictObject({
  ...marketSettingsSchema.shape,
  ...priceTableSettings,
  strategy: z.string().min(1).optional().describe("A module that exports a strategy, or edge, or none."),
  param: paramSetting.describe("The strategy's parameters, such as fast=5."),
  basket: nameField.optional().describe("Puts the symbols of tables and feeds under this one key."),
  news: z.string().optional().describe("A table of headlines to merge with the bars."),
  newsColumns: columnsSetting,
  newsTimezone: timeZoneSettings.timezone
    .unwrap()
    .optional()
    .describe("For its times, where they differ from the bars'."),
  newsModel: z.string().optional().describe("A file from train news, for headlines that have no sentiment."),
  fundamentals: z.string().optional().describe("A table of published numbers to merge with the bars."),
  fundamentalsColumns: columnsSetting,
  warmUpBars: numberSetting(z.int().min(0).max(999))
    .default(500)
    .describe("How much history a live feed fetches for a new symbol."),
  plantedEdge: numberSetting(z.number().min(-0.5).max(0.08))
    .default(0)
    .describe("Makes the simulator's moves foreseeable. Below 0 they tend to turn back, and above 0 to carry on."),
  staleSeconds: numberSetting(z.number().positive())
    .optional()
    .describe("How long after its end a live feed's bar still counts as current. A later one gives hold."),
  alpacaFeed: z.enum(ALPACA_FEEDS).default("iex"),
  restUrl: z
    .url({ protocol: /^https?$/ })
    .optional()
    .describe("In place of the provider's own."),
  streamUrl: z
    .url({ protocol: /^wss?$/ })
    .optional()
    .describe("In place of the provider's own."),
  model: z
    .string()
    .default(DEFAULT_MODEL)
    .describe(`${MODEL_KINDS.join(", ")}, or a model file.`),
});

export type MarketCommandSettings = z.output<typeof marketCommandSettingsSchema>;
export type MarketOptions = z.input<typeof marketSettingsSchema>;
export type MarketSettings = z.output<typeof marketSettingsSchema>;

export function learningSettingsOf(settings: MarketSettings): LearningSettings {
  const { model, target, horizon, windowBars, maxGapMinutes, jumpPercent, barSeconds, forecastBars } = settings;
  return {
    model,
    target,
    horizon,
    windowBars,
    maxGapMinutes,
    jumpPercent,
    barSeconds,
    ...(forecastBars > 0 && { forecastBars }),
    ...zoneLearningSettings(settings),
  };
}

/** The settings that must match those that a trained model was trained with. */
export function modelSettingsOf({ target, horizon, windowBars }: MarketSettings): Record<string, string | number> {
  return { target, horizon, windowBars };
}

export function questionOf({ target, horizon }: MarketSettings): string {
  return target === "next-high" ? "the next high is higher" : `the close is higher in ${count(horizon, "bar")}`;
}

export function targetPriceOf(bar: Candle, target: MarketSettings["target"]): number {
  return target === "next-high" ? bar.high : bar.close;
}
