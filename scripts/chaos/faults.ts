import { rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { evictMember } from "../../services/runtime/kafka/evict-member.js";
import type { Cluster } from "./cluster.js";
import type { Fault } from "./fault.js";
import type { Forwarding } from "./forwarding.js";
import { PLANNED_MOVES } from "./planned-moves.js";
import type { Replica, Failpoint } from "./replica.js";

type Step = readonly [Failpoint["moment"], Failpoint["call"]];

const COMMIT_STEPS: readonly Step[] = [
  ["answered", "AddPartitionsToTxn"],
  ["sent", "Produce"],
  ["answered", "Produce"],
  ["answered", "AddOffsetsToTxn"],
  ["answered", "TxnOffsetCommit"],
  ["sent", "EndTxn"],
  ["answered", "EndTxn"],
];
const SNAPSHOT_STEPS: readonly Step[] = [
  ["answered", "hset"],
  ["sent", "eval"],
  ["answered", "eval"],
];
const RESTORE_STEPS: readonly Step[] = [
  ["answered", "InitProducerId"],
  ["answered", "get"],
  ["answered", "hscan"],
  ["answered", "Fetch"],
];
/** Each step freezes a replica just before it writes. */
const FREEZE_STEPS: readonly Step[] = [
  ["before", "AddPartitionsToTxn"],
  ["before", "Produce"],
  ["before", "TxnOffsetCommit"],
  ["before", "EndTxn"],
  ["before", "eval"],
];
const CUT_STEPS: readonly Step[] = [
  ["sent", "Fetch"],
  ["sent", "AddPartitionsToTxn"],
  ["sent", "AddOffsetsToTxn"],
  ["sent", "Produce"],
  ["sent", "TxnOffsetCommit"],
  ["sent", "EndTxn"],
  ["sent", "hset"],
  ["sent", "eval"],
];
/** These lie before a batch is in PostgreSQL, in doubt, and there but not yet in the forwarder's place. */
const FORWARD_STEPS: readonly Step[] = [
  ["before", "COMMIT"],
  ["sent", "COMMIT"],
  ["before", "OffsetCommit"],
];

export const FAULTS: readonly Fault[] = [
  ...atEach("kill -9 in a commit", COMMIT_STEPS, "SIGKILL", killAt),
  ...atEach("kill -9 in a snapshot", SNAPSHOT_STEPS, "SIGKILL", killAt),
  ...atEach("kill -9 in a restore", RESTORE_STEPS, "SIGKILL", async (cluster, failpoint) => {
    const added = await cluster.addReplica(failpoint);
    await cluster.until("the new replica hits its failpoint", () => added.hasExited);
  }),
  ...atEach("replica frozen and evicted", FREEZE_STEPS, "SIGSTOP", async (cluster, failpoint) => {
    const frozen = await trigger(cluster, cluster.pick(cluster.replicas), failpoint);
    // It wakes sooner than if its session had ended, and so with more reason to think that it still owns its partitions.
    await evictMember(cluster.client.kafka, cluster.group, frozen.joined!.memberId);
    await wakeOnceReplaced(cluster, frozen);
  }),
  slowFault("replica frozen past its session", async (cluster) => {
    const failpoint = { moment: "before", call: "EndTxn", action: "SIGSTOP" } as const;
    await wakeOnceReplaced(cluster, await trigger(cluster, cluster.pick(cluster.replicas), failpoint));
  }),
  ...atEach("connection cut", CUT_STEPS, "cut", (cluster, failpoint) =>
    trigger(cluster, cluster.pick(cluster.replicas), failpoint),
  ),

  fault("replica added and removed", async (cluster) => {
    await cluster.addReplica();
    await cluster.balanced();
    const leaving = cluster.pick(cluster.replicas);
    leaving.signal("SIGTERM");
    if ((await Promise.race([leaving.exited, setTimeout(10_000, "late", { ref: false })])) !== 0)
      throw new Error("A replica did not stop cleanly within 10 seconds of SIGTERM.");
  }),

  brokerFault("a partition's leader", (cluster) =>
    cluster.topic(cluster.pick(cluster.options.workloads).pipeline, cluster.pick(["events", "signals"] as const)),
  ),
  brokerFault("the transaction coordinator", () => "__transaction_state"),
  brokerFault("the group coordinator", () => "__consumer_offsets"),
  ...PLANNED_MOVES,

  fault("Redis killed", async (cluster) => {
    await cluster.redisServer.kill();
    await snapshotsDue(cluster);
    await cluster.caughtUp();
    await cluster.redisServer.restart();
  }),
  slowFault("Redis wiped, and a kill -9", async (cluster) => {
    await killOne(cluster);
    await cluster.redis.flushall();
  }),
  slowFault("Redis rolled back, and a kill -9", async (cluster) => {
    await cluster.redis.save();
    await cluster.snapshotted();
    await killOne(cluster);
    await cluster.redisServer.restart();
    rmSync(join(cluster.redisServer.folder, "dump.rdb"));
  }),
  fault("Redis full, and a kill -9", async (cluster) => {
    await cluster.redis.config("SET", "maxmemory", "1");
    await snapshotsDue(cluster);
    await killOne(cluster);
    await cluster.caughtUp();
    await cluster.redis.config("SET", "maxmemory", "0");
  }),
  slowFault("snapshots corrupted, and a kill -9", async (cluster) => {
    await cluster.until("there are snapshots", async () => (await cluster.redis.keys("*:state")).length > 0);
    await killOne(cluster);
    for (const hash of (await cluster.redis.keys("*:state")).sort()) {
      const field = cluster.pick((await cluster.redis.hkeys(hash)).sort());
      const bytes = (await cluster.redis.hgetBuffer(hash, field))!;
      bytes[bytes.length >> 1]! ^= 0x10;
      await cluster.redis.hset(hash, field, bytes);
    }
  }),

  ...atEach("forwarder killed", FORWARD_STEPS, "SIGKILL", async (cluster, failpoint, forwarding) => {
    const pipeline = cluster.pick(forwarding.pipelines);
    const victim = forwarding.forwarders.get(pipeline)!;
    await trigger(cluster, victim, failpoint);
    await victim.exited;
    forwarding.startForwarder(pipeline);
  }),
  fault("PostgreSQL killed", (_, { postgres }) => postgres.restart()),
];

function fault(kind: string, inject: Fault["inject"]): Fault {
  return { kind, name: kind, inject };
}

function slowFault(kind: string, inject: Fault["inject"]): Fault {
  return { ...fault(kind, inject), isSlow: true };
}

function atEach(
  kind: string,
  steps: readonly Step[],
  action: Failpoint["action"],
  inject: (cluster: Cluster, failpoint: Failpoint, forwarding: Forwarding) => Promise<unknown>,
): Fault[] {
  return steps.map(([moment, call]) => ({
    kind,
    name: `${kind}: ${moment === "before" ? `before ${call}` : `${call} ${moment}`}`,
    inject: (cluster, forwarding) => inject(cluster, { moment, call, action }, forwarding),
  }));
}

async function trigger(cluster: Cluster, victim: Replica, failpoint: Failpoint): Promise<Replica> {
  victim.arm(failpoint);
  await cluster.until(`a process hits its failpoint at ${failpoint.call}`, () => victim.hasHitFailpoint);
  return victim;
}

/** The next owner first writes newer snapshots, which the frozen replica must not overwrite. */
async function wakeOnceReplaced(cluster: Cluster, frozen: Replica): Promise<void> {
  await cluster.snapshotted();
  await cluster.caughtUp();
  frozen.signal("SIGCONT");
}

/** Waits until each partition has tried to write a snapshot. */
function snapshotsDue({ options }: Cluster): Promise<void> {
  return setTimeout(1500 * options.snapshotSeconds);
}

export async function killAt(cluster: Cluster, failpoint: Failpoint): Promise<void> {
  const victim = await trigger(cluster, cluster.pick(cluster.replicas), failpoint);
  await victim.exited;
  // Half the time the survivor takes over, and otherwise the replacement does.
  if (cluster.pick([true, false])) await cluster.caughtUp();
}

export async function killOne(cluster: Cluster): Promise<void> {
  const victim = cluster.pick(cluster.replicas);
  victim.signal("SIGKILL");
  await victim.exited;
}

function brokerFault(role: string, topicOf: (cluster: Cluster) => string): Fault {
  async function inject(cluster: Cluster): Promise<void> {
    const { brokers } = cluster.options;
    const { leader } = cluster.pick(await cluster.partitionsOf(topicOf(cluster)));
    const victim = brokers.find(({ id }) => id === leader)!;
    await victim.kill();
    await cluster.until("it is replaced", async () =>
      (await cluster.partitionsOf()).every(({ isr }) => !isr.includes(leader)),
    );
    await cluster.caughtUp();
    await victim.restart();
    await cluster.inSync();
  }
  return { kind: "broker killed", name: `broker killed: ${role}`, isSlow: true, inject };
}
