import { Histogram, Registry } from "prom-client";
import { expect, test } from "vitest";
import { BulkHistogram } from "./bulk-histogram.js";

test("it is scraped just as prom-client's histogram is", async () => {
  const [ours, theirs, buckets, values] = [new Registry(), new Registry(), [0.1, 1, 5], [0, 0.1, 0.11, 1, 7, 0.5]];
  new BulkHistogram("wait_seconds", "Waits.", buckets, ["market", "rail"], ours).observe(
    "rail",
    [NaN, ...values],
    Number,
  );
  const stock = new Histogram({
    name: "wait_seconds",
    help: "Waits.",
    labelNames: ["pipeline"],
    buckets,
    registers: [theirs],
  });
  stock.zero({ pipeline: "market" });
  for (const value of values) stock.observe({ pipeline: "rail" }, value);
  expect(await ours.metrics()).toBe(await theirs.metrics());
});
