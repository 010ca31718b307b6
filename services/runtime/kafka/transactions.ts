import type { Kafka } from "kafkajs";
import type { OutputMessages } from "../host/partition-log.js";
import { Coordinators, type Step } from "./coordinators.js";
import { GROUP_COORDINATOR, TRANSACTION_COORDINATOR, type CoordinatorQuery } from "./kafkajs-internals.js";
import { Leaders } from "./leaders.js";
import { Producer, type Identity } from "./producer.js";
import type { OffsetQuery } from "./wire/offset-fetch.js";
import type { TopicPartition } from "./wire/wire-record.js";

const TRANSACTION_TIMEOUT_MS = 60_000;

/**
 * One transaction after another, under one transactional id. A transaction is open from when something is included in it.
 * After a failure its outcome may be unknown, and the next `takeOver` settles it either way.
 */
export class Transactions {
  private readonly producer: Producer;
  private includedPartitions: TopicPartition[] = [];
  private includedGroup: string | undefined;

  /** Aborts whatever the id's last owner left open, and locks that owner out. */
  static async takeOver(kafka: Kafka, transactionalId: string): Promise<Transactions> {
    const leaders = new Leaders(kafka);
    const { cluster, closed } = leaders;
    const coordinators = new Coordinators(cluster, closed);
    const query = { groupId: transactionalId, coordinatorType: TRANSACTION_COORDINATOR };
    try {
      await leaders.connect();
      const fields = { transactionalId, transactionTimeout: TRANSACTION_TIMEOUT_MS };
      const { producerId, producerEpoch } = await coordinators.step<Identity>(query, "initProducerId", fields);
      return new Transactions(leaders, coordinators, query, { transactionalId, producerId, producerEpoch });
    } catch (error) {
      await leaders.close();
      throw error;
    }
  }

  private constructor(
    leaders: Leaders,
    readonly coordinators: Coordinators,
    private readonly query: CoordinatorQuery,
    private readonly identity: Identity,
  ) {
    this.producer = new Producer(leaders, identity);
  }

  /** Must come before records are sent to these partitions. It asks nothing if they are included already. */
  async includePartitions(targets: readonly TopicPartition[]): Promise<void> {
    const added = targets.filter((target) => !this.includedPartitions.includes(target));
    if (added.length === 0) return;
    const topics = [...new Set(added.map(({ topic }) => topic))].map((topic) => ({
      topic,
      partitions: added.filter((target) => target.topic === topic).map(({ partition }) => partition),
    }));
    await this.step("addPartitionsToTxn", { topics });
    this.includedPartitions.push(...added);
  }

  /** Must come before an offset of this group is sent. It asks nothing if the group is included already. */
  async includeGroup(groupId: string): Promise<void> {
    if (this.includedGroup !== groupId) await this.step("addOffsetsToTxn", { groupId });
    this.includedGroup = groupId;
  }

  send(target: TopicPartition, messages: OutputMessages): Promise<void> {
    return this.producer.send(target, messages);
  }

  sendOffset({ group: groupId, topic, partition }: OffsetQuery, offset: number, metadata: string): Promise<void> {
    const topics = [{ topic, partitions: [{ partition, offset: String(offset), metadata }] }];
    return this.step("txnOffsetCommit", { groupId, topics }, { groupId, coordinatorType: GROUP_COORDINATOR });
  }

  async end(outcome: "commit" | "abort"): Promise<void> {
    [this.includedPartitions, this.includedGroup] = [[], undefined];
    await this.step("endTxn", { transactionResult: outcome === "commit" });
  }

  close(): Promise<void> {
    return this.producer.close();
  }

  private step(step: Step, fields: object, query = this.query): Promise<void> {
    return this.coordinators.step(query, step, { ...this.identity, ...fields });
  }
}
