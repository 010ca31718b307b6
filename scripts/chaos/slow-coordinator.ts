// Before Kafka 3.9.1, a group coordinator applies commits on the thread that also loads __consumer_offsets, so a long
// load leaves committed offsets unseen (KAFKA-17507). These faults kill a replica during such a load.
import { appendFileSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { Broker } from "kafkajs";
import { disconnect } from "../../services/runtime/kafka/client.js";
import { errorTypeOf } from "../../services/runtime/kafka/failures.js";
import { createCluster } from "../../services/runtime/kafka/kafkajs-internals.js";
import { boundsOf } from "../../services/runtime/kafka/read-topic.js";
import type { Cluster } from "./cluster.js";
import type { Fault } from "./fault.js";
import { killAt, killOne } from "./faults.js";

// Kafka hashes the service's group, "slow.signalbox", to partition 0 of __consumer_offsets, which is loaded first. It
// hashes the other group to partition 1.
const PREFIX = "slow.";
const OTHER_GROUP = "others";
const OTHER_LOG = "logs/__consumer_offsets-1/00000000000000000000";
const RECORDS_TO_LOAD = 8_000_000;
const COPIES_PER_WRITE = 10_000;
// These are positions in a record batch: https://kafka.apache.org/documentation/#recordbatch
const [LENGTH_AT, BODY_AT, LAST_OFFSET_DELTA_AT] = [8, 12, 23];

export const SLOW_COORDINATOR_ROUND = {
  brokerCount: 1,
  properties: ["offsets.topic.num.partitions=2", "log.cleaner.enable=false"],
  prefix: PREFIX,
  allFaults: [
    whileLoading("kill -9 after a commit", killOne),
    whileLoading("kill -9 in a commit", (cluster) =>
      killAt(cluster, { moment: "answered", call: "TxnOffsetCommit", action: "SIGKILL" }),
    ),
  ],
};

function whileLoading(what: string, kill: (cluster: Cluster) => Promise<void>): Fault {
  async function inject(cluster: Cluster): Promise<void> {
    const broker = cluster.options.brokers[0]!;
    const topics = cluster.options.workloads.map(({ pipeline, partitionCount }) => ({
      topic: cluster.topic(pipeline),
      partitions: Array.from({ length: partitionCount }, (_, partition) => ({ partition, offset: "0" })),
    }));
    const commit = { groupId: OTHER_GROUP, groupGenerationId: -1, memberId: "", topics };
    // The last fault's load may still be going on.
    await cluster.until("the other group commits", () =>
      askOtherCoordinator(cluster, (coordinator) => coordinator.offsetCommit(commit)).then(() => true),
    );
    await broker.stop();
    repeatLastBatch(join(broker.folder, OTHER_LOG));
    await broker.restart();

    const before = await signalEnds(cluster);
    await cluster.until("a partition commits", async () =>
      (await signalEnds(cluster)).some((end, index) => end > before[index]! + 1),
    );
    const fetch = { groupId: OTHER_GROUP, topics };
    const answer = await askOtherCoordinator(cluster, (coordinator) => coordinator.offsetFetch(fetch)).catch(
      errorTypeOf,
    );
    if (answer !== "GROUP_LOAD_IN_PROGRESS")
      throw new Error("The coordinator had loaded before any replica committed.");
    await kill(cluster);
  }
  const name = `slow coordinator: ${what}`;
  return { kind: name, name, inject };
}

async function askOtherCoordinator(cluster: Cluster, ask: (coordinator: Broker) => Promise<unknown>): Promise<unknown> {
  const connections = createCluster(cluster.client.kafka);
  try {
    await connections.connect();
    await connections.addTargetTopic(cluster.topic("market"));
    return await ask(await connections.findGroupCoordinator({ groupId: OTHER_GROUP }));
  } finally {
    await disconnect(connections);
  }
}

async function signalEnds(cluster: Cluster): Promise<number[]> {
  const topics = cluster.options.workloads.map(({ pipeline }) => cluster.topic(pipeline, "signals"));
  const bounds = await Promise.all(topics.map((topic) => boundsOf(cluster.client.kafka, topic)));
  return bounds.flat().map(({ endOffset }) => endOffset);
}

/** A batch's checksum leaves out its base offset, so copies differ in that alone. */
function repeatLastBatch(segment: string): void {
  const bytes = readFileSync(`${segment}.log`);
  let start = 0;
  for (let next = 0; next < bytes.length; next += BODY_AT + bytes.readInt32BE(next + LENGTH_AT)) start = next;
  const batch = bytes.subarray(start);
  const recordCount = batch.readInt32BE(LAST_OFFSET_DELTA_AT) + 1;
  const copies = Buffer.alloc(batch.length * COPIES_PER_WRITE, batch);
  for (let offset = Number(batch.readBigInt64BE()) + recordCount; offset < RECORDS_TO_LOAD;) {
    for (let at = 0; at < copies.length; at += batch.length, offset += recordCount)
      copies.writeBigInt64BE(BigInt(offset), at);
    appendFileSync(`${segment}.log`, copies);
  }
  // The broker rebuilds an index that is missing.
  for (const suffix of ["index", "timeindex"]) rmSync(`${segment}.${suffix}`, { force: true });
}
