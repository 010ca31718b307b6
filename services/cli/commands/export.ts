import { Admission } from "../../runtime/admission.js";
import { exportLog } from "../../runtime/export-log.js";
import { reachKafka } from "../../runtime/kafka/client.js";
import { boundsOf, readRange } from "../../runtime/kafka/read-topic.js";
import { topicsOf } from "../../runtime/kafka/topics.js";
import { count } from "../../tables/text-table.js";
import { configure } from "../configure.js";
import { kafkaAccess } from "../access.js";
import type { Invocation } from "../invocation.js";
import { note, Progress, writeLines } from "../terminal.js";

export async function run({ args: [name], options, sources }: Invocation): Promise<void> {
  const { pipeline } = await configure(name!, sources);
  const topic = topicsOf(pipeline.name, options).events;
  const { kafka } = await reachKafka(kafkaAccess(options));
  const allBounds = await boundsOf(kafka, topic);
  if (allBounds.some(({ startOffset }) => startOffset > 0)) {
    note(`The oldest records of ${topic} are gone, so a replay of this log will not give the signals that ran live.`);
  }

  const partitions = allBounds.map((bounds, partition) => () => readRange(kafka, topic, partition, bounds));
  const progress = new Progress("Exported");
  for await (const lines of exportLog(partitions, new Admission(pipeline), options.maxKeys)) {
    await writeLines(lines);
    progress.advance(lines.length);
  }
  note(`Exported ${count(progress.count, "line")} from ${topic}.`);
}
