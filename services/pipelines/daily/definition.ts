import { definePipeline } from "../../define/define-pipeline.js";
import { DAILY_DATABASE } from "./database.js";
import { dailyEventSchema } from "./events.js";
import { DAILY_FLAGS } from "./flags.js";
import { REPORT_OPTIONS } from "./reports/command-options.js";
import { dailySettingsSchema } from "./settings.js";
import { dailySignalSchema } from "./signal.js";
import { simulateDays } from "./simulator.js";
import { DAILY_TABLE } from "./view.js";

export const daily = definePipeline({
  name: "daily",
  description: "Daily prices in, in any order; summaries of months out. The key is the ticker.",
  eventSchema: dailyEventSchema,
  signalSchema: dailySignalSchema,
  settingsSchema: dailySettingsSchema,
  flags: DAILY_FLAGS,
  signalTable: DAILY_TABLE,
  database: DAILY_DATABASE,

  pipeline: async () => (await import("./pipeline.js")).dailyPipeline(),

  tables: {
    async *read(files, settings, reading) {
      yield* (await import("./tables/daily-tables.js")).readDailyTables(files, settings, reading);
    },
  },
  simulate: (simulation, { symbol }) => simulateDays(simulation, symbol === undefined ? undefined : [symbol]),
  commands: [
    {
      usage: "report <kind> [files...]",
      help: "a daily report, from files or the signals at --brokers: tickers, sectors or pairs",
      options: REPORT_OPTIONS,
      readsSignals: true,
      run: async (context) => (await import("./reports/command.js")).runReport(context),
    },
  ],
});
