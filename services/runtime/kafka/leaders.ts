import type { Broker, Cluster, Kafka } from "kafkajs";
import { Outage } from "../outage.js";
import { disconnect } from "./client.js";
import { viaKafka } from "./failures.js";
import { createCluster } from "./kafkajs-internals.js";
import { retryInPlace } from "./retry-in-place.js";
import type { TopicPartition } from "./wire/wire-record.js";

/** Connections of its own to the brokers, over which a request follows a partition's leader when that moves. */
export class Leaders {
  readonly cluster: Cluster;
  private readonly closing = new AbortController();
  private readonly knownTopics = new Set<string>();
  /** After a failure the metadata may be out of date. */
  private hasFailed = false;

  constructor(kafka: Kafka) {
    this.cluster = createCluster(kafka);
  }

  get closed(): AbortSignal {
    return this.closing.signal;
  }

  /** Connects, and learns which brokers there are. */
  connect(): Promise<void> {
    return viaKafka(this.cluster.connect().then(() => this.cluster.refreshMetadata()));
  }

  /** The request must be safe to repeat. */
  ask<Reply>(target: TopicPartition, request: (leader: Broker) => Promise<Reply>): Promise<Reply> {
    const { topic, partition } = target;
    return this.withMetadataOf(topic, async () => {
      const [nodeId] = Object.keys(this.cluster.findLeaderForPartitions(topic, [partition]));
      if (nodeId === undefined) throw missingPartition(target);
      return request(await this.cluster.findBroker({ nodeId }));
    });
  }

  /** Runs a request that finds its own broker, and repeats it with fresh metadata while it fails. */
  withMetadataOf<Reply>(topic: string, request: () => Promise<Reply>): Promise<Reply> {
    const { cluster, knownTopics } = this;
    const attempt = async (): Promise<Reply> => {
      if (!cluster.isConnected()) await cluster.connect();
      if (!knownTopics.has(topic)) await cluster.addTargetTopic(topic).then(() => knownTopics.add(topic));
      if (this.hasFailed) {
        this.hasFailed = false;
        await cluster.refreshMetadata();
      }
      return request();
    };
    const noteFailure = (error: unknown): never => {
      this.hasFailed = true;
      throw error;
    };
    return retryInPlace(() => attempt().catch(noteFailure), { signal: this.closed });
  }

  async close(): Promise<void> {
    this.closing.abort();
    await disconnect(this.cluster);
  }
}

export function missingPartition({ topic, partition }: TopicPartition): Outage {
  return new Outage(`Kafka: ${topic} has no partition ${partition}`);
}
