import { statusOf, type PartitionStatus } from "../../runtime/cluster/partition-status.js";
import { Site } from "../../runtime/cluster/site.js";
import { topicsOf } from "../../runtime/kafka/topics.js";
import { textTable } from "../../tables/text-table.js";
import { siteSettings } from "../service/access.js";
import { configureAll } from "../configure.js";
import type { Invocation } from "../invocation.js";
import { pipelinesAt } from "../service/pipelines-at.js";
import { writeLines } from "../terminal.js";

export async function run({ args, options, sources }: Invocation): Promise<void> {
  const site = await Site.reach(siteSettings(options));
  const partitions: PartitionStatus[] = [];
  for (const { pipeline } of await configureAll(await pipelinesAt(site, args, options), sources)) {
    partitions.push(...(await statusOf(site, pipeline, topicsOf(pipeline.name, options))));
  }
  site.close();
  await writeLines(options.json ? partitions.map((each) => JSON.stringify(each)) : [tableOf(partitions)]);
}

function tableOf(partitions: readonly PartitionStatus[]): string {
  const rows = partitions.map(
    ({ topic, partition, startOffset, endOffset, committedOffset, lag, snapshot, snapshotOffset }) =>
      [
        topic,
        partition,
        startOffset,
        endOffset,
        committedOffset ?? "none",
        lag,
        snapshot === "present" ? snapshotOffset : snapshot,
      ].map(String),
  );
  return textTable([["topic", "partition", "start", "end", "committed", "lag", "snapshot"], ...rows]);
}
