import { reachKafka } from "../../runtime/kafka/client.js";
import { boundsOf, follow, type Follower } from "../../runtime/kafka/read-topic.js";
import { topicsOf } from "../../runtime/kafka/topics.js";
import { ApiClient, type Listener } from "../../web/client.js";
import { kafkaAccess } from "../service/access.js";
import type { Invocation } from "../invocation.js";
import { LiveTable, REJECTION_TABLE } from "../output/live-table.js";
import type { Options } from "../options.js";
import { pipelineNamed } from "../pipelines.js";
import { placeOf } from "../service/place.js";
import { interruption, note, writeLines } from "../terminal.js";

export async function run(invocation: Invocation): Promise<void> {
  const { args, options } = invocation;
  const { name, signalTable } = pipelineNamed(args[0]!);
  const [kind, url] = [options.rejections ? "rejected" : "signals", placeOf("url", invocation)] as const;
  const topic = topicsOf(name, options)[kind];
  const source = url === undefined ? topic : `${name}.${kind} at ${url}`;
  const table =
    process.stdout.isTTY && !options.json
      ? new LiveTable(options.rejections ? REJECTION_TABLE : signalTable)
      : undefined;

  const listener: Listener = {
    signal: interruption(),
    onStart: () => note(`Following ${source} from ${options.fromBeginning ? "its beginning" : "now"}.`),
    onData: (texts) => writeLines(table?.linesOf(texts) ?? texts),
    onOutage: ({ message }) => note(`Lost ${source}, and will try again. ${message}`),
  };
  if (url === undefined) return followTopic(topic, options, listener);
  const client = await ApiClient.reach(url, options.token, name);
  return client.follow(kind, options.fromBeginning ? "beginning" : "now", listener);
}

async function followTopic(topic: string, options: Options, listener: Listener): Promise<void> {
  const { kafka } = await reachKafka(kafkaAccess(options));
  const partitions = await boundsOf(kafka, topic);
  listener.onStart();
  const follower: Follower = {
    ...listener,
    onRecords: (records) => listener.onData(records.flatMap(({ value }) => value?.toString() ?? [])),
  };
  await Promise.all(
    partitions.map(({ startOffset, endOffset }, partition) =>
      follow(kafka, topic, partition, options.fromBeginning ? startOffset : endOffset, follower),
    ),
  );
}
