import { randomUUID } from "node:crypto";
import { Redis } from "ioredis";
import kafkajs from "kafkajs";
import { expect, inject, onTestFinished, vi } from "vitest";
import { RedisServer } from "../../scripts/stack/redis-server.js";
import { marketPipeline } from "../pipelines/market/pipeline.js";
import { connectKafka, withAdmin } from "../runtime/kafka/client.js";
import { EventSender } from "../runtime/kafka/event-sender.js";
import { askEachPartition, boundsOf, readRange } from "../runtime/kafka/read-topic.js";
import { prepareEventsTopic } from "../runtime/kafka/topics.js";
import { retryOutages } from "../runtime/retry.js";
import { replay } from "../runtime/replay/replay.js";
import { linesOf, scratchFile, signalbox, start } from "./command.js";

export const brokers = inject("brokers");

export function eventually(check, timeout = 60_000) {
  return vi.waitFor(check, { timeout, interval: 100 });
}

/** Topics of one test's own on the shared broker, with a Redis of its own. */
export async function deployment({
  partitions = 1,
  pipeline = "market",
  brokers = inject("brokers"),
  prefix = `${randomUUID().slice(0, 8)}.`,
} = {}) {
  const { kafka } = await connectKafka({ brokers: [brokers] });
  const redisServer = await RedisServer.start();
  const redis = new Redis(redisServer.url, { retryStrategy: () => 50 }).on("error", () => undefined);
  onTestFinished(async () => {
    redis.disconnect();
    await redisServer.remove();
  });
  const topicFlags = ["--brokers", brokers, "--topic-prefix", prefix];
  const topic = (kind) => `${prefix}${pipeline}.${kind}`;
  const group = `${prefix}signalbox`;
  const serviceFlags = [...topicFlags, "--redis", redisServer.url];

  function serveWith(options, ...flags) {
    const access = flags.includes("--redis-file") ? topicFlags : serviceFlags;
    return replica([pipeline, ...access, "--partitions", partitions, "--session-seconds", 3, ...flags], options);
  }

  async function read(kind) {
    const records = [];
    for (const [partition, bounds] of (await boundsOf(kafka, topic(kind))).entries()) {
      for await (const batch of readRange(kafka, topic(kind), partition, bounds)) records.push(...batch);
    }
    return records;
  }

  async function fetchOffsets(admin) {
    const [found] = await admin.fetchOffsets({ groupId: group, topics: [topic("events")] });
    return found.partitions
      .toSorted((a, b) => a.partition - b.partition)
      .map(({ offset }) => Math.max(0, Number(offset)));
  }

  // A broker that has just started may still be choosing the group's coordinator.
  const offsets = () => retryOutages(30_000, () => withAdmin(kafka, fetchOffsets));

  /** Waits until the service has committed all that was sent, and readers can see it. */
  async function caughtUp(timeout) {
    const ends = (await boundsOf(kafka, topic("events"))).map(({ endOffset }) => endOffset);
    // One connection serves every poll, since opening one costs both sides more than the question does.
    await withAdmin(kafka, (admin) => eventually(async () => expect(await fetchOffsets(admin)).toEqual(ends), timeout));
    // A transaction's markers reach its partitions one by one.
    const counts = async () =>
      (await Promise.all(["signals", "rejected"].map((kind) => openRecords(kafka, topic(kind))))).flat();
    await eventually(async () => expect(Math.max(...(await counts()))).toBeLessThanOrEqual(0));
  }

  return {
    kafka,
    prefix,
    redis,
    redisServer,
    topicFlags,
    topic,
    group,
    read,
    offsets,
    caughtUp,
    admin: (work) => withAdmin(kafka, work),
    values: async (kind) => (await read(kind)).map(({ value }) => value.toString()),

    serve: (...flags) => serveWith({}, ...flags),
    serveWith,
    serviceFlags,
    command: (...args) => signalbox([...args, ...serviceFlags]),

    /** The signals that `replay` gives for what `export` writes. */
    async replayOfExport(...flags) {
      const log = scratchFile("log.jsonl", (await signalbox(["export", pipeline, ...topicFlags])).stdout);
      return linesOf((await signalbox(["replay", pipeline, log, ...flags])).stdout);
    },

    deleteRecordsBefore: (offset) =>
      withAdmin(kafka, async (admin) => {
        // kafkajs deletes only from a topic that it has already looked up.
        await admin.fetchTopicOffsets(topic("events"));
        const partitions = [{ partition: 0, offset: String(offset) }];
        await admin.deleteTopicRecords({ topic: topic("events"), partitions });
      }),

    /** Sends a file with the `feed` command, or events with that command's sender, which spares a process. */
    async feed(events, ...flags) {
      if (typeof events === "string") {
        const fed = await signalbox(["feed", pipeline, events, ...topicFlags, "--partitions", partitions, ...flags]);
        expect(fed).toMatchObject({ code: 0 });
        return;
      }
      const { partitionCount } = await prepareEventsTopic(kafka, topic("events"), partitions);
      const sender = await EventSender.connect({ kafka }, topic("events"), partitionCount);
      const keyOf = ({ basket, symbol, network, ticker, catalog }) =>
        basket ?? symbol ?? network ?? ticker ?? catalog ?? null;
      await sender.send(events.map((event) => ({ key: keyOf(event), value: JSON.stringify(event) })));
      await sender.close();
    },

    /** A plain kafkajs producer, which sends records without validating them. */
    async producer(options = {}) {
      const producer = kafka.producer({ createPartitioner: kafkajs.Partitioners.DefaultPartitioner, ...options });
      await producer.connect();
      onTestFinished(() => producer.disconnect());
      return producer;
    },

    async snapshotOffset(partition = 0) {
      const [key] = await redis.keys(`*:${partition}:manifest`);
      return key && JSON.parse(await redis.get(key)).offset;
    },
  };
}

/** For each partition, how far its end lies past what a committed reader can see. */
function openRecords(kafka, topic) {
  return askEachPartition(
    kafka,
    topic,
    async (reader) => (await reader.highWatermark()) - (await reader.bounds()).endOffset,
  );
}

export function replica(args, options) {
  const running = start(["serve", "--port", 0, ...args], options);
  const logs = () =>
    running.stderr
      .split("\n")
      .slice(0, -1)
      .filter((line) => line.startsWith("{"))
      .map((line) => JSON.parse(line));
  const url = () => logs().find((entry) => entry.url)?.url ?? expect.unreachable(running.stderr);
  const get = async (path) => fetch((await eventually(url)) + path);
  const signal = (name) => {
    running.child.kill(name);
    return running.exited;
  };
  return Object.assign(running, {
    logs,
    url,
    get,
    ready: () =>
      eventually(async () => expect((await get("/readyz?require=recovered")).status, running.stderr).toBe(200)),
    crash: () => signal("SIGKILL"),
    stop: () => signal("SIGTERM"),
    /** The sum of the samples whose name and labels start with `series`. */
    async metric(series) {
      const samples = (await (await get("/metrics")).text()).split("\n").filter((line) => line.startsWith(series));
      expect(samples, series).not.toEqual([]);
      return samples.reduce((sum, line) => sum + Number(line.split(" ").at(-1)), 0);
    },
  });
}

/** The lines that `replay` gives. */
export async function backtest(events, options) {
  return (await replay(marketPipeline(options), events)).signals.map((signal) => JSON.stringify(signal));
}

/** Sorts signals by symbol and keeps each symbol's order, which is all that partitions promise. */
export function bySymbol(lines) {
  return lines
    .map((line) => [JSON.parse(line).symbol, line])
    .sort(([a], [b]) => a.localeCompare(b))
    .map(([, line]) => line);
}
