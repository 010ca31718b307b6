import { identity, pipe } from "rxjs";
import type { Pipeline } from "../../core/contract/pipeline.js";
import { parseSettings } from "../../core/contract/settings.js";
import { listingSchema, type Listing } from "./events.js";
import { loadListingsModel, ONLINE_MODEL, type ListingsModel } from "./models/active-model.js";
import { chooseEstimate } from "./operators/choose-estimate.js";
import { estimateThenLearn } from "./operators/estimate-then-learn.js";
import { keepScore } from "./operators/keep-score.js";
import { numberListings } from "./operators/number-listings.js";
import { toSignal } from "./operators/to-signal.js";
import { listingsScorecard } from "./scorecard/listings-scorecard.js";
import { listingsSettingsSchema, type ListingsOptions, type ListingsSettings } from "./settings.js";
import { LISTING_SIGNAL_KINDS, subjectOf, type ListingSignal } from "./signal.js";
import { CatalogState } from "./state.js";
import { LISTINGS_VIEW } from "./view.js";

type ListingsPipeline = Pipeline<Listing, CatalogState, ListingSignal>;

function listingsToSignals(settings: ListingsSettings, startingModel: ListingsModel): ListingsPipeline["process"] {
  return pipe(
    numberListings(settings, startingModel),
    estimateThenLearn(), // the estimate is made before the price is learned
    chooseEstimate(), // a trained model's, if one is active
    keepScore(),
    toSignal(),
  );
}

/** Listings in; an estimate of each one's price out, from a model that each catalog learns for itself. */
export function listingsPipeline(options: ListingsOptions = {}): ListingsPipeline {
  return listingsPipelineWith(parseSettings("listings", listingsSettingsSchema, options));
}

export function listingsPipelineWith(
  settings: ListingsSettings,
  startingModel: ListingsModel = ONLINE_MODEL,
): ListingsPipeline {
  return {
    name: "listings",
    eventSchema: listingSchema,
    rejectionCodes: [],
    learningSettings: { model: startingModel.name, target: settings.target ?? "" },
    stateVersion: 1,

    keyOf: (event) => event.catalog,
    timeMsOf: (event) => event.time,
    subjectOf,
    createState: (keyInfo) => new CatalogState(keyInfo),

    process: listingsToSignals(settings, startingModel),

    loadModel: loadListingsModel,
    signalKinds: LISTING_SIGNAL_KINDS,
    scorecard: (states) => listingsScorecard(states, settings),
    view: LISTINGS_VIEW,
    inputGuide: {
      screen: identity,
      cures: { invalid: "A column may have been misread: see --target, --types and --decimal." },
      seriesNoun: "catalog",
      isPeriodic: () => false,
    },
  };
}
