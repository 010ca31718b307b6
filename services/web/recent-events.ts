import { Admission } from "../runtime/admission.js";
import { RECALLED_RECORDS } from "../runtime/limits.js";
import type { Gateway } from "../runtime/service.js";
import type { Outlet } from "./outlet.js";

/** The newest events of these keys, with the resets, as JSON Lines. A restarted feed goes on from them. */
export async function writeRecentEvents(gateway: Gateway, keys: readonly string[], outlet: Outlet): Promise<void> {
  const [admission, allBounds] = [new Admission(gateway.pipeline), await gateway.boundsOf("events")];
  const wanted = new Set(keys);
  outlet.start("application/x-ndjson");
  for (const partition of new Set(keys.map((key) => gateway.partitionOf(key)))) {
    const { startOffset, endOffset } = allBounds[partition]!;
    if (startOffset === endOffset) continue;
    const batches = gateway.read("events", partition, Math.max(startOffset, endOffset - RECALLED_RECORDS));
    for await (const { records, nextOffset } of batches) {
      const theirs = records.filter((record) => {
        const verdict = admission.judge(record, Infinity);
        return verdict.kind === "control"
          ? verdict.event.type === "reset"
          : verdict.kind === "event" && wanted.has(verdict.key);
      });
      await outlet.write(theirs.map(({ value }) => `${String(value).replace(/[\r\n]/g, " ")}\n`).join(""));
      if (nextOffset >= endOffset || !outlet.isOpen) break;
    }
  }
}
