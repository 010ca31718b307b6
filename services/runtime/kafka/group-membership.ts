import type { Kafka, PartitionAssigner } from "kafkajs";
import type { Logger } from "../logger.js";
import { Outage } from "../outage.js";
import { backOff } from "../retry.js";
import { pause } from "../waiting.js";
import { createAssigner, type Assignment, type Claim } from "./assigner.js";
import { disconnect, RETRY } from "./client.js";
import { classify } from "./failures.js";
import { skipStartOffsets } from "./metadata-patch.js";

// A member learns of a rebalance only from a heartbeat's answer.
const HEARTBEAT_MS = 250;
// This is well under the shortest session that brokers allow by default, which is six seconds.
const CONFIRMED_FOR_MS = 2000;
// A rebalance may take a whole session, and a request that is never answered takes half a minute to fail.
const GRACE_BEYOND_SESSION_MS = 40_000;
/** The metadata's age decides how soon added partitions are noticed. */
const METADATA_MAX_AGE_MS = 5000;

export interface GroupMember {
  readonly memberId: string;
  readonly groupGenerationId: number;
}

export interface GroupSettings {
  readonly group: string;
  readonly topics: readonly string[];
  readonly sessionMs: number;
  /** Orders this replica's partitions of a topic, so that it gives up the last ones first. */
  readonly inKeepingOrder?: (topic: string, partitions: number[]) => number[];
}

/**
 * Membership of the consumer group, which decides who owns each partition. Its consumer is paused, and only sends
 * heartbeats.
 */
export class GroupMembership {
  /** Who the group last took this replica for, which a commit outside a transaction must say. */
  member: GroupMember | undefined;
  private confirmedAtMs = -Infinity;
  /** This outlasts a consumer, as the partitions' state in memory does. */
  private assignment: Assignment | undefined;

  constructor(
    private readonly kafka: Kafka,
    private readonly settings: GroupSettings,
    private readonly onAssignment: (assignment: Assignment, memberId: string) => void,
    private readonly logger: Logger,
  ) {}

  /** This is false once the group may have given this replica's partitions away. */
  get isCurrent(): boolean {
    return performance.now() - this.confirmedAtMs < this.settings.sessionMs + CONFIRMED_FOR_MS;
  }

  /** Stays in the group, joining again after any outage, and leaves it when `signal` is aborted. */
  async run(signal: AbortSignal): Promise<void> {
    for (let failures = 1; !signal.aborted; failures++) {
      const startedMs = performance.now();
      try {
        await this.stayInGroup(signal);
      } catch (error) {
        if (!(error instanceof Outage)) throw error;
        if (this.confirmedAtMs > startedMs) failures = 1;
        if (failures === 1)
          this.logger.warn({ code: "outage" }, `Lost the consumer group, and will join again. ${error.message}`);
        await backOff(failures, signal);
      }
    }
  }

  /**
   * Waits until the group has recently confirmed this replica, so that one which was expelled does not fence its
   * successor.
   */
  async confirmed(signal: AbortSignal): Promise<void> {
    while (!signal.aborted && performance.now() - this.confirmedAtMs > CONFIRMED_FOR_MS)
      await pause(HEARTBEAT_MS / 2, signal);
    signal.throwIfAborted();
  }

  private claim(): Claim | undefined {
    if (!this.assignment) return undefined;
    const { inKeepingOrder } = this.settings;
    const owned = Object.entries(this.assignment).map(
      ([topic, partitions]) => [topic, inKeepingOrder?.(topic, partitions) ?? partitions] as const,
    );
    return { owned: Object.fromEntries(owned), ageMs: Math.round(performance.now() - this.confirmedAtMs) };
  }

  private async stayInGroup(signal: AbortSignal): Promise<void> {
    const { group, topics, sessionMs } = this.settings;
    // Only an assigner is handed the consumer's connections.
    const assigner: PartitionAssigner = ({ cluster }) => {
      skipStartOffsets(cluster);
      return createAssigner(cluster, () => this.claim());
    };
    const consumer = this.kafka.consumer({
      groupId: group,
      partitionAssigners: [assigner],
      sessionTimeout: sessionMs,
      rebalanceTimeout: sessionMs,
      heartbeatInterval: HEARTBEAT_MS / 2,
      maxWaitTimeInMs: HEARTBEAT_MS,
      metadataMaxAge: METADATA_MAX_AGE_MS,
      allowAutoTopicCreation: false,
      retry: { ...RETRY, restartOnFailure: () => Promise.resolve(false) },
    });
    const end = new AbortController();
    const fail = (error: unknown): void => end.abort(classify(error));
    consumer.on(consumer.events.CRASH, ({ payload }) => fail(payload.error));
    consumer.on(consumer.events.HEARTBEAT, ({ payload: { memberId, groupGenerationId } }) => {
      if (end.signal.aborted) return;
      this.confirmedAtMs = performance.now();
      this.member = { memberId, groupGenerationId };
    });
    consumer.on(consumer.events.GROUP_JOIN, ({ payload }) => {
      // A join may still complete after this consumer was given up on.
      if (end.signal.aborted) return void disconnect(consumer);
      consumer.pause(topics.map((topic) => ({ topic })));
      this.confirmedAtMs = performance.now();
      this.assignment = payload.memberAssignment;
      this.onAssignment(payload.memberAssignment, payload.memberId);
    });
    consumer
      .connect()
      .then(() => consumer.subscribe({ topics: [...topics] }))
      .then(() => consumer.run({ autoCommit: false, eachBatch: () => Promise.resolve() }))
      .catch(fail);
    try {
      await this.watch(end.signal, signal);
    } finally {
      end.abort();
      await disconnect(consumer);
    }
  }

  /**
   * Throws when the consumer crashes. kafkajs's consumer can also die silently, so missing heartbeats count as a crash.
   */
  private async watch(crashed: AbortSignal, leaving: AbortSignal): Promise<void> {
    const startedMs = performance.now();
    while (!leaving.aborted) {
      crashed.throwIfAborted();
      const silentMs = performance.now() - Math.max(startedMs, this.confirmedAtMs);
      if (silentMs > this.settings.sessionMs + GRACE_BEYOND_SESSION_MS) throw new Outage("Heartbeats have stopped.");
      await pause(HEARTBEAT_MS, leaving);
    }
  }
}
