import { expect, test } from "vitest";
import * as library from "./index.js";

// A name may be added here, and never taken away.
test("the library exports what it has promised", () => {
  expect(Object.keys(library).sort()).toMatchInlineSnapshot(`
    [
      "AdaptiveForest",
      "Adx",
      "Atr",
      "Beta",
      "BinaryScore",
      "BollingerBands",
      "Cci",
      "DelayedLabels",
      "Ema",
      "HilbertPeriod",
      "HilbertTrendline",
      "INDICATOR_COLUMNS",
      "IndicatorSet",
      "Kama",
      "LogisticRegression",
      "Macd",
      "Mfi",
      "Momentum",
      "Network",
      "ParabolicSar",
      "PriceOscillator",
      "RingBuffer",
      "Roc",
      "Rsi",
      "SignalboxError",
      "Sma",
      "Standardiser",
      "Stochastic",
      "StochasticRsi",
      "Trima",
      "UltimateOscillator",
      "WARM_UP_BARS",
      "WilliamsR",
      "admit",
      "dailyPipeline",
      "listingsPipeline",
      "loadState",
      "marketPipeline",
      "nameField",
      "railPipeline",
      "replay",
      "saveState",
      "slidingWindow",
      "timeField",
    ]
  `);
});
