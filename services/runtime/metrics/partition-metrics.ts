import type { Persistent } from "../../core/state/archive.js";
import type { KeyedStore } from "../processing/keyed-store.js";
import type { Measurement, Pipeline } from "../../core/contract/pipeline.js";
import { messageOf } from "../../core/errors.js";
import { SECOND_MS } from "../../core/time/units.js";
import type { CommittedBatch } from "../host/committed-batch.js";
import type { RecordFailure } from "../failures/record-failure.js";
import type { Logger } from "../logger.js";
import type { Instruments } from "./instruments.js";

const MAX_CAUSE_CHARACTERS = 200;
// The host asks for the log's end every five seconds, so an older answer means that the log is out of reach.
const LOG_END_KNOWN_FOR_MS = 20_000;

/** The metrics of one partition's host. Its gauges go when the partition does, so that replicas never overlap. */
export class PartitionMetrics {
  committedOffset = NaN;
  splitKeys = 0;
  /** Why the partition was interrupted. It is cleared once a batch has gone through again. */
  outage: string | undefined;
  /** The record that the pipeline fails on, while that keeps the partition from going on. */
  blockedBy: RecordFailure | undefined;
  private logEnd = { offset: NaN, seenAtMs: -Infinity };
  private remainingRecords = 0;
  private hasScorecardThrown = false;
  private lastSnapshotMs = NaN;
  private store: KeyedStore<Persistent> | undefined;
  private readonly labels: { pipeline: string };

  constructor(
    private readonly pipeline: Pipeline,
    readonly partition: number,
    private readonly instruments: Instruments,
    private readonly logger: Logger | undefined,
    readonly release: () => void,
  ) {
    this.labels = { pipeline: pipeline.name };
  }

  /** NaN while it cannot be known. */
  get lagRecords(): number {
    const { offset, seenAtMs } = this.logEnd;
    return performance.now() - seenAtMs < LOG_END_KNOWN_FOR_MS ? Math.max(0, offset - this.committedOffset) : NaN;
  }

  get keyCount(): number {
    return this.store?.size ?? NaN;
  }

  sawLogEnd(offset: number): void {
    this.logEnd = { offset, seenAtMs: performance.now() };
  }

  replayed(recordCount: number, remainingRecords: number): void {
    this.remainingRecords = remainingRecords;
    this.instruments.replayed.inc(this.labels, recordCount);
  }

  recovered(seconds: number): void {
    this.instruments.recoveries.inc(this.labels);
    this.instruments.recoveryDuration.observe(this.labels, seconds);
  }

  wentLive(store: KeyedStore<Persistent>): void {
    this.store = store;
  }

  droppedState(): void {
    this.store = undefined;
    this.remainingRecords = 0;
  }

  interrupted(reason: string): void {
    this.outage = reason;
    this.instruments.interruptions.inc(this.labels);
  }

  committed({ records, signalCount, kindCounts, rejections, offset, commitSeconds }: CommittedBatch): void {
    const { instruments, labels } = this;
    this.committedOffset = offset;
    instruments.events.inc(labels, records.length);
    instruments.signals.inc(labels, signalCount);
    this.pipeline.signalKinds?.all.forEach((kind, index) => {
      instruments.signalKinds.get(this.pipeline.name)!.inc({ ...labels, ...kind }, kindCounts[index]);
    });
    for (const { code } of rejections) instruments.rejected.inc({ ...labels, code });
    instruments.commitDuration.observe(labels, commitSeconds);
    const nowMs = Date.now();
    instruments.latency.observe(labels.pipeline, records, ({ timestampMs }) =>
      timestampMs < 0 ? NaN : Math.max(0, nowMs - timestampMs) / SECOND_MS,
    );
  }

  snapshotWritten(bytes: number, seconds: number): void {
    this.lastSnapshotMs = Date.now();
    this.instruments.snapshots.inc({ ...this.labels, result: "written" });
    this.instruments.snapshotBytes.inc(this.labels, bytes);
    this.instruments.snapshotDuration.observe(this.labels, seconds);
  }

  snapshotMissed(result: "refused" | "failed"): void {
    this.instruments.snapshots.inc({ ...this.labels, result });
  }

  /** Returns the scorecard's measurements, or undefined until the partition is live. */
  scores(): Measurement[] | undefined {
    try {
      return this.store && this.pipeline.scorecard?.(this.store.states()).measurements(Date.now());
    } catch (error) {
      this.reportScorecardError(error);
      return [];
    }
  }

  /** No signal depends on a scorecard, so a bug in one must not stop them. */
  reportScorecardError(error: unknown): void {
    const message = `The scorecard failed, and is left out: ${messageOf(error)}`;
    if (!this.hasScorecardThrown) this.logger?.error({ code: "scorecard-threw" }, message);
    this.hasScorecardThrown = true;
  }

  /** Returns the gauges as they are now. A value that is not known is NaN. */
  measurements(): Measurement[] {
    const { pipeline, store, blockedBy } = this;
    const scores = this.scores() ?? [];
    const gauges: Measurement[] = [
      { name: "partition_ready", help: "1 while a partition is live, 0 while it recovers.", value: store ? 1 : 0 },
      {
        name: "lag_records",
        help: "Offsets between the last commit and the log's end.",
        value: this.lagRecords,
      },
      { name: "committed_offset", help: "The offset of the next record to process.", value: this.committedOffset },
      {
        name: "replay_remaining_records",
        help: "Offsets that a recovery has yet to replay.",
        value: this.remainingRecords,
      },
      {
        name: "partition_blocked",
        help: "1 while a record that the pipeline fails on blocks the partition.",
        value: blockedBy ? 1 : 0,
      },
      ...(blockedBy ? [blockingRecordOf(blockedBy)] : []),
      { name: "keys", help: "Keys that have state.", value: this.keyCount },
      { name: "split_keys", help: "Keys that are on another partition too.", value: this.splitKeys },
      {
        name: "last_snapshot_timestamp_seconds",
        help: "When the last snapshot was written.",
        value: this.lastSnapshotMs / SECOND_MS,
      },
      ...scores.map((score) => ({ ...score, name: `${pipeline.name}_${score.name}` })),
    ];
    return gauges.map((gauge) => ({
      ...gauge,
      labels: { ...this.labels, partition: String(this.partition), ...gauge.labels },
    }));
  }
}

function blockingRecordOf({ offset, key, cause }: RecordFailure): Measurement {
  return {
    name: "blocking_record_info",
    help: "1 for the record that blocks a partition, with what went wrong.",
    labels: { offset: String(offset), key: key ?? "", cause: cause.slice(0, MAX_CAUSE_CHARACTERS).toWellFormed() },
    value: 1,
  };
}
