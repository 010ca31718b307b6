import type { Kafka } from "kafkajs";
import { MINUTE_MS } from "../../core/time/units.js";
import type { LogRecord } from "../host/partition-log.js";
import { FEED_LOOKBACK_RECORDS } from "../processing/limits.js";
import { retryOutages } from "../retry.js";
import type { OutgoingEvent } from "../service.js";
import type { KafkaClient } from "./client.js";
import { partitionOfKey } from "./partitioner.js";
import { Producer } from "./producer.js";
import { boundsOf, readRange } from "./read-topic.js";

// This is several times as long as a cluster takes to replace a leader.
const RETRY_FOR_MS = 2 * MINUTE_MS;

export class EventSender {
  static async connect(
    { kafka }: KafkaClient,
    topic: string,
    partitionCount: number,
    retryForMs = RETRY_FOR_MS,
  ): Promise<EventSender> {
    return new EventSender(kafka, await Producer.connect(kafka), topic, partitionCount, retryForMs);
  }

  private constructor(
    private readonly kafka: Kafka,
    private readonly producer: Producer,
    readonly name: string,
    readonly partitionCount: number,
    private readonly retryForMs: number,
  ) {}

  /** Returns once the brokers have every event exactly once. After a failure the sender must not be used again. */
  async send(events: readonly OutgoingEvent[]): Promise<void> {
    const partitionByKey = new Map<string, number>();
    const byPartition = Array.from({ length: this.partitionCount }, (): OutgoingEvent[] => []);
    for (const event of events) {
      const { key } = event;
      if (key !== null && !partitionByKey.has(key)) partitionByKey.set(key, partitionOfKey(key, this.partitionCount));
      const partition = key === null ? event.partition : partitionByKey.get(key);
      if (partition === undefined) for (const messages of byPartition) messages.push(event);
      else byPartition[partition]!.push(event);
    }
    const persevere = (send: () => Promise<void>): Promise<void> => retryOutages(this.retryForMs, send);
    await Promise.all(
      byPartition.map((messages, partition) =>
        this.producer.send({ topic: this.name, partition }, messages, persevere),
      ),
    );
  }

  async *latest(keys: readonly string[]): AsyncGenerator<LogRecord[]> {
    const allBounds = await boundsOf(this.kafka, this.name);
    for (const partition of new Set(keys.map((key) => partitionOfKey(key, this.partitionCount)))) {
      const { startOffset, endOffset } = allBounds[partition]!;
      yield* readRange(this.kafka, this.name, partition, {
        startOffset: Math.max(startOffset, endOffset - FEED_LOOKBACK_RECORDS),
        endOffset,
      });
    }
  }

  close(): Promise<void> {
    return this.producer.close();
  }
}
