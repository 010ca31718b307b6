import type { Kafka } from "kafkajs";
import type { Batch, Bounds, Committed, Outputs, PartitionLog } from "../host/partition-log.js";
import { pause } from "../waiting.js";
import type { KafkaClient } from "./client.js";
import { PartitionCommitter } from "./partition-committer.js";
import { PartitionOffset } from "./partition-offset.js";
import { PartitionReader } from "./partition-reader.js";
import { partitionCountChanged, type Topics } from "./topics.js";
import { SentSignals } from "./sent-signals.js";
import { Transactions } from "./transactions.js";

const SHORT_LOG_TRIES = 10;
const SHORT_LOG_PAUSE_MS = 500;

export interface PartitionAddress {
  readonly group: string;
  readonly topics: Topics;
  readonly partition: number;
  readonly partitionCount: number;
}

/** An input partition with its output partitions of the same number, under one transactional id. */
export class KafkaPartitionLog implements PartitionLog {
  readonly doOffsetsExpire = true;
  readonly signals: SentSignals;
  private readonly reader: PartitionReader;
  private readonly offset: PartitionOffset;
  private readonly committer: PartitionCommitter;
  private committedOffset = 0;

  /** Taking the partition's transactional id aborts whatever its last owner left open, and locks that owner out. */
  static async acquire({ kafka, clusterId }: KafkaClient, address: PartitionAddress): Promise<KafkaPartitionLog> {
    const { group, topics, partition } = address;
    const transactionalId = `signalbox:${clusterId}:${group}:${topics.events}:${partition}`;
    return new KafkaPartitionLog(kafka, await Transactions.takeOver(kafka, transactionalId), address);
  }

  private constructor(
    kafka: Kafka,
    transactions: Transactions,
    private readonly address: PartitionAddress,
  ) {
    const { group, topics, partition } = address;
    this.reader = new PartitionReader(kafka, topics.events, partition);
    this.signals = new SentSignals(kafka, topics.signals, partition);
    this.offset = new PartitionOffset(transactions.coordinators, { group, topic: topics.events, partition });
    const targets = { signals: { topic: topics.signals, partition }, rejected: { topic: topics.rejected, partition } };
    this.committer = new PartitionCommitter(transactions, targets, this.offset);
  }

  async committed(): Promise<Committed | undefined> {
    const committed = await this.offset.read();
    this.committedOffset = committed?.offset ?? 0;
    return committed;
  }

  /**
   * A leader that has been replaced reports its old end until it learns of that, and a recovery would take the log for
   * cut short. So an end before the committed offset is believed only if it lasts.
   */
  async bounds(): Promise<Bounds> {
    for (let triesLeft = SHORT_LOG_TRIES; ; triesLeft--) {
      const bounds = await this.reader.bounds();
      if (bounds.endOffset >= this.committedOffset || triesLeft === 1) return bounds;
      await pause(SHORT_LOG_PAUSE_MS);
    }
  }

  highWatermark(): Promise<number> {
    return this.reader.highWatermark();
  }

  async assertNoPartitionsAdded(): Promise<void> {
    const { topics, partitionCount } = this.address;
    const found = await this.reader.countPartitions();
    if (found > partitionCount) throw partitionCountChanged(topics.events, partitionCount, "more");
  }

  read(fromOffset: number): AsyncIterable<Batch> {
    return this.reader.read(fromOffset);
  }

  /**
   * A failed transaction is not aborted here. Its outcome may be unknown, and the next `acquire` settles it either way.
   */
  commit(outputs: Outputs, position: Required<Committed>): Promise<void> {
    return this.committer.commit(outputs, position);
  }

  readyToCommit(): Promise<void> {
    return this.committer.ready();
  }

  async close(): Promise<void> {
    await Promise.all([this.reader.close(), this.signals.close(), this.committer.close()]);
  }
}
