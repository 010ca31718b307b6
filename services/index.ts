// The library. Whatever is exported here keeps working in every later release, so export with care.

export { SignalboxError } from "./errors.js";

export type {
  Fault,
  Input,
  KeyLife,
  Labels,
  LearningSettings,
  Measurement,
  Model,
  Pipeline,
  Plot,
  Scorecard,
  SignalKinds,
  View,
} from "./stream/pipeline.js";
export { nameField, timeField } from "./stream/event-fields.js";
export { admit } from "./stream/admit.js";
export { slidingWindow, type Window } from "./stream/sliding-window.js";
export { DelayedLabels } from "./stream/delayed-labels.js";

export type { Archive, Persistent } from "./state/archive.js";
export { loadState } from "./state/archive-reader.js";
export { saveState } from "./state/archive-writer.js";
export { RingBuffer } from "./state/ring-buffer.js";

export type { Rejection } from "./runtime/rejection.js";
export { replay, type ReplayOptions, type ReplayResult } from "./runtime/replay.js";

export type { Classifier } from "./learn/classifier.js";
export { AdaptiveForest } from "./learn/adaptive-forest.js";
export { LogisticRegression } from "./learn/logistic-regression.js";
export { Network } from "./learn/network.js";
export { Standardiser } from "./learn/standardiser.js";
export { BinaryScore } from "./learn/scores/binary-score.js";

export * from "./market/indicators/index.js";
export type { Candle } from "./market/candle.js";
export type { MarketOptions } from "./market/settings.js";
export type { MarketSignal } from "./market/signal.js";
export { marketPipeline } from "./market/pipeline.js";

export type { RailOptions } from "./rail/settings.js";
export type { RailSignal } from "./rail/signal.js";
export { railPipeline } from "./rail/pipeline.js";

export type { DailySignal } from "./daily/signal.js";
export { dailyPipeline } from "./daily/pipeline.js";

export type { ListingsOptions } from "./listings/settings.js";
export type { ListingSignal } from "./listings/signal.js";
export { listingsPipeline } from "./listings/pipeline.js";
