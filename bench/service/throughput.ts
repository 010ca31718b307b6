import { DAY_MS } from "../../services/core/time/units.js";
import { simulateTrains } from "../../services/pipelines/rail/simulator.js";
import type { BenchOptions, Benchmark } from "../benchmark.js";
import { simulated } from "../harness/bar-files.js";
import { runPeer } from "../harness/python.js";
import { compareRuns, type Figures } from "../harness/compare-runs.js";
import { InputTopic, withStack } from "../harness/stack.js";
import { ConsumerGroup, type Program } from "../harness/consumer-group.js";

const BARS = 1_000_000;
// The peer's rate is steady long before this many bars.
const QUIX_BARS = 60_000;
const RAIL_DAYS = 7;

/** Each program reads a full topic on one broker, exactly once, and is timed from when it owns the partitions. */
export const throughput: Benchmark = (bench) =>
  withStack(async (stack) => {
    const few = await InputTopic.filled(stack, "market", simulated(BARS / 10, 10));
    const many = await InputTopic.filled(stack, "market", simulated(BARS / 5000, 5000));
    return compareRuns(bench, "10 symbols", {
      signalbox: () => workThrough(bench, few, "signalbox"),
      "signalbox, 5,000 symbols": () => workThrough(bench, many, "signalbox"),
      "the first release": () => workThrough(bench, few, "first-release"),
      "Quix Streams, TA-Lib and River": async () => ({
        "events a second": Number((await runPeer("quix_peer.py", [stack.brokers, few.name, QUIX_BARS])).stdout),
      }),
    });
  });

/** Sets the market pipeline beside two clients that compute nothing. */
export const passThrough: Benchmark = (bench) =>
  withStack(async (stack) => {
    const input = await InputTopic.filled(stack, "market", simulated(BARS / 10, 10));
    return compareRuns(bench, "10 symbols", {
      signalbox: () => workThrough(bench, input, "signalbox"),
      "kafkajs, pass-through": () => workThrough(bench, input, "kafkajs"),
      "Kafka Streams, pass-through": () => workThrough(bench, input, "kafka-streams"),
    });
  });

/** Measures what each opt-in takes from the plain rate. */
export const optIns: Benchmark = (bench) =>
  withStack(async (stack) => {
    const bars = await InputTopic.filled(stack, "market", simulated(BARS / 10, 10));
    const trains = await InputTopic.filled(
      stack,
      "rail",
      simulateTrains({ seed: 1, startMs: 0, endMs: RAIL_DAYS * DAY_MS }),
    );
    const served =
      (input: InputTopic, ...flags: string[]) =>
      (): Promise<Figures> =>
        workThrough(bench, input, "signalbox", flags);
    const [strategy, forecasts] = [
      ["--strategy", "edge"],
      ["--set", "market.forecastBars=15"],
    ] as const;
    return [
      ...(await compareRuns(bench, "market", {
        plain: served(bars),
        "the strategy edge": served(bars, ...strategy),
        "move forecasts": served(bars, ...forecasts),
        both: served(bars, ...strategy, ...forecasts),
      })),
      ...(await compareRuns(bench, "rail", {
        plain: served(trains),
        refreshes: served(trains, "--set", "rail.refreshSeconds=60"),
      })),
    ];
  });

/** Compares a replica with two worker threads against a replica with one. */
export const workers: Benchmark = (bench) =>
  withStack(async (stack) => {
    const input = await InputTopic.filled(stack, "market", simulated(BARS / 500, 500));
    return compareRuns(bench, "500 symbols", {
      "two workers": () => workThrough(bench, input, "signalbox", ["--workers", "2"]),
      "one worker": () => workThrough(bench, input, "signalbox", ["--workers", "1"]),
    });
  });

async function workThrough(
  bench: BenchOptions,
  input: InputTopic,
  program: Program,
  flags?: string[],
): Promise<Figures> {
  const group = new ConsumerGroup(bench, input);
  const member = await group.start(program, flags);
  const rate = { "events a second": input.eventCount / (await group.caughtUp(member)) };
  await member.stop();
  return ["signalbox", "first-release"].includes(program) ? { ...rate, "peak MB": member.usage().peakMb } : rate;
}
