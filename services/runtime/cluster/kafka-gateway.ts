import pLimit from "p-limit";
import type { Pipeline } from "../../core/contract/pipeline.js";
import { SECOND_MS } from "../../core/time/units.js";
import type { Batch, Bounds } from "../host/partition-log.js";
import { BoundsReader } from "../kafka/bounds-reader.js";
import type { KafkaClient } from "../kafka/client.js";
import { EventSender } from "../kafka/event-sender.js";
import { partitionOfKey } from "../kafka/partitioner.js";
import { readFrom } from "../kafka/read-topic.js";
import { sendToEveryPartition } from "../kafka/send-control.js";
import { NotStored, Outage } from "../outage.js";
import type { Gateway, LogKind, OutgoingEvent } from "../service.js";
import type { ViewStore } from "../views/view-store.js";
import type { ServedPipeline } from "./cluster.js";

// This is long enough for a cluster to replace a leader, and shorter than HTTP clients wait.
const RETRY_FOR_MS = 20 * SECOND_MS;

/**
 * The gateway to a pipeline on Kafka. It holds no connection until it is used, and reads only while someone listens.
 */
export class KafkaGateway implements Gateway {
  readonly pipeline: Pipeline;
  private sender: EventSender | undefined;
  private readonly sends = pLimit(1);
  private readonly boundsReaders: Partial<Record<LogKind, BoundsReader>> = {};
  private failedAtMs = -Infinity;

  constructor(
    private readonly client: KafkaClient,
    private readonly served: ServedPipeline,
    readonly views: ViewStore,
  ) {
    this.pipeline = served.pipeline;
  }

  append(events: readonly OutgoingEvent[]): Promise<void> {
    const askedAtMs = performance.now();
    return this.sends(async () => {
      // Appends that queued behind a failure fail at once, or else each would wait out its own retries.
      if (askedAtMs < this.failedAtMs) throw new NotStored("Kafka is not taking events.");
      try {
        await this.send(events);
      } catch (error) {
        this.failedAtMs = performance.now();
        void this.sender?.close();
        this.sender = undefined;
        throw error;
      }
    });
  }

  boundsOf(kind: LogKind): Promise<Bounds[]> {
    const { topics, partitionCount } = this.served;
    return (this.boundsReaders[kind] ??= new BoundsReader(this.client.kafka, topics[kind], partitionCount)).bounds();
  }

  read(kind: LogKind, partition: number, fromOffset: number): AsyncIterable<Batch> {
    return readFrom(this.client.kafka, this.served.topics[kind], partition, fromOffset);
  }

  partitionOf(key: string): number {
    return partitionOfKey(key, this.served.partitionCount);
  }

  private async send(events: readonly OutgoingEvent[]): Promise<void> {
    const { topics, partitionCount } = this.served;
    this.sender ??= await EventSender.connect(this.client, topics.events, partitionCount, RETRY_FOR_MS).catch(
      (error: unknown) => {
        throw error instanceof Outage ? new NotStored(error.message) : error;
      },
    );
    for (const run of runsOf(events)) {
      if (run[0]!.key === null) await sendToEveryPartition(this.client, topics.events, run);
      else await this.sender.send(run);
    }
  }
}

/**
 * Splits events into runs of control events and of ordinary ones, so that each run of control events goes in one
 * transaction.
 */
function* runsOf(events: readonly OutgoingEvent[]): Generator<OutgoingEvent[]> {
  for (let start = 0, end = 1; start < events.length; end++) {
    if (end < events.length && (events[end]!.key === null) === (events[start]!.key === null)) continue;
    yield events.slice(start, end);
    start = end;
  }
}
