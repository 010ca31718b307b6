import { setTimeout } from "node:timers/promises";
import { boundsOf, follow } from "../../services/runtime/kafka/read-topic.js";
import type { BenchOptions, Benchmark } from "../benchmark.js";
import { simulated, take } from "../harness/bar-files.js";
import { compareRuns, type Figures } from "../harness/compare-runs.js";
import { ConsumerGroup, type Member } from "../harness/consumer-group.js";
import { InputTopic, withStack, type Stack } from "../harness/stack.js";

const WARM_UP_MINUTES = 150;
const BARS_A_MS = 1;
const SEND_EVERY_MS = 20;
const BEFORE_KILL_MS = 15_000;
/** A partition counts as served again once it has had no pause for this long. */
const STEADY_MS = 2000;
const BROKER = { isShortLived: true, properties: ["group.min.session.timeout.ms=6000"] };

/** Kills one of two replicas, which have their default settings, while 1,000 bars a second flow. */
export const failover: Benchmark = (bench) =>
  withStack(
    (stack) =>
      compareRuns(bench, "kill -9", {
        "5,000 symbols": () => killOneOfTwo(bench, stack, 5000),
        "10 symbols": () => killOneOfTwo(bench, stack, 10),
      }),
    BROKER,
  );

async function killOneOfTwo(bench: BenchOptions, stack: Stack, symbolCount: number): Promise<Figures> {
  const bars = simulated(Infinity, symbolCount);
  const input = await InputTopic.filled(stack, "market", take(bars, WARM_UP_MINUTES * symbolCount));
  const group = new ConsumerGroup(bench, input);
  const [victim, survivor] = [await group.start("signalbox"), await group.start("signalbox")];
  await group.caughtUp(victim);
  await group.caughtUp(survivor);

  const done = new AbortController();
  const { arrivalsMs, following } = await subscribe(group, done);
  const startMs = performance.now();
  let sent = 0;
  async function sendUntil(isOver: () => boolean, watched: Member): Promise<void> {
    while (!isOver()) {
      await setTimeout(SEND_EVERY_MS);
      watched.assertRunning();
      done.signal.throwIfAborted();
      const due = [...take(bars, Math.floor((performance.now() - startMs) * BARS_A_MS) - sent)];
      sent += due.length;
      await input.send(due);
    }
  }
  try {
    await sendUntil(() => performance.now() - startMs > BEFORE_KILL_MS, victim);
    const killedMs = performance.now();
    await victim.stop("SIGKILL");
    const isServed = (times: readonly number[]): boolean => {
      const resumedMs = times.findLast((ms, index) => ms - times[index - 1]! > STEADY_MS) ?? killedMs;
      return times.at(-1)! > Math.max(killedMs, resumedMs) + STEADY_MS;
    };
    // Ten symbols may leave a partition without any.
    const busy = arrivalsMs.filter((times) => times.length > 0);
    await sendUntil(() => busy.every(isServed), survivor);
    const pausesMs = busy.flatMap((times) => times.map((ms, index) => (ms > killedMs ? ms - times[index - 1]! : 0)));
    return { "longest pause, s": Math.max(...pausesMs) / 1000 };
  } finally {
    done.abort();
    await Promise.all([following, victim.stop(), survivor.stop()]);
  }
}

/** Notes when each partition's committed signals arrive. */
async function subscribe(
  { input, outputTopic }: ConsumerGroup,
  done: AbortController,
): Promise<{ arrivalsMs: number[][]; following: Promise<unknown> }> {
  const { kafka } = input.stack.client;
  const bounds = await boundsOf(kafka, outputTopic);
  const arrivalsMs = bounds.map((): number[] => []);
  const followers = bounds.map(({ endOffset }, partition) =>
    follow(kafka, outputTopic, partition, endOffset, {
      signal: done.signal,
      onRecords(records) {
        if (records.length > 0) arrivalsMs[partition]!.push(performance.now());
        return Promise.resolve();
      },
      onOutage: (outage) => done.abort(outage),
    }),
  );
  return { arrivalsMs, following: Promise.all(followers) };
}
