import kafkajs, { type Admin, type Kafka } from "kafkajs";
import { historySchema, type History } from "../host/history.js";
import type { Committed } from "../host/partition-log.js";
import { throughOutages } from "../outage.js";
import { withAdmin } from "./client.js";

const COORDINATOR_PATIENCE_MS = 15_000;

/** What a group has committed, for each partition where it has. */
export async function committedOf(kafka: Kafka, group: string, topic: string): Promise<Map<number, Committed>> {
  const [found] = await askCoordinator(kafka, (admin) => admin.fetchOffsets({ groupId: group, topics: [topic] }));
  const entries = found?.partitions.filter(({ offset }) => Number(offset) >= 0) ?? [];
  return new Map(
    entries.map(({ partition, offset, metadata }) => [
      partition,
      { offset: Number(offset), history: parseHistory(metadata) },
    ]),
  );
}

/** How many of a group's members serve a topic. */
export async function countMembers(kafka: Kafka, group: string, topic: string): Promise<number> {
  const { groups } = await askCoordinator(kafka, (admin) => admin.describeGroups([group]));
  // During a rebalance a member's topics are not told.
  const serves = (metadata: Buffer): boolean =>
    metadata.length === 0 || (kafkajs.AssignerProtocol.MemberMetadata.decode(metadata)?.topics.includes(topic) ?? true);
  return groups.flatMap(({ members }) => members).filter(({ memberMetadata }) => serves(memberMetadata)).length;
}

/** A new cluster makes its coordinator when first asked for one, and kafkajs does not wait. */
function askCoordinator<Result>(kafka: Kafka, ask: (admin: Admin) => Promise<Result>): Promise<Result> {
  return throughOutages(COORDINATOR_PATIENCE_MS, () => withAdmin(kafka, ask));
}

/** Tools that set offsets leave no metadata, or their own. */
function parseHistory(metadata: string | null): History | undefined {
  try {
    return historySchema.parse(JSON.parse(metadata ?? ""));
  } catch {
    return undefined;
  }
}
