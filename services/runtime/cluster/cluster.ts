import type { Pipeline } from "../../core/contract/pipeline.js";
import { FailureStore } from "../failures/record-failure.js";
import type { ReadOnlyLog } from "../host/partition-log.js";
import type { HostSettings, PartitionSetup } from "../host/partition-setup.js";
import { connectKafka, type KafkaAccess, type KafkaClient } from "../kafka/client.js";
import { committedOf } from "../kafka/committed.js";
import { KafkaPartitionLog } from "../kafka/kafka-partition-log.js";
import { PartitionReader } from "../kafka/partition-reader.js";
import { askEachPartition } from "../kafka/read-topic.js";
import { SentSignals } from "../kafka/sent-signals.js";
import { checkTopicsRemain, type TopicPrefixes, type Topics } from "../kafka/topics.js";
import type { Logger } from "../logger.js";
import { DependencyProbe } from "../metrics/dependency-probe.js";
import type { HostMetrics } from "../metrics/host-metrics.js";
import type { StoredPartition } from "../operations/stored-partition.js";
import { connectRedis, type Redis, type RedisAccess } from "../redis/connection.js";
import { KeyRegistry } from "../redis/key-registry.js";
import { Presence } from "../redis/presence.js";
import { RedisSnapshots } from "../redis/redis-snapshots.js";
import { redisText } from "../redis/redis-text.js";
import { RedisViews } from "../redis/redis-views.js";

export interface ClusterSettings extends TopicPrefixes {
  readonly kafka: KafkaAccess;
  readonly redis: RedisAccess;
  readonly group: string;
}

export interface ServedPipeline {
  readonly pipeline: Pipeline;
  readonly topics: Topics;
  readonly partitionCount: number;
}

export interface HostContext {
  readonly settings: HostSettings;
  readonly metrics: HostMetrics;
  readonly logger: Logger;
}

/** The Kafka and Redis connections of one consumer group. It knows where each partition's log and snapshot are. */
export class Cluster {
  /** Connects to Kafka and Redis, or throws one error that says why it cannot. */
  static async connect({ kafka, redis, group }: ClusterSettings): Promise<Cluster> {
    return new Cluster(await connectKafka(kafka), await connectRedis(redis), group);
  }

  private constructor(
    readonly client: KafkaClient,
    private readonly redis: Redis,
    readonly group: string,
  ) {}

  /** Only reads, so it is safe beside a running service. */
  async storedPartitionsOf(topics: Topics): Promise<StoredPartition[]> {
    const { kafka } = this.client;
    // The commits are read first, so that none lies past the end offset that is read next.
    const commits = await committedOf(kafka, this.group, topics.events);
    const allBounds = await askEachPartition(kafka, topics.events, async (reader) => ({
      ...(await reader.bounds()),
      endOffset: await reader.highWatermark(),
    }));
    return allBounds.map((bounds, partition) => ({
      topic: topics.events,
      partition,
      ...bounds,
      committed: commits.get(partition),
      ...this.storesOf(topics, partition),
    }));
  }

  /** Opens a partition's log without fencing its owner. */
  readOnlyLogOf({ events, signals: signalsTopic }: Topics, partition: number): ReadOnlyLog {
    const reader = new PartitionReader(this.client.kafka, events, partition);
    const signals = new SentSignals(this.client.kafka, signalsTopic, partition);
    return {
      signals,
      committed: async () => (await committedOf(this.client.kafka, this.group, events)).get(partition),
      bounds: () => reader.bounds(),
      read: (fromOffset) => reader.read(fromOffset),
      async close() {
        await Promise.all([reader.close(), signals.close()]);
      },
    };
  }

  viewsOf({ topics, partitionCount }: ServedPipeline): RedisViews {
    return new RedisViews(this.redis, this.prefixOf(topics), partitionCount);
  }

  setupOf(served: ServedPipeline, partition: number, context: HostContext): PartitionSetup {
    const { pipeline, topics, partitionCount } = served;
    const { client, group } = this;
    const logger = context.logger.child({ topic: topics.events, partition });
    const registry = new KeyRegistry(this.redis, (each) => `${this.prefixOf(topics)}:${each}`, partitionCount);
    return {
      name: partitionName(topics, partition),
      pipeline,
      partitionCount,
      settings: context.settings,
      ...this.storesOf(topics, partition),
      views: this.viewsOf(served),
      metrics: context.metrics.ofPartition(pipeline, partition, logger),
      logger,
      acquireLog: async (_, isReacquire) => {
        if (isReacquire) await checkTopicsRemain(client.kafka, topics, partitionCount);
        return KafkaPartitionLog.acquire(client, { group, topics, partition, partitionCount });
      },
      declareKeys: (keys) => registry.declare(partition, keys),
    };
  }

  /** Asks Kafka and Redis whether they answer, until `signal` is aborted. */
  startProbes({ events }: Topics, signal: AbortSignal): DependencyProbe[] {
    const reader = new PartitionReader(this.client.kafka, events, 0);
    signal.addEventListener("abort", () => void reader.close());
    const probes = [
      new DependencyProbe("kafka", () => reader.highWatermark()),
      new DependencyProbe("redis", () => this.redis.ping()),
    ];
    for (const probe of probes) void probe.run(signal);
    return probes;
  }

  createPresence(): Presence {
    return new Presence(this.redis, `signalbox:{${this.client.clusterId}:${this.group}}:replicas`);
  }

  close(): void {
    this.redis.disconnect();
  }

  private storesOf(topics: Topics, partition: number): Pick<StoredPartition, "snapshots" | "failures"> {
    const prefix = `${this.prefixOf(topics)}:${partition}`;
    return {
      snapshots: [prefix, `${prefix}:slot2`].map((each) => new RedisSnapshots(this.redis, each)),
      failures: new FailureStore(redisText(this.redis, `${prefix}:failure`)),
    };
  }

  private prefixOf({ events }: Topics): string {
    return `signalbox:{${this.client.clusterId}:${this.group}:${events}}`;
  }
}

export function partitionName({ events }: Pick<Topics, "events">, partition: number): string {
  return `${events} partition ${partition}`;
}
