import { SignalboxError } from "../../core/errors.js";
import { Admission } from "../../runtime/processing/admission.js";
import type { LiveFeed } from "../../core/contract/live-feed.js";
import type { RowRecord } from "../../core/contract/input-record.js";
import type { Pipeline } from "../../core/contract/pipeline.js";
import type { Options } from "../options/option-table.js";
import type { Destination } from "./destination.js";
import { feedContextOf } from "./feed-context.js";
import { watchFeed } from "./watch-feed.js";

/** Sends records, and returns how many of them were rejected instead. */
type Send = (records: readonly RowRecord[]) => Promise<number>;

/** Follows a provider from where the log ends, until a signal stops it. */
export async function feedLive(
  feed: LiveFeed,
  pipeline: Pipeline,
  destination: Destination,
  options: Options,
  send: Send,
): Promise<void> {
  const { monitor, close } = await watchFeed(pipeline.name, feed.name, options);
  try {
    const batches = feed.run(feedContextOf(options, monitor));
    await recall(feed, pipeline, destination).catch((error: unknown) => {
      if (!(error instanceof SignalboxError)) throw error;
      monitor.warn(`Cannot see where the log ends, so the feed starts as a new one. ${error.message}`);
    });
    let line = 0;
    for await (const events of batches) {
      monitor.nameSource(feed.name);
      const rejectedCount = await send(
        events.map((event) => ({ kind: "row", source: { file: feed.name, line: ++line }, event })),
      );
      monitor.sent(events.length - rejectedCount, rejectedCount);
    }
  } finally {
    close();
  }
}

async function recall(feed: LiveFeed, pipeline: Pipeline, destination: Destination): Promise<void> {
  const [admission, keys] = [new Admission(pipeline), new Set(feed.keys)];
  for await (const records of destination.latest?.(feed.keys) ?? []) {
    for (const record of records) {
      const result = admission.check(record, Infinity);
      if (result.kind === "event" && keys.has(result.key)) feed.recall(result.event);
      if (result.kind === "control" && result.event.type === "reset") feed.forget(result.event.key);
    }
  }
}
