import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createWriteStream } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { pipeline as pipe } from "node:stream/promises";
import { setTimeout } from "node:timers/promises";
import { COMMAND } from "../scripts/bootstrap.js";
import { KafkaBroker } from "../scripts/stack/kafka-broker.js";
import { RedisServer } from "../scripts/stack/redis-server.js";
import { reachKafka, withAdmin } from "../services/runtime/kafka/client.js";
import type { Bench } from "./benchmark.js";
import { keptMemoryProbe, peakMemoryProbe, runSignalbox } from "./processes.js";

const POLL_MS = 50;

export interface Stack {
  readonly brokers: string;
  readonly redisUrl: string;
}

/** A full topic that nobody has read. */
export interface Backlog {
  readonly pipeline: string;
  readonly prefix: string;
  readonly eventCount: number;
}

export async function withStack<Result>(work: (stack: Stack) => Promise<Result>): Promise<Result> {
  const [kafka, redis] = [await KafkaBroker.start(), await RedisServer.start()];
  try {
    return await work({ brokers: kafka.address, redisUrl: redis.url });
  } finally {
    await Promise.all([kafka.remove(), redis.remove()]);
  }
}

export async function fill(
  { scratch }: Bench,
  { brokers }: Stack,
  pipeline: string,
  events: Iterable<object>,
): Promise<Backlog> {
  const [log, prefix] = [join(scratch, "events.jsonl"), `${randomUUID()}.`];
  let eventCount = 0;
  function* lines(): Generator<string> {
    for (const event of events) {
      eventCount++;
      yield `${JSON.stringify(event)}\n`;
    }
  }
  await pipe(lines, createWriteStream(log));
  await runSignalbox(["feed", pipeline, log, "--brokers", brokers, "--topic-prefix", prefix]);
  return { pipeline, prefix, eventCount };
}

/** One replica of a new group works through the backlog. It is timed from when it begins to read. */
export async function serveAll(
  bench: Bench,
  { brokers, redisUrl }: Stack,
  { pipeline, prefix, eventCount }: Backlog,
): Promise<{ eventsPerSecond: number; peakMb: number; keptMb: number }> {
  const [group, probe, kept] = [randomUUID(), peakMemoryProbe(bench), keptMemoryProbe(bench)];
  const flags = [
    ...["--brokers", brokers, "--redis", redisUrl, "--port", "0"],
    ...["--group", group, "--topic-prefix", prefix, "--output-prefix", `${group}.`],
  ];
  const service = spawn(
    process.execPath,
    [...probe.nodeFlags, ...kept.nodeFlags, COMMAND, "serve", pipeline, ...flags],
    {
      stdio: ["ignore", "ignore", "pipe"],
    },
  );
  const exited = once(service, "exit");
  let [startedMs, lastLine] = [NaN, ""];
  createInterface(service.stderr).on("line", (line) => {
    if (Number.isNaN(startedMs) && line.includes("Partition recovered")) startedMs = performance.now();
    lastLine = line;
  });
  const seconds = await withAdmin((await reachKafka({ brokers: [brokers] })).kafka, async (admin) => {
    while (service.exitCode === null) {
      await setTimeout(POLL_MS);
      if (Number.isNaN(startedMs)) continue;
      const [topic] = await admin.fetchOffsets({ groupId: group, topics: [`${prefix}${pipeline}.events`] });
      const committed = topic!.partitions.reduce((sum, { offset }) => sum + Math.max(0, Number(offset)), 0);
      if (committed === eventCount) return (performance.now() - startedMs) / 1000;
    }
    throw new Error(`serve stopped: ${lastLine}`);
  }).finally(() => service.kill());
  await exited;
  return { eventsPerSecond: eventCount / seconds, peakMb: probe.peakMb(), keptMb: kept.keptMb() };
}
