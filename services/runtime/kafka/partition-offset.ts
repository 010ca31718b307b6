import type { Broker } from "kafkajs";
import type { Committed } from "../host/partition-log.js";
import { Outage } from "../outage.js";
import { abilitiesOf } from "./broker-versions.js";
import { parseCommitted } from "./committed.js";
import type { Coordinators } from "./coordinators.js";
import { fetchStableOffset, GROUP_COORDINATOR } from "./kafkajs-internals.js";
import type { OffsetQuery, StoredOffset } from "./wire/offset-fetch.js";

/** One partition's committed offset, as its owner must read it. An offset that is out of date would repeat signals. */
export class PartitionOffset {
  /** What the owner was last told, until a transaction has shown that the real coordinator agrees. */
  private unconfirmed: { readonly committed: Committed | undefined } | undefined;

  constructor(
    private readonly coordinators: Coordinators,
    readonly query: OffsetQuery,
  ) {}

  /** Waits until no transaction is about to change the offset, and returns it. Other partitions do not hold it up. */
  async read(): Promise<Committed | undefined> {
    const stored = await this.ask(async (coordinator) =>
      (await abilitiesOf(coordinator)).hasStableOffsets
        ? fetchStableOffset(coordinator, this.query)
        : this.fetchLastApplied(coordinator),
    );
    this.unconfirmed = { committed: parseCommitted(stored) };
    return this.unconfirmed.committed;
  }

  /**
   * Must come before a transaction's offset is sent. A coordinator that applies the last commit late would apply this
   * offset in its place, even if this transaction then aborts, and its signals would be lost.
   */
  awaitLastCommit(): Promise<void> {
    return this.ask(async (coordinator) => {
      const { hasStableOffsets, mayApplyCommitsLate } = await abilitiesOf(coordinator);
      if (hasStableOffsets && mayApplyCommitsLate) await fetchStableOffset(coordinator, this.query);
    });
  }

  /**
   * Whether the group may be in a transaction long before its offset is. A crash then leaves a transaction that
   * `awaitLastCommit` cannot see, and a coordinator that applied its abort late would drop the next owner's offset.
   */
  mayBeIncludedAhead(): Promise<boolean> {
    return this.ask(async (coordinator) => !(await abilitiesOf(coordinator)).mayApplyCommitsLate);
  }

  /**
   * Must come after a transaction's offset is sent, and before its commit. A coordinator that has been replaced answers
   * reads until it learns of that, but cannot take a write. So the one that has just taken ours is asked again.
   */
  async confirmRead(): Promise<void> {
    if (!this.unconfirmed) return;
    const told = this.unconfirmed.committed;
    const found = parseCommitted(await this.ask((coordinator) => this.fetchLastApplied(coordinator)));
    // An offset that has expired meanwhile is no sign that anyone else has committed.
    if (found && (found.offset !== told?.offset || found.history?.number !== told.history?.number))
      throw new Outage(`Kafka: the recovery was given an offset that is out of date. The group is at ${found.offset}`);
    this.unconfirmed = undefined;
  }

  private ask<Reply>(request: (coordinator: Broker) => Promise<Reply>): Promise<Reply> {
    return this.coordinators.ask({ groupId: this.query.group, coordinatorType: GROUP_COORDINATOR }, request);
  }

  private async fetchLastApplied(coordinator: Broker): Promise<StoredOffset> {
    const { group, topic, partition } = this.query;
    const topics = [{ topic, partitions: [{ partition, offset: "" }] }];
    const { responses } = await coordinator.offsetFetch({ groupId: group, topics });
    const { offset, metadata } = responses[0]!.partitions[0] as unknown as { offset: string; metadata: string | null };
    return { offset: Number(offset), metadata };
  }
}
