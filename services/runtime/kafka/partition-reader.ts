import type { Kafka } from "kafkajs";
import { SignalboxError } from "../../core/errors.js";
import { inShortBatches } from "../host/batches.js";
import type { Batch, Bounds } from "../host/partition-log.js";
import { inBackground } from "../waiting.js";
import { viaKafka } from "./failures.js";
import { fetchFrom, withReadUncommitted } from "./kafkajs-internals.js";
import { Leaders, missingPartition } from "./leaders.js";
import { committedRecords, type FetchReply } from "./wire/fetch-reply.js";
import { DamagedBatch } from "./wire/record-batch.js";
import type { TopicPartition } from "./wire/wire-record.js";

const MAX_WAIT_MS = 500;
const MAX_FETCH_BYTES = 1024 * 1024;

/**
 * Reads one partition's committed records from any offset. kafkajs's consumer cannot: it needs a group, fetches only
 * between batches, leaks aborted records, and answers a missing offset by committing another.
 */
export class PartitionReader {
  private readonly leaders: Leaders;
  private readonly target: TopicPartition;

  constructor(kafka: Kafka, topic: string, partition: number) {
    this.leaders = new Leaders(kafka);
    this.target = { topic, partition };
  }

  /** The end offset is the last stable offset, which lies before any open transaction. */
  async bounds(): Promise<Bounds> {
    return { startOffset: await this.listOffset(true), endOffset: await this.listOffset(false) };
  }

  /**
   * Returns the end of all that is written. Lag is measured to here, so that it shows when a producer's open
   * transaction holds the rest up.
   */
  highWatermark(): Promise<number> {
    return this.listOffset(false, withReadUncommitted(this.leaders.cluster));
  }

  /** Counts the topic's partitions from fresh metadata. */
  async countPartitions(): Promise<number> {
    const { leaders, target } = this;
    await leaders.withMetadataOf(target.topic, () => leaders.cluster.refreshMetadata());
    return leaders.cluster.findTopicPartitionMetadata(target.topic).length;
  }

  /**
   * Follows the log for ever. In a backlog it prefetches one batch. At the log's end it fetches only when asked, to get
   * the newest records.
   */
  async *read(fromOffset: number): AsyncGenerator<Batch> {
    let ahead: Promise<Batch> | undefined;
    for (let offset = fromOffset; ;) {
      const fetched = await (ahead ?? viaKafka(this.fetch(offset)));
      offset = fetched.nextOffset;
      ahead = offset < fetched.endOffset ? inBackground(viaKafka(this.fetch(offset))) : undefined;
      yield* inShortBatches(fetched);
    }
  }

  close(): Promise<void> {
    return this.leaders.close();
  }

  private async listOffset(fromBeginning: boolean, cluster = this.leaders.cluster): Promise<number> {
    const { topic, partition } = this.target;
    const wanted = [{ topic, partitions: [{ partition }], fromBeginning }];
    const [found] = await this.leaders.withMetadataOf(topic, () => cluster.fetchTopicsOffset(wanted));
    if (!found) throw missingPartition(this.target);
    return Number(found.partitions[0]!.offset);
  }

  private request(fromOffset: number): Promise<FetchReply> {
    const fetch = { ...this.target, fromOffset, maxBytes: MAX_FETCH_BYTES, maxWaitMs: MAX_WAIT_MS };
    return this.leaders.ask(this.target, (leader) => fetchFrom(leader, fetch));
  }

  /** Retries a damaged batch, because damage in transit passes while damage on the broker's disk does not. */
  private async fetch(fromOffset: number, triesLeft = 3): Promise<Batch> {
    try {
      return this.batchOf(await this.request(fromOffset), fromOffset);
    } catch (error) {
      if (!(error instanceof DamagedBatch)) throw error;
      if (triesLeft > 1) return this.fetch(fromOffset, triesLeft - 1);
      const finding = `The records of ${this.target.topic} from offset ${fromOffset} ${error.message}.`;
      throw new SignalboxError(
        "damaged-records",
        `${finding} Have another replica of the partition lead it, or feed the history to a new topic.`,
      );
    }
  }

  private batchOf(reply: FetchReply, fromOffset: number): Batch {
    return { ...committedRecords(reply, this.target, fromOffset), endOffset: reply.highWatermark };
  }
}
