import { expect, test } from "vitest";
import { fitted } from "./stream-place.js";

const last = { partition: 1, offset: 6, digest: "d" };

test.for([
  ["holds it", "0-0", "9-9", undefined, { position: "5-7", last }],
  ["has gained a partition", "0-0-0", "9-9-9", undefined, { position: "5-7-0", last }],
  ["has dropped only what was forwarded", "5-7", "9-9", undefined, { position: "5-7" }],
  ["has dropped more", "8-0", "9-9", "trimmed", { position: "8-7", last }],
  ["is shorter", "0-0", "9-3", "made anew", { position: "0-0" }],
  ["has fewer partitions", "0", "20", "made anew", { position: "0" }],
])("a place in a log that %s", ([, beginning, end, loss, place]) => {
  expect(fitted({ position: "5-7", last }, beginning, end)).toEqual({ loss, place });
});
