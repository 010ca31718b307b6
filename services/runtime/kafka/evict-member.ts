import type { Kafka } from "kafkajs";
import { disconnect } from "./client.js";
import { viaKafka } from "./failures.js";
import { createCluster } from "./kafkajs-internals.js";

/** kafkajs's types leave this request out. */
interface GroupCoordinator {
  leaveGroup(member: { groupId: string; memberId: string }): Promise<unknown>;
}

/**
 * Leaves a group on a member's behalf, so that its partitions move without waiting for its session to end. If it is
 * alive after all, it is fenced like any other former owner, and joins again.
 */
export async function evictMember(kafka: Kafka, groupId: string, memberId: string): Promise<void> {
  // A consumer's own connection may be held by a join, which is waiting for this very member.
  const cluster = createCluster(kafka);
  try {
    await viaKafka(cluster.connect().then(() => cluster.refreshMetadata()));
    const coordinator = await viaKafka(cluster.findGroupCoordinator({ groupId }));
    await viaKafka((coordinator as unknown as GroupCoordinator).leaveGroup({ groupId, memberId }));
  } finally {
    await disconnect(cluster);
  }
}
