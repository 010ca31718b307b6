import { rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import type { Replica, Trip } from "./replica.js";
import { PIPELINES, SNAPSHOT_SECONDS, type Rig } from "./rig.js";

export interface Fault {
  /** Faults of one kind share a row in the report. */
  readonly kind: string;
  readonly name: string;
  /** Does the harm, and returns once the servers are whole again. */
  readonly inject: (rig: Rig) => Promise<unknown>;
}

type Step = readonly [Trip["moment"], Trip["call"]];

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
/** Each leaves the sleeper about to write. */
const FREEZE_STEPS: readonly Step[] = [
  ["before", "Produce"],
  ["before", "EndTxn"],
  ["before", "eval"],
];
const CUT_STEPS: readonly Step[] = [
  ["sent", "EndTxn"],
  ["sent", "Produce"],
  ["sent", "TxnOffsetCommit"],
];

const TWO_SNAPSHOTS_MS = 2000 * SNAPSHOT_SECONDS;

export const FAULTS: readonly Fault[] = [
  ...atEach("kill -9 in a commit", COMMIT_STEPS, "SIGKILL", killAt),
  ...atEach("kill -9 in a snapshot", SNAPSHOT_STEPS, "SIGKILL", killAt),
  ...atEach("kill -9 in a restore", RESTORE_STEPS, "SIGKILL", async (rig, trip) => {
    const newcomer = rig.addReplica(trip);
    await rig.until("the newcomer trips", () => !rig.replicas.includes(newcomer));
  }),
  ...atEach("replica frozen", FREEZE_STEPS, "SIGSTOP", async (rig, trip) => {
    const sleeper = await tripOne(rig, trip);
    await rig.caughtUp();
    // So that its successor has a newer snapshot to be overwritten.
    await setTimeout(TWO_SNAPSHOTS_MS);
    sleeper.signal("SIGCONT");
  }),
  ...atEach("connection cut", CUT_STEPS, "cut", (rig, trip) => tripOne(rig, trip)),

  fault("replica added and removed", async (rig) => {
    rig.addReplica();
    await rig.balanced();
    const leaver = rig.pick(rig.replicas);
    leaver.signal("SIGTERM");
    if ((await Promise.race([leaver.exited, setTimeout(10_000, "late", { ref: false })])) !== 0)
      throw new Error("A replica did not stop cleanly within 10 seconds of SIGTERM.");
  }),

  brokerFault("a partition's leader", (rig) =>
    rig.topic(rig.pick(PIPELINES), rig.pick(["events", "signals"] as const)),
  ),
  brokerFault("the transaction coordinator", () => "__transaction_state"),
  brokerFault("the group coordinator", () => "__consumer_offsets"),

  fault("Redis killed", async (rig) => {
    await rig.redisServer.kill();
    await setTimeout(TWO_SNAPSHOTS_MS);
    await rig.caughtUp();
    await rig.redisServer.restart();
  }),
  fault("Redis wiped, and a kill -9", async (rig) => {
    await killOne(rig);
    await rig.redis.flushall();
  }),
  fault("Redis rolled back, and a kill -9", async (rig) => {
    await rig.redis.save();
    await setTimeout(TWO_SNAPSHOTS_MS);
    await killOne(rig);
    await rig.redisServer.restart();
    rmSync(join(rig.redisServer.folder, "dump.rdb"));
  }),
  fault("Redis full, and a kill -9", async (rig) => {
    await rig.redis.config("SET", "maxmemory", "1");
    await setTimeout(TWO_SNAPSHOTS_MS);
    await killOne(rig);
    await rig.caughtUp();
    await rig.redis.config("SET", "maxmemory", "0");
  }),
  fault("snapshots corrupted, and a kill -9", async (rig) => {
    await rig.until("there are snapshots", async () => (await rig.redis.keys("*:state")).length > 0);
    await killOne(rig);
    for (const hash of (await rig.redis.keys("*:state")).sort()) {
      const field = rig.pick((await rig.redis.hkeys(hash)).sort());
      const bytes = (await rig.redis.hgetBuffer(hash, field))!;
      bytes[bytes.length >> 1]! ^= 0x10;
      await rig.redis.hset(hash, field, bytes);
    }
  }),
];

function fault(kind: string, inject: Fault["inject"]): Fault {
  return { kind, name: kind, inject };
}

function atEach(
  kind: string,
  steps: readonly Step[],
  action: Trip["action"],
  inject: (rig: Rig, trip: Trip) => Promise<unknown>,
): Fault[] {
  return steps.map(([moment, call]) => ({
    kind,
    name: `${kind}: ${moment === "before" ? `before ${call}` : `${call} ${moment}`}`,
    inject: (rig) => inject(rig, { moment, call, action }),
  }));
}

async function tripOne(rig: Rig, trip: Trip): Promise<Replica> {
  const victim = rig.pick(rig.replicas);
  victim.arm(trip);
  await rig.until(`a replica trips at ${trip.call}`, () => victim.hasTripped);
  return victim;
}

async function killAt(rig: Rig, trip: Trip): Promise<void> {
  await (
    await tripOne(rig, trip)
  ).exited;
}

async function killOne(rig: Rig): Promise<void> {
  const victim = rig.pick(rig.replicas);
  victim.signal("SIGKILL");
  await victim.exited;
}

function brokerFault(role: string, topicOf: (rig: Rig) => string): Fault {
  async function inject(rig: Rig): Promise<void> {
    const { brokers } = rig.options;
    const { leader } = rig.pick(await rig.partitionsOf(topicOf(rig)));
    const victim = brokers.find(({ id }) => id === leader)!;
    await victim.kill();
    await rig.until("it is replaced", async () => (await rig.partitionsOf()).every(({ isr }) => !isr.includes(leader)));
    await rig.caughtUp();
    await victim.restart();
    await rig.until("it has caught up", async () =>
      (await rig.partitionsOf()).every(({ isr }) => isr.length === brokers.length),
    );
  }
  return { kind: "broker killed", name: `broker killed: ${role}`, inject };
}
