import { nestSettings, parseSettings } from "../../core/contract/settings.js";
import { definePipeline } from "../../define/define-pipeline.js";
import { BACKTEST_OPTIONS } from "./backtest/options.js";
import { MARKET_DATABASE } from "./database.js";
import { DEMO_MINUTES, DEMO_SETTINGS, demoNotice } from "./demo.js";
import { marketEventSchema } from "./events.js";
import { MARKET_FLAGS } from "./flags.js";
import { MODEL_KINDS } from "./models/kinds.js";
import { pipelineSettingsOf, prepareMarket, sentimentsOf } from "./prepare.js";
import { marketCommandSettingsSchema, marketSettingsSchema } from "./settings.js";
import { marketSignalSchema } from "./signal.js";
import { simulateBars } from "./simulator.js";
import { MARKET_TABLE } from "./view.js";

export const market = definePipeline({
  name: "market",
  description: "Bars in; buy, sell or hold out. The key is the symbol, or its basket.",
  eventSchema: marketEventSchema,
  signalSchema: marketSignalSchema,
  settingsSchema: marketCommandSettingsSchema,
  flags: MARKET_FLAGS,
  signalTable: MARKET_TABLE,
  database: MARKET_DATABASE,

  prepare: prepareMarket,
  async pipeline({ settings, model, sentiments, strategy }) {
    const { marketPipelineWith } = await import("./pipeline.js");
    const pipeline = marketPipelineWith(settings, { startingModel: model, sentiments, strategy });
    return (await import("./tables/tables-only.js")).sparingIndicators(pipeline, settings, model);
  },
  withLearningSettings({ command, settings, model, sentiments, strategy }, learningSettings) {
    const { model: modelName, newsModel, ...others } = nestSettings(learningSettings);
    const kind = MODEL_KINDS.find((each) => each === modelName);
    const changed = { ...settings, timezones: {}, forecastBars: 0, ...others, model: kind ?? settings.model };
    return {
      command,
      strategy,
      settings: parseSettings("market", marketSettingsSchema, changed),
      model: kind ? undefined : model,
      sentiments: newsModel === sentiments?.name ? sentiments : undefined,
    };
  },

  tables: {
    async *read(files, { command }, reading) {
      yield* (await import("./tables/market-tables.js")).readMarketTables(files, command, reading);
    },
    sideTablesOf: ({ command }) => [command.news, command.fundamentals],
  },
  openFeed: async (sources, { command }) => (await import("./feeds/market-feed.js")).openMarketFeed(sources, command),
  simulate: (simulation, { command: { symbol, basket, plantedEdge } }) =>
    simulateBars(simulation, symbol === undefined ? undefined : [symbol], basket, plantedEdge),
  demo: {
    settings: DEMO_SETTINGS,
    minutes: DEMO_MINUTES,
    notice: ({ command, strategy }, { isSimulated }) =>
      demoNotice(isSimulated ? command.plantedEdge : 0, strategy?.strategy.name),
  },
  featureTable: async ({ command }) => (await import("./reports/indicator-csv.js")).indicatorTable(command),
  training: {
    onlineKinds: MODEL_KINDS,
    async trainer(given, options) {
      const { marketTrainer } = await import("./training/market-trainer.js");
      const command = parseSettings("market", marketCommandSettingsSchema, given);
      return marketTrainer(pipelineSettingsOf(command), await sentimentsOf(command), options);
    },
    sideModels: { news: async () => (await import("./news/news-training.js")).newsTraining },
  },
  commands: [
    {
      usage: "backtest <pipeline> <files...>",
      help: "judge a market --strategy on files, beside buy and hold; --param fast=5,10,20 sweeps walk-forward",
      options: BACKTEST_OPTIONS,
      run: async (context) => (await import("./backtest/command.js")).runBacktest(context),
    },
  ],
});
