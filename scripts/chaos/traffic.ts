import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { gunzipSync } from "node:zlib";
import { simulateBars } from "../../services/pipelines/market/simulator.js";
import { simulateTrains } from "../../services/pipelines/rail/simulator.js";
import { controlMessages, modelEvents } from "../../services/runtime/processing/control.js";
import { EventSender } from "../../services/runtime/kafka/event-sender.js";
import { partitionOfKey } from "../../services/runtime/kafka/partitioner.js";
import { sendToEveryPartition } from "../../services/runtime/kafka/send-control.js";
import { prepareEventsTopic } from "../../services/runtime/kafka/topics.js";
import { ROOT } from "../bootstrap.js";
import { PARTITIONS, PIPELINES, type Cluster } from "./cluster.js";

type PipelineName = (typeof PIPELINES)[number];

const TICK_MS = 200;
const WARM_UP_EVENTS = 150;
const REPEAT_EVERY = 500;
// White space, so that a model file goes in several parts.
const MODEL_PADDING = " ".repeat(250_000);
const SPAN = { startMs: Date.UTC(2001, 0, 1), endMs: Infinity };

/** Keys on each partition. The last of them is quiet, and sends only at the start and the end. */
const KEYS_PER_PARTITION = { market: 5, rail: 2 };
const BUSY_KEYS = PARTITIONS * (KEYS_PER_PARTITION.market + KEYS_PER_PARTITION.rail - 2);

interface Source {
  readonly key: string;
  readonly isQuiet: boolean;
  readonly events: Iterator<object, unknown>;
}

/** One pipeline's seeded events, with a repeat now and then for the service to reject. */
class Feed {
  count = 0;
  /** A hash of the events that each partition was sent, in order. */
  readonly hashes = Array.from({ length: PARTITIONS }, () => createHash("sha1"));
  private readonly sources: Source[] = [];

  constructor(
    pipeline: PipelineName,
    seed: number,
    readonly sender: EventSender,
  ) {
    const perPartition = KEYS_PER_PARTITION[pipeline];
    for (let index = 0; this.sources.length < PARTITIONS * perPartition; index++) {
      const key = `${pipeline}-${index}`;
      if (partitionOfKey(key, PARTITIONS) !== this.sources.length % PARTITIONS) continue;
      const simulation = { ...SPAN, seed: seed + index };
      const events = pipeline === "market" ? simulateBars(simulation, [key]) : simulateTrains(simulation, key);
      const isQuiet = this.sources.length >= PARTITIONS * (perPartition - 1);
      this.sources.push({ key, isQuiet, events: events[Symbol.iterator]() });
    }
  }

  async send(eventsPerKey: number, keys: "busy" | "all"): Promise<void> {
    const messages = [];
    for (let round = 0; round < eventsPerKey; round++) {
      for (const [index, { key, isQuiet, events }] of this.sources.entries()) {
        if (isQuiet && keys === "busy") continue;
        const value = JSON.stringify(events.next().value);
        do {
          messages.push({ key, value });
          this.hashes[index % PARTITIONS]!.update(value);
        } while (++this.count % REPEAT_EVERY === 0);
      }
    }
    await this.sender.send(messages);
  }
}

/** Market and rail events at a steady rate, with model swaps between them. */
export class Traffic {
  swapCount = 0;
  private isSwapDue = false;

  static async connect(cluster: Cluster, seed: number): Promise<Traffic> {
    const feeds = new Map<PipelineName, Feed>();
    for (const pipeline of PIPELINES) {
      await prepareEventsTopic(cluster.client.kafka, cluster.topic(pipeline), PARTITIONS);
      feeds.set(
        pipeline,
        new Feed(pipeline, seed, await EventSender.connect(cluster.client, cluster.topic(pipeline), PARTITIONS)),
      );
    }
    return new Traffic(cluster, feeds);
  }

  private constructor(
    private readonly cluster: Cluster,
    readonly feeds: ReadonlyMap<PipelineName, Feed>,
  ) {}

  get count(): number {
    return [...this.feeds.values()].reduce((sum, feed) => sum + feed.count, 0);
  }

  swapModelsSoon(): void {
    this.isSwapDue = true;
  }

  /** Flows until `faultsDone` is aborted, and then at full speed until `eventCount` have gone. */
  async flow(eventsPerSecond: number, eventCount: number, faultsDone: AbortSignal): Promise<void> {
    const eventsPerKey = Math.ceil((eventsPerSecond * TICK_MS) / 1000 / BUSY_KEYS);
    await this.send(WARM_UP_EVENTS, "all");
    while (!faultsDone.aborted) {
      await Promise.all([this.send(eventsPerKey, "busy"), setTimeout(TICK_MS)]);
      if (this.isSwapDue) await this.swapModels();
    }
    while (this.count < eventCount && !this.cluster.failure.signal.aborted) await this.send(WARM_UP_EVENTS, "busy");
    await this.send(WARM_UP_EVENTS, "all");
  }

  async close(): Promise<void> {
    for (const { sender } of this.feeds.values()) await sender.close();
  }

  private async send(eventsPerKey: number, keys: "busy" | "all"): Promise<void> {
    await Promise.all([...this.feeds.values()].map((feed) => feed.send(eventsPerKey, keys)));
  }

  /** Swaps alternate between a trained model and an online one. */
  private async swapModels(): Promise<void> {
    this.isSwapDue = false;
    const isTrained = this.swapCount++ % 2 === 0;
    for (const pipeline of PIPELINES) {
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
