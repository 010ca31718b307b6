import type { OutgoingEvent } from "../service.js";
import type { KafkaClient } from "./client.js";
import { countPartitions } from "./topics.js";
import { Transactions } from "./transactions.js";

/** Sends the messages in one transaction, so that every partition gets all of them or none gets any. */
export async function sendToEveryPartition(
  { kafka, clusterId }: KafkaClient,
  topic: string,
  messages: readonly OutgoingEvent[],
): Promise<void> {
  const partitionCount = await countPartitions(kafka, topic);
  // All senders share one transactional id for the topic, so that one which died cannot hold readers up once the next
  // has started.
  const transactions = await Transactions.takeOver(kafka, `signalbox:${clusterId}:control:${topic}`);
  const targets = Array.from({ length: partitionCount }, (_, partition) => ({ topic, partition }));
  try {
    await transactions.includePartitions(targets);
    try {
      for (const target of targets) await transactions.send(target, messages);
    } catch (error) {
      await transactions.end("abort").catch(() => undefined);
      throw error;
    }
    await transactions.end("commit");
  } finally {
    await transactions.close();
  }
}
