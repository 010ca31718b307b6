import { setTimeout } from "node:timers/promises";
import { boundsOf, follow } from "../../services/runtime/kafka/read-topic.js";
import type { Bench, Benchmark } from "../benchmark.js";
import { simulated, type SimulatedBar } from "../rig/bar-files.js";
import { median, percentile, race, type Figures } from "../rig/race.js";
import { InputTopic, withStack, type Stack } from "../rig/stack.js";
import { Group, type Program, type Member } from "../rig/group.js";

const SYMBOLS = 5000;
/** A trading day. It also leaves each partition with nearly the most that it ever has to replay. */
const WARM_UP_MINUTES = 390;
/** Longer than the time between snapshots, so that one falls in every turn. */
const WATCHED_MS = 65_000;
const BARS_A_MS = 1;
const SEND_EVERY_MS = 2;
const BURST_EVERY_MS = 2500;

/** From when each bar is due to be sent until a subscriber has its committed signal, at 1,000 bars a second. */
export const latency: Benchmark = (bench) =>
  besideKafkaStreams(bench, async (market) => {
    const startMs = performance.now();
    for (let sent = 0; sent < WATCHED_MS * BARS_A_MS; await setTimeout(SEND_EVERY_MS)) {
      const dueCount = Math.floor((performance.now() - startMs) * BARS_A_MS) - sent;
      await market.send(Array.from({ length: dueCount }, () => startMs + ++sent / BARS_A_MS));
    }
    const delaysMs = await market.delaysMs();
    return { "p99 ms": percentile(delaysMs, 0.99), "median ms": median(delaysMs), "slowest ms": percentile(delaysMs, 1) };
  });

/** From when every symbol's bar is due, all at once, until a subscriber has the last of their signals. */
export const burst: Benchmark = (bench) =>
  besideKafkaStreams(bench, async (market) => {
    const burstsMs: number[] = [];
    while (burstsMs.length * BURST_EVERY_MS < WATCHED_MS) {
      await setTimeout(BURST_EVERY_MS);
      await market.sendMinute();
      burstsMs.push(percentile(await market.delaysMs(), 1));
    }
    return { "slowest burst, ms": percentile(burstsMs, 1), "median burst, ms": median(burstsMs) };
  });

/** After kill -9, from when the next replica owns the partitions until it has answered the bars that were waiting. */
export const restart: Benchmark = (bench) =>
  withStack((stack) => {
    const measure = (meanwhile?: () => Promise<void>): Promise<Figures> =>
      withWarmMarket(bench, stack, "signalbox", async (market) => {
        await market.member.stop("SIGKILL");
        await meanwhile?.();
        const sentMs = await market.sendMinute();
        market.member = await market.group.start("signalbox");
        const seconds = (await market.delaysMs()).map((ms) => (sentMs + ms - market.member.ownedMs) / 1000);
        return { "last signal, s": Math.max(...seconds), "first signal, s": Math.min(...seconds) };
      });
    return race(bench, "5,000 symbols", {
      "from the snapshots": () => measure(),
      "with Redis wiped": () => measure(() => stack.redis.restart()),
    });
  });

function besideKafkaStreams(bench: Bench, measure: (market: LiveMarket) => Promise<Figures>): Promise<string[][]> {
  return withStack((stack) =>
    race(bench, "5,000 symbols", {
      signalbox: () => withWarmMarket(bench, stack, "signalbox", measure),
      "Kafka Streams, pass-through": () => withWarmMarket(bench, stack, "kafka-streams", measure),
    }),
  );
}

async function withWarmMarket(
  bench: Bench,
  stack: Stack,
  program: Program,
  measure: (market: LiveMarket) => Promise<Figures>,
): Promise<Figures> {
  const bars = simulated(Infinity, SYMBOLS);
  const group = new Group(bench, await InputTopic.filled(stack, "market", take(bars, WARM_UP_MINUTES * SYMBOLS)));
  const market = new LiveMarket(group, await group.start(program), bars);
  await group.caughtUp(market.member);
  const done = new AbortController();
  const following = (await boundsOf(stack.client.kafka, group.outputTopic)).map(({ endOffset }, partition) =>
    follow(stack.client.kafka, group.outputTopic, partition, endOffset, {
      signal: done.signal,
      onRecords: (records) => Promise.resolve(records.forEach(({ value }) => market.received(value!))),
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
    readonly group: Group,
    public member: Member,
    private readonly bars: Iterator<SimulatedBar, void>,
  ) {}

  /** One bar for each of these times. */
  send(duesMs: readonly number[], bars = [...take(this.bars, duesMs.length)]): Promise<void> {
    bars.forEach((bar, index) => this.dueMs.set(bar.symbol + bar.time, duesMs[index]!));
    return this.group.input.send(bars);
  }

  /** Returns when they were due. */
  async sendMinute(): Promise<number> {
    const bars = [...take(this.bars, SYMBOLS)];
    const nowMs = performance.now();
    await this.send(Array<number>(SYMBOLS).fill(nowMs), bars);
    return nowMs;
  }

  received(signal: Buffer): void {
    const { symbol, time } = JSON.parse(signal.toString()) as SimulatedBar;
    const dueMs = this.dueMs.get(symbol + time);
    if (this.dueMs.delete(symbol + time)) this.answeredMs.push(performance.now() - dueMs!);
  }

  /** Of the bars sent since the last call, once all are answered. */
  async delaysMs(): Promise<number[]> {
    for (; this.dueMs.size > 0; await setTimeout(20)) this.member.assertRunning();
    return this.answeredMs.splice(0);
  }
}

function* take<Item>(items: Iterator<Item, void>, count: number): Generator<Item> {
  for (let taken = 0; taken < count; taken++) yield items.next().value!;
}
