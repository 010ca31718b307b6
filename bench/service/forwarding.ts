import { setTimeout } from "node:timers/promises";
import { COMMAND } from "../../scripts/bootstrap.js";
import { PostgresServer } from "../../scripts/stack/postgres-server.js";
import { withAdmin } from "../../services/runtime/kafka/client.js";
import { boundsOf } from "../../services/runtime/kafka/read-topic.js";
import type { BenchOptions, Benchmark } from "../benchmark.js";
import { simulated } from "../harness/bar-files.js";
import { compareRuns, type Figures } from "../harness/compare-runs.js";
import { ConsumerGroup, Member } from "../harness/consumer-group.js";
import { usageProbe } from "../harness/processes.js";
import { InputTopic, withStack } from "../harness/stack.js";

const BARS = 300_000;
const POLL_MS = 100;

/**
 * The service turns a full topic into signals, and then a forwarder puts those into a new table. Each is timed from when
 * it owns its partitions. PostgreSQL has its default settings, so every commit is synced to disk.
 */
export const forwarding: Benchmark = (bench) =>
  withStack(async (stack) => {
    const postgres = await PostgresServer.start({ config: ["fsync = on"] });
    try {
      const input = await InputTopic.filled(stack, "market", simulated(BARS / 10, 10));
      let served: Promise<{ group: ConsumerGroup; figures: Figures }> | undefined;
      return await compareRuns(bench, "10 symbols", {
        "forward, to PostgreSQL": async () => forward(bench, (await (served = serve(bench, input))).group, postgres),
        serve: async () => (await served!).figures,
      });
    } finally {
      await postgres.remove();
    }
  });

async function serve(bench: BenchOptions, input: InputTopic): Promise<{ group: ConsumerGroup; figures: Figures }> {
  const group = new ConsumerGroup(bench, input);
  const member = await group.start("signalbox");
  const seconds = await group.caughtUp(member);
  await member.stop();
  return { group, figures: { "signals a second": input.eventCount / seconds, "peak MB": member.usage().peakMb } };
}

async function forward(bench: BenchOptions, served: ConsumerGroup, postgres: PostgresServer): Promise<Figures> {
  const { id, outputTopic, input } = served;
  const { kafka } = input.stack.client;
  const groupId = `${id}-forward`;
  const end = (await boundsOf(kafka, outputTopic)).reduce((sum, { endOffset }) => sum + endOffset, 0);
  const { nodeFlags, usage } = usageProbe(bench);
  const member = new Member(usage, process.execPath, [
    ...[...nodeFlags, COMMAND, "forward", "market", "--to", await postgres.createDatabase(id), "--from-beginning"],
    ...["--brokers", input.stack.brokers, "--output-prefix", `${id}.`, "--group", groupId],
  ]);
  const seconds = await withAdmin(kafka, async (admin) => {
    for (let committed = 0; committed < end;) {
      await setTimeout(POLL_MS);
      member.assertRunning();
      const [topic] = await admin.fetchOffsets({ groupId, topics: [outputTopic] });
      committed = topic!.partitions.reduce((sum, { offset }) => sum + Number(offset), 0);
    }
    return (performance.now() - member.ownedMs) / 1000;
  });
  await member.stop();
  const [stored] = await postgres.query<{ count: number }>("SELECT count(*)::int FROM market_signals", [], id);
  if (stored!.count !== input.eventCount)
    throw new Error(`${stored!.count} of ${input.eventCount} signals were stored.`);
  return { "signals a second": input.eventCount / seconds, "peak MB": usage().peakMb };
}
