import { expect, test } from "vitest";
import { tablesOnlyFormOf } from "../../../core/contract/tables-only-form.js";
import { replay } from "../../../runtime/replay/replay.js";
import { market } from "../definition.js";
import { FEATURE_SETS } from "../features/feature-sets.js";
import { marketPipeline } from "../pipeline.js";
import { marketSettingsSchema } from "../settings.js";
import { simulateBars } from "../simulator.js";
import { sparingIndicators } from "./tables-only.js";

const START_MS = Date.UTC(2024, 0, 1);

test.each([{}, { model: "logistic", forecastBars: 5 }])(
  "two indicators give the signals of all 54: %o",
  async (given) => {
    const { pipeline } = await market.configure(given);
    const bars = [...simulateBars({ seed: 1, startMs: START_MS, endMs: START_MS + 1500 * 60_000 }, ["A", "B"], "pair")];
    const [full, spare] = [await replay(pipeline, bars), await replay(tablesOnlyFormOf(pipeline), bars)];
    expect(tablesOnlyFormOf(pipeline)).not.toBe(pipeline);
    expect(full.signals.at(-1).probability).toBeGreaterThan(0);
    expect(spare.signals).toEqual(full.signals);
    expect(spare.scorecard.text()).toBe(full.scorecard.text());
  },
);

test.each([{ strategy: "edge" }, { include: "RSI14" }])("every indicator is kept for %o", async (given) => {
  const { pipeline } = await market.configure(given);
  expect(tablesOnlyFormOf(pipeline)).toBe(pipeline);
});

test("every indicator is kept for a model that was trained on them", () => {
  const model = { name: "raw", trained: { features: FEATURE_SETS.raw } };
  const pipeline = sparingIndicators(marketPipeline(), marketSettingsSchema.parse({}), model);
  expect(tablesOnlyFormOf(pipeline)).toBe(pipeline);
});
