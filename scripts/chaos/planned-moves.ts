import { withAdmin } from "../../services/runtime/kafka/client.js";
import { runKafkaJava } from "../stack/kafka-jars.js";
import type { Cluster } from "./cluster.js";
import type { Fault } from "./fault.js";

/** What an operator does to a healthy cluster. Each fails the run if any partition recovers because of it. */
export const PLANNED_MOVES: readonly Fault[] = [
  withoutRecovery("every leader moved", moveEveryLeader),
  withoutRecovery("brokers restarted in turn", restartInTurn),
];

function withoutRecovery(name: string, change: (cluster: Cluster) => Promise<void>): Fault {
  async function inject(cluster: Cluster): Promise<void> {
    const counts = async (): Promise<string> =>
      (await Promise.all(cluster.replicas.map((replica) => replica.metric("recoveries_total")))).join(" and ");
    const before = await counts();
    await change(cluster);
    await cluster.settle();
    const after = await counts();
    if (after !== before) throw new Error(`With ${name}, the replicas' recoveries went from ${before} to ${after}.`);
  }
  return { kind: name, name, isSlow: true, inject };
}

/** Moves the coordinators too, since they are the leaders of Kafka's own topics. */
async function moveEveryLeader(cluster: Cluster): Promise<void> {
  const { kafka } = cluster.client;
  const { topics } = await withAdmin(kafka, (admin) => admin.fetchTopicMetadata({ topics: cluster.allTopics }));
  const moves = topics.map(({ name, partitions }) => ({
    topic: name,
    partitionAssignment: partitions.map(({ partitionId, leader, replicas }) => ({
      partition: partitionId,
      replicas: [...replicas.filter((id) => id !== leader), leader],
    })),
  }));
  await withAdmin(kafka, (admin) => admin.alterPartitionReassignments({ topics: moves }));
  const election = ["--bootstrap-server", cluster.addresses, "--election-type", "preferred", "--all-topic-partitions"];
  await runKafkaJava("org.apache.kafka.tools.LeaderElectionCommand", election);
  await cluster.until("every partition has another leader", async () => {
    const now = await withAdmin(kafka, (admin) => admin.fetchTopicMetadata({ topics: cluster.allTopics }));
    return now.topics.every(({ name, partitions }) => {
      const before = topics.find((topic) => topic.name === name)!.partitions;
      return partitions.every(
        ({ partitionId, leader }) => leader !== before.find((each) => each.partitionId === partitionId)!.leader,
      );
    });
  });
}

async function restartInTurn(cluster: Cluster): Promise<void> {
  for (const broker of cluster.options.brokers) {
    await broker.stop();
    await cluster.caughtUp();
    await broker.restart();
    await cluster.inSync();
  }
}
