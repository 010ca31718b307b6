import { nestSettings, parseSettings } from "../../core/contract/settings.js";
import { definePipeline } from "../../define/define-pipeline.js";
import { startingModel } from "../../evaluation/starting-model.js";
import { RAIL_DATABASE } from "./database.js";
import { railEventSchema } from "./events.js";
import { RAIL_FLAGS } from "./flags.js";
import { MODEL_KINDS } from "./models/kinds.js";
import {
  railCommandSettingsSchema,
  railSettingsSchema,
  type RailCommandSettings,
  type RailSettings,
} from "./settings.js";
import { railSignalSchema } from "./signal.js";
import { simulateTrains } from "./simulator.js";
import { RAIL_TABLE } from "./view.js";

export const rail = definePipeline({
  name: "rail",
  description: "Train events in; delays and forecasts out. The key is the network.",
  eventSchema: railEventSchema,
  signalSchema: railSignalSchema,
  settingsSchema: railCommandSettingsSchema,
  flags: RAIL_FLAGS,
  signalTable: RAIL_TABLE,
  database: RAIL_DATABASE,

  async prepare(given) {
    const { trainedRailModel } = await import("./models/active-model.js");
    const starting = await startingModel("rail", MODEL_KINDS, given);
    const command = parseSettings("rail", railCommandSettingsSchema, starting.settings);
    const settings = await pipelineSettingsOf(command);
    return { command, settings, model: starting.file && (await trainedRailModel(starting.file, settings)) };
  },
  pipeline: async ({ settings, model }) =>
    (await import("./pipeline.js")).railPipelineWith(settings, { startingModel: model }),
  withLearningSettings({ command, settings, model }, learningSettings) {
    const { model: modelName, holidays = {}, ...others } = nestSettings(learningSettings);
    const kind = MODEL_KINDS.find((each) => each === modelName);
    const changed = {
      ...settings,
      timezones: {},
      refreshSeconds: 0,
      ...others,
      model: kind ?? settings.model,
      holidays: Object.keys(holidays!),
    };
    return { command, settings: parseSettings("rail", railSettingsSchema, changed), model: kind ? undefined : model };
  },

  tables: {
    async *read(files, { command }, reading) {
      yield* (await import("./tables/rail-tables.js")).readRailTables(files, command, reading);
    },
    sideTablesOf: ({ command }) => [command.weather, command.gtfs],
  },
  openFeed: async (sources, { command }) =>
    sources.some((source) => /^https?:\/\//i.test(source))
      ? (await import("./feeds/open-live-feed.js")).openLiveFeed(sources, command)
      : undefined,
  simulate: (simulation, { command }) => simulateTrains(simulation, command.network),
  demo: { settings: { refreshSeconds: 60, include: "all" } },
  training: {
    onlineKinds: MODEL_KINDS,
    async trainer(given, options) {
      const { railTrainer } = await import("./training/rail-trainer.js");
      return railTrainer(await pipelineSettingsOf(parseSettings("rail", railCommandSettingsSchema, given)), options);
    },
  },
});

async function pipelineSettingsOf(command: RailCommandSettings): Promise<RailSettings> {
  const { holidays: file, dateOrder, encoding } = command;
  const holidays =
    file === undefined ? [] : await (await import("./tables/holidays.js")).readHolidays(file, dateOrder, encoding);
  const stations =
    command.stations === undefined
      ? []
      : await (await import("../../evaluation/stations.js")).readStations(command.stations, { encoding });
  return railSettingsSchema.strip().parse({ ...command, holidays, stations });
}
