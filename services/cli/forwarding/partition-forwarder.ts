import { count } from "../../core/text/number-format.js";
import { SECOND_MS } from "../../core/time/units.js";
import type { Batch } from "../../runtime/host/partition-log.js";
import type { KafkaClient } from "../../runtime/kafka/client.js";
import { errorTypeOf } from "../../runtime/kafka/failures.js";
import type { GroupMembership } from "../../runtime/kafka/group-membership.js";
import type { GroupOffsets } from "../../runtime/kafka/group-offsets.js";
import { PartitionReader } from "../../runtime/kafka/partition-reader.js";
import { Outage } from "../../runtime/outage.js";
import { backOff } from "../../runtime/retry.js";
import { inBackground, pause, untilAborted } from "../../runtime/waiting.js";
import { withGrace } from "./delivery.js";
import type { SourceContext } from "./source.js";

const LAG_CHECK_MS = 5 * SECOND_MS;
/** A commit that meets a rebalance is refused in these ways, and the next one makes up for it. */
const REBALANCING = ["REBALANCE_IN_PROGRESS", "ILLEGAL_GENERATION", "UNKNOWN_MEMBER_ID"];

export interface OwnedPartition {
  readonly kafka: KafkaClient["kafka"];
  readonly topic: string;
  readonly partition: number;
  readonly offsets: GroupOffsets;
  readonly membership: GroupMembership;
  /** By partition, where each forwarder notes its lag. */
  readonly lags: Map<number, number>;
}

/** Forwards one partition, and commits its offset after each batch that is delivered. */
export class PartitionForwarder {
  private readonly stopping = new AbortController();
  private readonly deadline = withGrace(this.stopping.signal);
  private readonly name: string;
  private nextOffset = 0;
  private endOffset = 0;
  private committedOffset: number | undefined;

  constructor(
    private readonly owned: OwnedPartition,
    private readonly context: SourceContext,
  ) {
    this.name = `${owned.topic} partition ${owned.partition}`;
  }

  stop(): void {
    this.stopping.abort();
  }

  async run(): Promise<void> {
    const { monitor } = this.context;
    try {
      await Promise.race([inBackground(this.followThroughOutages()), untilAborted(this.deadline)]);
    } catch (error) {
      if (!this.deadline.aborted) throw error;
    } finally {
      this.stop();
      monitor.sourceRecovered(this.name);
      this.owned.lags.delete(this.owned.partition);
    }
  }

  private async followThroughOutages(): Promise<void> {
    const { kafka, topic, partition } = this.owned;
    const { monitor } = this.context;
    const { signal } = this.stopping;
    let [failures, isOutOfRange] = [0, false];
    while (!signal.aborted) {
      const [reader, reading] = [new PartitionReader(kafka, topic, partition), new AbortController()];
      try {
        await monitor.during(this.findOffset(reader, isOutOfRange));
        void this.watchLag(reader, reading.signal);
        const batches = reader.read(this.nextOffset);
        while (!(signal.aborted as boolean)) {
          const batch = (await monitor.during(batches.next())).value as Batch;
          if (signal.aborted as boolean) return;
          monitor.sourceRecovered(this.name);
          await this.forward(batch);
          [failures, isOutOfRange] = [0, false];
        }
      } catch (error) {
        if (!(error instanceof Outage)) throw error;
        if (signal.aborted as boolean) return;
        isOutOfRange = errorTypeOf(error) === "OFFSET_OUT_OF_RANGE";
        if (!isOutOfRange) monitor.sourceFailed(this.name, error.message);
        await backOff(++failures, signal);
      } finally {
        reading.abort();
        await reader.close();
      }
    }
  }

  /** A partition with no offset is newer than the group, or was made anew, so all of it is to be forwarded. */
  private async findOffset(reader: PartitionReader, isOutOfRange: boolean): Promise<void> {
    const { offsets, partition } = this.owned;
    const { startOffset, endOffset } = await reader.bounds();
    const committed = (await offsets.read([partition])).get(partition);
    const isOursAhead = committed === this.committedOffset;
    this.nextOffset = committed === undefined ? startOffset : isOursAhead ? this.nextOffset : committed;
    this.committedOffset = committed;
    // A new leader's end may lag for a moment, so only a refused fetch shows that the offset lies beyond it.
    const isBeyondEnd = isOutOfRange && this.nextOffset > endOffset;
    if (this.nextOffset >= startOffset && !isBeyondEnd) return;
    const finding = isBeyondEnd
      ? "ends before the forwarder's place, so it was made anew"
      : `lost ${count(startOffset - this.nextOffset, "record")} to its retention before they were forwarded`;
    this.context.monitor.logger.error(
      { code: "position-gone" },
      `${this.name} ${finding}. Going on from its oldest signal.`,
    );
    this.nextOffset = startOffset;
  }

  private async forward({ records, nextOffset, endOffset }: Batch): Promise<void> {
    const { delivery } = this.context;
    this.noteLag(endOffset);
    for (let start = 0; start === 0 || start < records.length; start += delivery.maxBatchSignals) {
      const end = start + delivery.maxBatchSignals;
      const stored = records
        .slice(start, end)
        .flatMap(({ value, offset }) =>
          value ? { json: value.toString(), location: `${this.owned.partition}-${offset}` } : [],
        );
      const reached = records[end]?.offset ?? nextOffset;
      const span = { log: `partition-${this.owned.partition}`, from: String(this.nextOffset), to: String(reached) };
      await delivery.deliver(stored, span, this.deadline);
      this.nextOffset = reached;
      this.noteLag();
      await this.context.monitor.during(this.commit());
      if (this.stopping.signal.aborted) return;
    }
  }

  private async commit(): Promise<void> {
    const { offsets, partition, membership } = this.owned;
    const { nextOffset } = this;
    if (nextOffset === this.committedOffset || this.deadline.aborted) return;
    // The member's generation is learned from the first heartbeat after a join.
    while (!membership.member && !(this.deadline.aborted as boolean)) await pause(SECOND_MS / 20);
    try {
      await offsets.commit(membership.member!, new Map([[partition, nextOffset]]));
      this.committedOffset = nextOffset;
    } catch (error) {
      if (!REBALANCING.includes(errorTypeOf(error) ?? "")) throw error;
    }
  }

  /** Nothing is fetched while the target is down, so the log's end is asked for apart. */
  private async watchLag(reader: PartitionReader, done: AbortSignal): Promise<void> {
    for (;;) {
      await pause(LAG_CHECK_MS, done);
      if (done.aborted) return;
      this.noteLag(await reader.highWatermark().catch(() => undefined));
    }
  }

  private noteLag(endOffset = this.endOffset): void {
    this.endOffset = endOffset;
    if (!this.stopping.signal.aborted)
      this.owned.lags.set(this.owned.partition, Math.max(0, endOffset - this.nextOffset));
  }
}
