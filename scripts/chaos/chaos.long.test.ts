import { randomUUID } from "node:crypto";
import { describe, expect, onTestFinished, test } from "vitest";
import { brokers } from "../../services/testing/deployment.js";
import { KafkaBroker } from "../stack/kafka-broker.js";
import { ensurePrograms } from "../stack/system-packages.js";
import { needs } from "../testing/needs.js";
import { FAULTS } from "./faults.js";
import { runRound } from "./round.js";
import { WORKLOADS } from "./workloads.js";

function round(names, options) {
  const faults = FAULTS.filter(({ name }) => names.includes(name));
  expect(faults).toHaveLength(names.length);
  return runRound({
    ...{ seed: 1, faults, faultCount: faults.length, eventCount: 0, eventsPerSecond: 75, sessionSeconds: 3 },
    ...{ workloads: WORKLOADS, prefix: `${randomUUID()}.`, onLog: () => undefined, onFault: () => undefined },
    ...options,
  });
}

describe.skipIf(!brokers)("a short chaos round", () => {
  test("on three brokers loses, repeats and changes nothing", async (context) => {
    needs(context, () => ensurePrograms("javac"));
    const properties = ["broker.session.timeout.ms=4000", "broker.heartbeat.interval.ms=500"];
    const cluster = await KafkaBroker.startCluster(3, { isShortLived: true, properties });
    onTestFinished(() => Promise.all(cluster.map((broker) => broker.remove())));
    const names = [
      "kill -9 in a commit: Produce answered",
      "kill -9 in a restore: hscan answered",
      "replica frozen and evicted: before EndTxn",
      "forwarder killed: before OffsetCommit",
      "connection cut: EndTxn sent",
      "broker killed: the transaction coordinator",
      "every leader moved",
      "snapshots corrupted, and a kill -9",
    ];
    const { outputs, swapCount } = await round(names, { brokers: cluster });
    for (const output of Object.values(outputs)) expect(output).toMatchObject({ lost: 0, repeated: 0, changed: 0 });
    expect(Math.min(...Object.values(outputs).map(({ expected }) => expected), swapCount)).toBeGreaterThan(0);
  }, 600_000);

  test.for([
    ["fencing", "replica frozen and evicted: before EndTxn", "repeated"],
    ["transaction", "kill -9 in a commit: Produce answered", "repeated"],
    ["commit-order", "kill -9 in a commit: EndTxn answered", "lost"],
  ])("fails once the %s is taken out", { timeout: 400_000 }, async ([without, name, difference], context) => {
    needs(context, () => ensurePrograms("javac"));
    const { outputs } = await round([name], { brokers: [{ address: brokers }], without, faultCount: 3 });
    expect(outputs.signals[difference]).toBeGreaterThan(0);
  });
});
