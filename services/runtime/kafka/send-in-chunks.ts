import type { Message, Producer, ProducerRecord } from "kafkajs";
import type { OutputMessage } from "../host/partition-log.js";
import { Outage } from "../outage.js";

// kafkajs does not split a request that is too large for the broker, and groups messages in quadratic time.
const MAX_CHUNK_BYTES = 512 * 1024;
const MAX_CHUNK_MESSAGES = 1000;
const MESSAGE_OVERHEAD_BYTES = 20;

type Sender = Pick<Producer, "send">;

/** One request at a time, which keeps the order through retries. */
export async function sendInChunks(
  sender: Sender,
  topic: string,
  partition: number,
  messages: readonly OutputMessage[],
): Promise<void> {
  for (const chunk of chunksOf(topic, partition, messages)) await sendChunk(sender, chunk);
}

export function* chunksOf(
  topic: string,
  partition: number,
  messages: readonly OutputMessage[],
): Generator<ProducerRecord> {
  let chunk: Message[] = [];
  let chunkBytes = 0;
  for (const { key, value } of messages) {
    const bytes = Buffer.byteLength(key ?? "") + Buffer.byteLength(value) + MESSAGE_OVERHEAD_BYTES;
    if (chunk.length === MAX_CHUNK_MESSAGES || (chunk.length > 0 && chunkBytes + bytes > MAX_CHUNK_BYTES)) {
      yield { topic, messages: chunk };
      [chunk, chunkBytes] = [[], 0];
    }
    chunk.push({ key, value, partition });
    chunkBytes += bytes;
  }
  if (chunk.length > 0) yield { topic, messages: chunk };
}

/** kafkajs reports success for messages to a partition that it knows no leader of, having dropped them. */
export async function sendChunk(sender: Sender, chunk: ProducerRecord): Promise<void> {
  const partition = chunk.messages[0]!.partition!;
  const acknowledged = await sender.send(chunk);
  if (!acknowledged.some((each) => each.partition === partition))
    throw new Outage(`Kafka: ${chunk.topic} has no partition ${partition}, or no leader for it`);
}
