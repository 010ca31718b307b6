import { viewOf } from "../../core/contract/default-view.js";
import type { Pipeline, View } from "../../core/contract/pipeline.js";
import { formatIsoTime } from "../../core/time/iso.js";
import { SECOND_MS } from "../../core/time/units.js";
import type { CommittedBatch } from "../host/committed-batch.js";
import type { PartitionMetrics } from "../metrics/partition-metrics.js";
import { Outage } from "../outage.js";
import type { Rejection } from "../processing/rejection.js";
import { ItemWriter } from "./item-writer.js";
import { PartitionReporter } from "./partition-report.js";
import { RECENT_REJECTIONS, type ItemTexts, type StoredView, type ViewChange, type ViewStore } from "./view-store.js";
import { keyOfSignal, type ViewUpdates } from "./view-update.js";
import { UnwrittenSubjects, type LatestEntry } from "./unwritten-subjects.js";

const BUSY_INTERVAL_MS = 100;
const IDLE_INTERVAL_MS = 2 * SECOND_MS;
/** Each unwritten subject adds this to the wait, so that writing thousands stays a small share of the work. */
const WAIT_A_SUBJECT_MS = 2;
/** While this many records wait, and this many points, only the status is written. Newer points will replace most of them. */
const BACKLOG = { records: 10_000, points: 5000, longestWaitMs: 30 * SECOND_MS };

/** Writes one partition's committed signals to its view, in the background and never holding up the stream. */
export class ViewWriter {
  /** The records before this offset are in the view, or on their way to it. */
  offset: number;
  readonly items: ItemWriter;
  private storedOffset: number;
  /**
   * Each subject's latest signal, the least recent first. They are kept here too, so that a store which has lost them
   * gets them again.
   */
  private readonly latest = new Map<string, LatestEntry>();
  private unwritten: UnwrittenSubjects;
  private dropped = new Set<string>();
  private rejections: Rejection[] = [];
  private rank = 0;
  private writing: Promise<void> | undefined;
  private lastWrite = { atMs: -Infinity, hasFailed: false };
  private lastWholeWriteMs = performance.now();
  private readonly limits: View<unknown>;
  private readonly reporter: PartitionReporter;
  private readonly partition: number;

  constructor(
    readonly pipeline: Pipeline,
    private readonly store: ViewStore,
    private readonly metrics: PartitionMetrics,
    stored: StoredView,
    storedItems: ItemTexts = new Map(),
  ) {
    this.items = new ItemWriter(storedItems);
    this.limits = viewOf(pipeline);
    this.unwritten = new UnwrittenSubjects(this.limits.historyLength);
    this.reporter = new PartitionReporter(metrics);
    this.partition = metrics.partition;
    this.offset = this.storedOffset = stored.offset;
    for (const { subject, rank, signal } of stored.latest.toSorted((a, b) => a.rank - b.rank))
      this.latest.set(subject, { rank: (this.rank = rank), signal: undefined, text: signal });
  }

  /**
   * Adds updates to the view without counting them. A recovery calls this directly, since what it replays was counted
   * when it first happened.
   */
  show({ resetKeys, subjects, items }: ViewUpdates): void {
    this.items.update({ resetKeys, items });
    if (resetKeys.size > 0) this.dropSubjectsOf(resetKeys);
    for (const { subject, signal, points } of subjects) {
      const latest = { rank: ++this.rank, signal };
      this.latest.delete(subject);
      this.latest.set(subject, latest);
      this.unwritten.add(subject, latest, points);
    }
    if (this.latest.size <= this.limits.maxSubjects) return;
    for (const subject of this.latest.keys()) {
      if (this.latest.size <= this.limits.maxSubjects) break;
      this.drop(subject);
    }
  }

  committed({ records, signalCount, rejections, offset }: CommittedBatch, updates: ViewUpdates): void {
    this.show(updates);
    this.reporter.count(records.length, signalCount, rejections.length);
    this.rejections = this.rejections.concat(rejections).slice(-RECENT_REJECTIONS);
    this.offset = Math.max(this.offset, offset);
    this.tick();
  }

  /** Starts a write if one is due. */
  tick(): void {
    const { unwritten, lastWrite } = this;
    const isBusy = this.offset !== this.storedOffset || unwritten.size > 0 || this.items.hasChanges;
    const busyWaitMs = Math.min(Math.max(BUSY_INTERVAL_MS, WAIT_A_SUBJECT_MS * unwritten.size), IDLE_INTERVAL_MS);
    const nowMs = performance.now();
    if (nowMs - lastWrite.atMs < (isBusy && !lastWrite.hasFailed ? busyWaitMs : IDLE_INTERVAL_MS)) return;
    const isInBacklog = this.metrics.lagRecords > BACKLOG.records && unwritten.pointCount > BACKLOG.points;
    const mayWait = nowMs - this.lastWholeWriteMs < BACKLOG.longestWaitMs && !Number.isNaN(this.storedOffset);
    void this.write(isInBacklog && mayWait ? () => this.sendStatus() : undefined);
  }

  latestOf(subject: string): unknown {
    const entry = this.latest.get(subject);
    return entry && (entry.signal ?? JSON.parse(entry.text!));
  }

  /** Writes what the store lacks, whether or not a write is due. */
  async flush(): Promise<void> {
    await this.writing;
    await this.write();
  }

  /** Makes the view durable. Call it before a snapshot, since a recovery replays nothing from before that. */
  async save(): Promise<void> {
    await this.flush();
    await this.store.save(this.partition).catch(ignoreOutage);
  }

  private dropSubjectsOf(keys: ViewUpdates["resetKeys"]): void {
    for (const [subject, { signal, text }] of this.latest)
      if (keys.has(undefined) || keys.has(keyOfSignal(this.pipeline, signal ?? JSON.parse(text!)))) this.drop(subject);
  }

  private drop(subject: string): void {
    this.latest.delete(subject);
    this.unwritten.delete(subject);
    // While the store is down, dropped subjects would pile up. Any that are left out here go at the next recovery.
    if (this.dropped.size < this.limits.maxSubjects) this.dropped.add(subject);
  }

  private write(send = (): Promise<void> => this.send()): Promise<void> {
    if (this.writing) return this.writing;
    this.lastWrite = { atMs: performance.now(), hasFailed: false };
    return (this.writing = send()
      .catch((error: unknown) => {
        this.lastWrite.hasFailed = true;
        ignoreOutage(error);
      })
      .finally(() => (this.writing = undefined)));
  }

  private async sendStatus(): Promise<void> {
    const { storedOffset: offset, limits } = this;
    const change = { offset, status: this.status(), subjects: [], dropped: [], historyLength: limits.historyLength };
    if ((await this.store.write(this.partition, change)) !== offset) this.rewrite();
  }

  private async send(): Promise<void> {
    const [expectedOffset, rejections] = [this.storedOffset, this.rejections.splice(0)];
    const [change, itemChange] = [this.takeChange(), this.items.takeChange()];
    this.lastWholeWriteMs = performance.now();
    this.storedOffset = NaN;
    // The items go first, since a recovery takes the view's offset to cover them.
    const written = this.store.items
      .write(this.partition, change.offset, itemChange)
      .then(() => this.store.write(this.partition, change));
    const foundOffset = await written.catch((error: unknown) => {
      this.items.putBack(itemChange);
      for (const subject of change.dropped) this.dropped.add(subject);
      throw error;
    });
    this.storedOffset = change.offset;
    if (foundOffset !== expectedOffset) this.rewrite();
    if (rejections.length > 0) await this.store.addRejections(stampRejections(rejections));
  }

  private takeChange(): ViewChange {
    const { unwritten, dropped, offset } = this;
    const { historyLength } = this.limits;
    [this.unwritten, this.dropped] = [new UnwrittenSubjects(historyLength), new Set<string>()];
    return { offset, status: this.status(), subjects: unwritten, dropped: [...dropped], historyLength };
  }

  private status(): string {
    return JSON.stringify(this.reporter.report());
  }

  /** Has everything written again, for a store that has lost some of it. */
  private rewrite(): void {
    for (const [subject, latest] of this.latest) this.unwritten.add(subject, latest);
    this.items.rewrite();
    this.lastWholeWriteMs = -Infinity;
  }
}

/** Returns the last few rejections as a view keeps them: as JSON, stamped with the current time. */
export function stampRejections(rejections: readonly Rejection[]): string[] {
  const time = formatIsoTime(Date.now());
  return rejections.slice(-RECENT_REJECTIONS).map((rejection) => JSON.stringify({ time, ...rejection }));
}

/**
 * Swallows an outage, because no signal waits for a view. The snapshots go to the same place, and report its outages.
 */
export function ignoreOutage(error: unknown): undefined {
  if (!(error instanceof Outage)) throw error;
}
