import type { Broker, Cluster, Kafka } from "kafkajs";
import { disconnect } from "./client.js";
import { Coordinators } from "./coordinators.js";
import type { GroupMember } from "./group-membership.js";
import { createCluster, GROUP_COORDINATOR } from "./kafkajs-internals.js";
import { viaKafka } from "./failures.js";

/** A broker takes a commit in this name only while the group has no members. */
export const NO_MEMBER: GroupMember = { memberId: "", groupGenerationId: -1 };

/** A group's offsets in one topic, for a reader that commits outside transactions. */
export class GroupOffsets {
  private readonly cluster: Cluster;
  private readonly coordinators: Coordinators;
  private readonly closing = new AbortController();
  /** Partitions ask at the same time, and overlapping calls of kafkajs's `connect` can leave one of them unconnected. */
  private connecting: Promise<void> | undefined;

  constructor(
    kafka: Kafka,
    private readonly group: string,
    private readonly topic: string,
  ) {
    this.cluster = createCluster(kafka);
    this.coordinators = new Coordinators(this.cluster, this.closing.signal);
  }

  /** Returns the offsets of those among the partitions that have one. */
  async read(partitions: readonly number[]): Promise<Map<number, number>> {
    const topics = [{ topic: this.topic, partitions: partitions.map((partition) => ({ partition, offset: "" })) }];
    const { responses } = await this.ask((coordinator) => coordinator.offsetFetch({ groupId: this.group, topics }));
    const found = responses.flatMap((each) => each.partitions).filter(({ offset }) => Number(offset) >= 0);
    return new Map(found.map(({ partition, offset }) => [partition, Number(offset)]));
  }

  /** The broker refuses a member that has been expelled, or has missed a rebalance. */
  async commit(member: GroupMember, offsets: ReadonlyMap<number, number>): Promise<void> {
    const partitions = [...offsets].map(([partition, offset]) => ({ partition, offset: String(offset) }));
    const commit = { groupId: this.group, ...member, topics: [{ topic: this.topic, partitions }] };
    await this.ask((coordinator) => coordinator.offsetCommit(commit));
  }

  async close(): Promise<void> {
    this.closing.abort();
    await disconnect(this.cluster);
  }

  private async ask<Reply>(request: (coordinator: Broker) => Promise<Reply>): Promise<Reply> {
    if (!this.cluster.isConnected())
      this.connecting ??= viaKafka(this.cluster.connect()).finally(() => (this.connecting = undefined));
    await this.connecting;
    return this.coordinators.ask({ groupId: this.group, coordinatorType: GROUP_COORDINATOR }, request);
  }
}
