import { parseSettings } from "../../core/contract/settings.js";
import { definePipeline } from "../../define/define-pipeline.js";
import { startingModel } from "../../evaluation/starting-model.js";
import { LISTINGS_DATABASE } from "./database.js";
import { listingSchema } from "./events.js";
import { LISTINGS_FLAGS } from "./flags.js";
import { MODEL_KINDS } from "./models/kinds.js";
import { listingsCommandSettingsSchema } from "./settings.js";
import { listingSignalSchema } from "./signal.js";
import { simulateListings } from "./simulator.js";
import { LISTINGS_TABLE } from "./view.js";

export const listings = definePipeline({
  name: "listings",
  description: "Used-car listings in; a price estimate with its range out. The key is the catalog.",
  eventSchema: listingSchema,
  signalSchema: listingSignalSchema,
  settingsSchema: listingsCommandSettingsSchema,
  flags: LISTINGS_FLAGS,
  signalTable: LISTINGS_TABLE,
  database: LISTINGS_DATABASE,

  async prepare(given) {
    const { trainedListingsModel } = await import("./models/active-model.js");
    const starting = await startingModel("listings", MODEL_KINDS, given);
    const settings = parseSettings("listings", listingsCommandSettingsSchema, starting.settings);
    return { settings, model: starting.file && (await trainedListingsModel(starting.file)) };
  },
  pipeline: async ({ settings, model }) => (await import("./pipeline.js")).listingsPipelineWith(settings, model),
  withLearningSettings: ({ settings, model }, wanted) => ({
    settings: { ...settings, target: String(wanted.target) || undefined },
    model: wanted.model === model?.name ? model : undefined,
  }),

  tables: {
    async *read(files, { settings, model }, reading) {
      const known = model?.trained && { target: model.trained.target, kinds: model.trained.encoder.kinds };
      yield* (await import("./tables/listings-tables.js")).readListingsTables(files, settings, known, reading);
    },
  },
  simulate: (simulation, { settings }) => simulateListings(simulation, settings.catalog),
  training: {
    onlineKinds: MODEL_KINDS,
    async trainer(given, options) {
      const { ListingsTrainer } = await import("./training/listings-trainer.js");
      return new ListingsTrainer(parseSettings("listings", listingsCommandSettingsSchema, given), options);
    },
  },
});
