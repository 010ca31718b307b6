import { reachKafka } from "../../runtime/kafka/client.js";
import { boundsOf, follow, type Follower } from "../../runtime/kafka/read-topic.js";
import { topicsOf } from "../../runtime/kafka/topics.js";
import { kafkaAccess } from "../access.js";
import type { Invocation } from "../invocation.js";
import { pipelineNamed } from "../pipelines.js";
import { interruption, note, writeLines } from "../terminal.js";

export async function run({ args: [name], options }: Invocation): Promise<void> {
  const topics = topicsOf(pipelineNamed(name!).name, options);
  const topic = options.rejections ? topics.rejected : topics.signals;
  const { kafka } = await reachKafka(kafkaAccess(options));
  const partitions = await boundsOf(kafka, topic);
  note(`Following ${topic} from ${options.fromBeginning ? "its beginning" : "now"}.`);

  const follower: Follower = {
    signal: interruption(),
    onRecords: (records) => writeLines(records.flatMap(({ value }) => value?.toString() ?? [])),
    onOutage: ({ message }) => note(`Lost ${topic}, and will try again. ${message}`),
  };
  await Promise.all(
    partitions.map(({ startOffset, endOffset }, partition) =>
      follow(kafka, topic, partition, options.fromBeginning ? startOffset : endOffset, follower),
    ),
  );
}
