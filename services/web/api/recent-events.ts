import { Admission } from "../../runtime/processing/admission.js";
import { onOneLine } from "../../runtime/replay/event-log.js";
import { recordsWithin } from "../../runtime/host/batches.js";
import { FEED_LOOKBACK_RECORDS } from "../../runtime/processing/limits.js";
import type { Gateway } from "../../runtime/service.js";
import type { ResponseStream } from "./streams/response-stream.js";

/** Writes the newest events of these keys, and any resets, as JSON Lines. A restarted feed resumes from them. */
export async function writeRecentEvents(
  gateway: Gateway,
  keys: readonly string[],
  stream: ResponseStream,
): Promise<void> {
  const [admission, allBounds] = [new Admission(gateway.pipeline), await gateway.boundsOf("events")];
  const wanted = new Set(keys);
  stream.start("application/x-ndjson");
  for (const partition of new Set(keys.map((key) => gateway.partitionOf(key)))) {
    const { startOffset, endOffset } = allBounds[partition]!;
    const recent = { startOffset: Math.max(startOffset, endOffset - FEED_LOOKBACK_RECORDS), endOffset };
    for await (const records of recordsWithin(recent, (fromOffset) => gateway.read("events", partition, fromOffset))) {
      const matching = records.filter((record) => {
        const result = admission.check(record, Infinity);
        return result.kind === "control"
          ? result.event.type === "reset"
          : result.kind === "event" && wanted.has(result.key);
      });
      await stream.write(matching.map(({ value }) => `${onOneLine(String(value))}\n`).join(""));
      if (!stream.isOpen) break;
    }
  }
}
