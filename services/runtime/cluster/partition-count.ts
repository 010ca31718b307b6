import { SignalboxError } from "../../errors.js";
import { committedOf } from "../kafka/committed.js";
import type { Served, Site } from "./site.js";

/** Every partition's commits are asked, because a new partition has none of its own to object with. */
export async function assertSamePartitionCount({ client, group }: Site, served: Served): Promise<void> {
  for (const { history } of (await committedOf(client.kafka, group, served.topics.events)).values()) {
    const before = history?.settings.partitions;
    if (typeof before === "number" && before !== served.partitionCount)
      throw partitionCountChanged(served.topics.events, before, served.partitionCount);
  }
}

export function partitionCountChanged(topic: string, before: number, now: number | "more"): SignalboxError {
  return new SignalboxError(
    "partitions-changed",
    `${topic} had ${before} partitions and now has ${now}, so keys move away from their state. Choose: feed their ` +
      "history to a new topic of the size that you need; or stop every replica, and pass --cold-start to forget all state.",
  );
}
