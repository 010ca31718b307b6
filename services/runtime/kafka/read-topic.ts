import type { Kafka } from "kafkajs";
import type { Bounds, LogRecord } from "../host/partition-log.js";
import { backOff, Outage } from "../outage.js";
import { errorTypeOf } from "./failures.js";
import { PartitionReader } from "./partition-reader.js";
import { countPartitions } from "./topics.js";

export function boundsOf(kafka: Kafka, topic: string): Promise<Bounds[]> {
  return askEachPartition(kafka, topic, (reader) => reader.bounds());
}

export async function askEachPartition<Answer>(
  kafka: Kafka,
  topic: string,
  ask: (reader: PartitionReader) => Promise<Answer>,
): Promise<Answer[]> {
  const readers = Array.from(
    { length: await countPartitions(kafka, topic) },
    (_, partition) => new PartitionReader(kafka, topic, partition),
  );
  return Promise.all(readers.map((reader) => ask(reader).finally(() => reader.close())));
}

/** A partition's committed records within `bounds`. An end of Infinity follows the log. */
export async function* readRange(
  kafka: Kafka,
  topic: string,
  partition: number,
  bounds: Bounds,
): AsyncGenerator<LogRecord[]> {
  if (bounds.startOffset >= bounds.endOffset) return;
  const reader = new PartitionReader(kafka, topic, partition);
  try {
    for await (const { records, nextOffset } of reader.read(bounds.startOffset)) {
      yield records.filter(({ offset }) => offset < bounds.endOffset);
      if (nextOffset >= bounds.endOffset) return;
    }
  } finally {
    await reader.close();
  }
}

export interface Follower {
  readonly signal: AbortSignal;
  onRecords(records: readonly LogRecord[]): Promise<void>;
  /** Called once for each run of failures. */
  onOutage(outage: Outage): void;
}

/** Follows a partition through outages, missing and repeating nothing, until the follower's signal is aborted. */
export async function follow(
  kafka: Kafka,
  topic: string,
  partition: number,
  fromOffset: number,
  follower: Follower,
): Promise<void> {
  let [startOffset, failures] = [fromOffset, 0];
  while (!follower.signal.aborted) {
    try {
      for await (const records of readRange(kafka, topic, partition, { startOffset, endOffset: Infinity })) {
        await follower.onRecords(records);
        [startOffset, failures] = [(records.at(-1)?.offset ?? startOffset - 1) + 1, 0];
        if (follower.signal.aborted as boolean) return;
      }
    } catch (error) {
      if (!(error instanceof Outage) || errorTypeOf(error) === "OFFSET_OUT_OF_RANGE") throw error;
      if (++failures === 1) follower.onOutage(error);
      await backOff(failures, follower.signal);
    }
  }
}
