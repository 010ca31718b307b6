import { createHash, type Hash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { gunzipSync } from "node:zlib";
import { controlMessages, modelEvents } from "../../services/runtime/processing/control.js";
import { EventSender } from "../../services/runtime/kafka/event-sender.js";
import { partitionOfKey } from "../../services/runtime/kafka/partitioner.js";
import { sendToEveryPartition } from "../../services/runtime/kafka/send-control.js";
import { prepareEventsTopic } from "../../services/runtime/kafka/topics.js";
import { ROOT } from "../bootstrap.js";
import type { Cluster } from "./cluster.js";
import type { Workload } from "./workloads.js";

// Each tick costs every partition a transaction on three brokers, which is most of what a round computes.
const TICK_MS = 300;
const WARM_UP_EVENTS = 150;
const SEEDS_PER_ROUND = 1000;
const REPEAT_EVERY = 500;
// White space, so that a model file goes in several parts.
const MODEL_PADDING = " ".repeat(250_000);
const SPAN = { startMs: Date.UTC(2001, 0, 1), endMs: Infinity };

interface Source {
  readonly key: string;
  readonly isQuiet: boolean;
  readonly events: Iterator<object, unknown>;
}

/** One pipeline's seeded events, with a repeat now and then for the service to reject. */
class Feed {
  count = 0;
  /** A hash of the events that each partition was sent, in order. */
  readonly hashes: readonly Hash[];
  private readonly sources: Source[] = [];

  constructor(
    readonly workload: Workload,
    seed: number,
    readonly sender: EventSender,
  ) {
    const { pipeline, partitionCount, keysPerPartition, simulate } = workload;
    this.hashes = Array.from({ length: partitionCount }, () => createHash("sha1"));
    for (let index = 0; this.sources.length < partitionCount * keysPerPartition; index++) {
      const key = `${pipeline}-${index}`;
      if (partitionOfKey(key, partitionCount) !== this.sources.length % partitionCount) continue;
      const events = simulate({ ...SPAN, seed: seed * SEEDS_PER_ROUND + index }, key);
      const isQuiet = this.sources.length >= partitionCount * (keysPerPartition - 1);
      this.sources.push({ key, isQuiet, events: events[Symbol.iterator]() });
    }
  }

  get busyKeyCount(): number {
    return this.sources.filter(({ isQuiet }) => !isQuiet).length;
  }

  async send(eventsPerKey: number, keys: "busy" | "all"): Promise<void> {
    const messages = [];
    for (let round = 0; round < eventsPerKey; round++) {
      for (const [index, { key, isQuiet, events }] of this.sources.entries()) {
        if (isQuiet && keys === "busy") continue;
        const value = JSON.stringify(events.next().value);
        do {
          messages.push({ key, value });
          this.hashes[index % this.hashes.length]!.update(value);
        } while (++this.count % REPEAT_EVERY === 0);
      }
    }
    await this.sender.send(messages);
  }
}

/** Creates a pipeline's events topic, and connects to it. */
export async function openTopic(cluster: Cluster, { pipeline, partitionCount }: Workload): Promise<EventSender> {
  await prepareEventsTopic(cluster.client.kafka, cluster.topic(pipeline), partitionCount);
  return EventSender.connect(cluster.client, cluster.topic(pipeline), partitionCount);
}

/** Every pipeline's events at a steady rate, with model swaps between them. */
export class Traffic {
  swapCount = 0;
  private isSwapDue = false;

  static async connect(cluster: Cluster, seed: number): Promise<Traffic> {
    const feeds: Feed[] = [];
    for (const workload of cluster.options.workloads)
      feeds.push(new Feed(workload, seed, await openTopic(cluster, workload)));
    return new Traffic(cluster, feeds);
  }

  private constructor(
    private readonly cluster: Cluster,
    readonly feeds: readonly Feed[],
  ) {}

  get count(): number {
    return this.feeds.reduce((sum, feed) => sum + feed.count, 0);
  }

  swapModelsSoon(): void {
    this.isSwapDue = true;
  }

  warmUp(): Promise<void> {
    return this.send(WARM_UP_EVENTS, "all");
  }

  /** Flows until `faultsDone` is aborted, and then at full speed until `eventCount` have gone. */
  async flow(eventsPerSecond: number, eventCount: number, faultsDone: AbortSignal): Promise<void> {
    const busyKeyCount = this.feeds.reduce((sum, feed) => sum + feed.busyKeyCount, 0);
    const eventsPerKey = Math.ceil((eventsPerSecond * TICK_MS) / 1000 / busyKeyCount);
    while (!faultsDone.aborted) {
      await Promise.all([this.send(eventsPerKey, "busy"), setTimeout(TICK_MS)]);
      if (this.isSwapDue) await this.swapModels();
    }
    while (this.count < eventCount && !this.cluster.failure.signal.aborted) await this.send(WARM_UP_EVENTS, "busy");
    await this.send(WARM_UP_EVENTS, "all");
  }

  async close(): Promise<void> {
    for (const { sender } of this.feeds) await sender.close();
  }

  private async send(eventsPerKey: number, keys: "busy" | "all"): Promise<void> {
    await Promise.all(this.feeds.map((feed) => feed.send(eventsPerKey, keys)));
  }

  /** Swaps alternate between a trained model and an online one. */
  private async swapModels(): Promise<void> {
    this.isSwapDue = false;
    const isTrained = this.swapCount++ % 2 === 0;
    for (const { pipeline } of this.cluster.options.workloads.filter(({ swapsModels }) => swapsModels)) {
      const file = join(ROOT, `services/testing/formats/model-1/${pipeline}-boosting.json.gz`);
      const text = isTrained ? gunzipSync(readFileSync(file)).toString() + MODEL_PADDING : "network";
      await this.cluster.until("a model is published", async () => {
        await sendToEveryPartition(
          this.cluster.client,
          this.cluster.topic(pipeline),
          controlMessages(modelEvents(text)),
        );
        return true;
      });
    }
  }
}
