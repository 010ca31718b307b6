import { setTimeout } from "node:timers/promises";
import { Command } from "commander";
import { wholeNumber } from "../../services/core/options/parsers.js";
import { Random } from "../../services/core/state/random.js";
import { count, fixed } from "../../services/core/text/number-format.js";
import { textTable } from "../../services/core/text/text-table.js";
import { MINUTE_MS, SECOND_MS } from "../../services/core/time/units.js";
import { KafkaBroker } from "../stack/kafka-broker.js";
import { Cluster, WORKERS } from "./cluster.js";
import { memoryTrend } from "./memory-trend.js";
import { Turnover } from "./turnover.js";
import { MARKET, RAIL } from "./workloads.js";

const SEND_EVERY_MS = 100;
const SAMPLE_EVERY_MS = 5 * SECOND_MS;
const BYTES_A_MB = 2 ** 20;

const { minutes, rate } = new Command("npm run soak --")
  .option("--minutes <count>", "how long, of which the first third is the warm-up", wholeNumber(1), 30)
  .option("--rate <count>", "events a second", wholeNumber(1), 2000)
  .parse()
  .opts<{ minutes: number; rate: number }>();

// The servers are stopped by exit listeners, which a signal alone would not run.
for (const name of ["SIGINT", "SIGTERM"]) process.once(name, () => process.exit(130));

const brokers = [await KafkaBroker.start({ isShortLived: true })];
const settings = { prefix: "", workloads: [MARKET, RAIL], sessionSeconds: 10, snapshotSeconds: 10 };
const cluster = await Cluster.start({ ...settings, brokers, onLog: showWarning }, new Random(1));
const turnover = await Turnover.connect(cluster);
await turnover.sendUpTo(rate);
await cluster.settle();

const replicas = [...cluster.replicas];
const gauges = [
  ...replicas.map((replica, index) => ({
    name: `replica ${index + 1}, resident MB`,
    isJudged: true,
    read: async () => (await replica.metric("process_resident_memory_bytes")) / BYTES_A_MB,
  })),
  { name: "replica 1, live heap MB", isJudged: true, read: liveMegabytes },
  { name: "Redis, MB", isJudged: false, read: redisMegabytes },
  { name: "keys", isJudged: false, read: () => totalOf("keys") },
].map((gauge) => ({ ...gauge, samples: [] as number[] }));

const recoveriesBefore = await totalOf("recoveries_total");
const startMs = performance.now();
await Promise.all([
  repeat(SEND_EVERY_MS, () => turnover.sendUpTo(rate * (1 + (performance.now() - startMs) / SECOND_MS))),
  repeat(SAMPLE_EVERY_MS, async () => {
    for (const { read, samples } of gauges) samples.push(await read());
  }),
]);
await cluster.caughtUp();
const recoveries = (await totalOf("recoveries_total")) - recoveriesBefore;

const trends = gauges.map((gauge) => ({ ...gauge, ...memoryTrend(gauge.samples) }));
const rows = trends.map(({ name, medians, growth }) => [
  name,
  ...medians.map((value) => fixed(value, 1)),
  `${fixed(100 * growth, 1)}%`,
]);
const ends = trends[0]!.medians.map((_, sixth) => fixed(((sixth + 1) * minutes) / 6, 1));
console.log(`${count(turnover.eventCount, "event")} and ${count(turnover.symbolCount, "symbol")}.\n`);
console.log(textTable([["median, up to minute", ...ends, "growth after warm-up"], ...rows]));
const failures = [
  ...trends.flatMap(({ name, isJudged, isFlat }) => (isJudged && !isFlat ? `"${name}" grew.` : [])),
  ...(recoveries > 0 ? ["A partition recovered, which would hide a leak in its state."] : []),
];
console.log(failures.length === 0 ? "\nThe replicas' memory is flat." : `\nFAILED: ${failures.join(" ")}`);
process.exit(failures.length === 0 ? 0 : 1);

async function repeat(everyMs: number, work: () => Promise<void>): Promise<void> {
  while (performance.now() - startMs < minutes * MINUTE_MS) {
    cluster.failure.signal.throwIfAborted();
    await Promise.all([work(), setTimeout(everyMs)]);
  }
}

async function totalOf(metric: string): Promise<number> {
  return (await Promise.all(replicas.map((replica) => replica.metric(metric)))).reduce((sum, each) => sum + each);
}

/** Only the first replica is made to collect its garbage, so the second's memory is what a user would see. */
async function liveMegabytes(): Promise<number> {
  const { liveBytesByThread } = replicas[0]!;
  liveBytesByThread.clear();
  replicas[0]!.signal("SIGUSR2");
  await cluster.until("each worker has collected its garbage", () => liveBytesByThread.size >= WORKERS);
  return [...liveBytesByThread.values()].reduce((sum, bytes) => sum + bytes) / BYTES_A_MB;
}

async function redisMegabytes(): Promise<number> {
  return Number(/used_memory:(\d+)/.exec(await cluster.redis.info("memory"))![1]) / BYTES_A_MB;
}

function showWarning(line: string): void {
  if (!line.includes('"level":"info"')) console.error(line);
}
