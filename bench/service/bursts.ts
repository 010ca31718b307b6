import { setTimeout } from "node:timers/promises";
import { boundsOf, follow } from "../../services/runtime/kafka/read-topic.js";
import type { BenchOptions, Benchmark } from "../benchmark.js";
import { simulated, take, type SimulatedBar } from "../harness/bar-files.js";
import { median, compareRuns, type Figures } from "../harness/compare-runs.js";
import { InputTopic, withStack, type Stack } from "../harness/stack.js";
import { ConsumerGroup, type Program, type Member } from "../harness/consumer-group.js";

const SYMBOLS = 5000;
const POLL_MS = 20;
const BURST_EVERY_MS = 2500;

/** With its optimising compiler, a new broker spends half a core compiling for minutes, which an old one does not. */
const QUICK_TO_WARM = { isShortLived: true };

/** signalbox's run outlasts the time between snapshots, so that one falls in it. The peer has no state. */
const RUNS = {
  signalbox: { warmUpMinutes: 150, watchedMs: 65_000 },
  "kafka-streams": { warmUpMinutes: 30, watchedMs: 15_000 },
};

/** Measures how soon a subscriber has the committed signals of a minute's bars, when all symbols send theirs at once. */
export const bursts: Benchmark = (bench) =>
  withStack((stack) => {
    const runOf = (program: keyof typeof RUNS) => (): Promise<Figures> => {
      const { warmUpMinutes, watchedMs } = RUNS[program];
      return withWarmMarket(bench, stack, program, warmUpMinutes, (market) => inBursts(market, watchedMs));
    };
    return compareRuns(bench, "5,000 symbols", {
      signalbox: runOf("signalbox"),
      "Kafka Streams, pass-through": runOf("kafka-streams"),
    });
  }, QUICK_TO_WARM);

/** Sends every symbol's bar at once, and measures the time until the last of their signals. */
async function inBursts(market: LiveMarket, watchedMs: number): Promise<Figures> {
  const burstsMs: number[] = [];
  while (burstsMs.length * BURST_EVERY_MS < watchedMs) {
    const rested = setTimeout(BURST_EVERY_MS);
    await market.sendMinute();
    burstsMs.push(Math.max(...(await market.delaysMs())));
    await rested;
  }
  return { "median burst, ms": median(burstsMs), "slowest burst": Math.max(...burstsMs) };
}

async function withWarmMarket(
  bench: BenchOptions,
  stack: Stack,
  program: Program,
  warmUpMinutes: number,
  measure: (market: LiveMarket) => Promise<Figures>,
): Promise<Figures> {
  const bars = simulated(Infinity, SYMBOLS);
  const group = new ConsumerGroup(bench, await InputTopic.filled(stack, "market", take(bars, warmUpMinutes * SYMBOLS)));
  const market = new LiveMarket(group, await group.start(program), bars);
  await group.caughtUp(market.member);
  const done = new AbortController();
  const following = (await boundsOf(stack.client.kafka, group.outputTopic)).map(({ endOffset }, partition) =>
    follow(stack.client.kafka, group.outputTopic, partition, endOffset, {
      signal: done.signal,
      onRecords(records) {
        for (const { value } of records) market.received(value!);
        return Promise.resolve();
      },
      onOutage: (outage) => done.abort(outage),
    }),
  );
  try {
    return await measure(market);
  } finally {
    done.abort();
    await Promise.all([...following, market.member.stop()]);
  }
}

/** Sends bars to a running member, and times their signals. */
class LiveMarket {
  private readonly dueMs = new Map<string, number>();
  private readonly answeredMs: number[] = [];

  constructor(
    private readonly group: ConsumerGroup,
    readonly member: Member,
    private readonly bars: Iterator<SimulatedBar, void>,
  ) {}

  /** Sends one bar for every symbol. */
  sendMinute(): Promise<void> {
    const bars = [...take(this.bars, SYMBOLS)];
    const nowMs = performance.now();
    for (const bar of bars) this.dueMs.set(bar.symbol + bar.time, nowMs);
    return this.group.input.send(bars);
  }

  received(signal: Buffer): void {
    const { symbol, time } = JSON.parse(signal.toString()) as SimulatedBar;
    const dueMs = this.dueMs.get(symbol + time);
    if (this.dueMs.delete(symbol + time)) this.answeredMs.push(performance.now() - dueMs!);
  }

  /** Returns the latencies of the bars sent since the last call, once all are answered. */
  async delaysMs(): Promise<number[]> {
    while (this.dueMs.size > 0) {
      this.member.assertRunning();
      await setTimeout(POLL_MS);
    }
    return this.answeredMs.splice(0);
  }
}
