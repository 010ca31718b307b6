import { setImmediate } from "node:timers/promises";
import type { InputRecord } from "../../stream/input-record.js";
import type { Outcome, Processor } from "../processor.js";

// A few milliseconds of work.
const SLICE_RECORDS = 250;

/** Processes a batch in slices, between which heartbeats, scrapes and the last batch's commit get their turn. */
export async function* inSlices(processor: Processor, records: readonly InputRecord[]): AsyncGenerator<Outcome> {
  for (let start = 0; start < records.length; start += SLICE_RECORDS) {
    if (start > 0) await setImmediate();
    yield await processor.process(records.slice(start, start + SLICE_RECORDS), Infinity, "with plots");
  }
}
