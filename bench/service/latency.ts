import type { BenchOptions, Benchmark } from "../benchmark.js";
import { compareRuns, type Figures } from "../harness/compare-runs.js";
import { ConsumerGroup, type Program } from "../harness/consumer-group.js";
import { runPeer } from "../harness/python.js";
import { InputTopic, withStack, type Stack } from "../harness/stack.js";

/** This outlasts the time between snapshots, so that each partition takes one. */
const WATCHED_SECONDS = 65;

/** Times each bar from when it was due until a subscriber has its committed answer, at 1,000 a second among 5,000 symbols. */
export const latency: Benchmark = (bench) =>
  withStack((stack) =>
    compareRuns(bench, "5,000 symbols", {
      signalbox: () => timeAnswers(bench, stack, "signalbox"),
      "librdkafka, pass-through": () => timeAnswers(bench, stack, "relay"),
    }),
  );

async function timeAnswers(bench: BenchOptions, stack: Stack, program: Program): Promise<Figures> {
  const group = new ConsumerGroup(bench, await InputTopic.filled(stack, "market", []));
  const member = await group.start(program);
  try {
    const { stdout } = await runPeer("latency.py", [
      stack.brokers,
      group.input.name,
      group.outputTopic,
      WATCHED_SECONDS,
    ]);
    const timed = JSON.parse(stdout) as Record<"median_ms" | "p99_ms" | "missing", number>;
    if (timed.missing > 0) throw new Error(`${timed.missing} bars got no answer.`);
    return { "median ms": timed.median_ms, "p99 ms": timed.p99_ms };
  } finally {
    await member.stop();
  }
}
