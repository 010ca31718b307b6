import { messageOf } from "../../core/errors.js";
import { SECOND_MS } from "../../core/time/units.js";
import type { Logger } from "../logger.js";
import type { PartitionMetrics } from "../metrics/partition-metrics.js";
import { inBackground } from "../waiting.js";
import type { SnapshotWriter } from "../snapshots/snapshot-writer.js";
import type { ViewWriter } from "../views/view-writer.js";
import type { Committed } from "./partition-log.js";

// These limits bound what a restart must replay. During a backlog a snapshot delays signals, and after it there is time
// to spare.
const MAX_RECORDS_BETWEEN_SNAPSHOTS = { busy: 250_000, idle: 25_000 };
// Saving a key with its view costs as much as about fifty records, so this keeps snapshots to a tenth of a backlog's work.
const MIN_BUSY_RECORDS_A_KEY = 500;
// Multiples of this, less their whole parts, lie far apart however many there are.
const GOLDEN_SHARE = (Math.sqrt(5) - 1) / 2;
const RETRY_MS = 5 * SECOND_MS;

/** What the stream has just read: part of a backlog, the end of the log, or nothing. */
export type Load = "backlog" | "caught-up" | "idle";

/**
 * Decides when to take a snapshot, and takes it in the background. An idle partition takes snapshots too: they hold no
 * keys, but they reveal that Redis has lost the last one.
 */
export class SnapshotSchedule {
  private dueAtMs = 0;
  private readonly startedMs = performance.now();
  private hasTried = false;
  private isWriting = false;
  private isFinishing = false;
  private isFailing = false;
  private writing: Promise<void> = Promise.resolve();

  constructor(
    private readonly writer: SnapshotWriter,
    private readonly view: ViewWriter,
    private lastOffset: number,
    private readonly intervalMs: number,
    private readonly metrics: PartitionMetrics,
    private readonly logger: Logger,
  ) {}

  /** Starts a snapshot if one is due. Call it between batches, with the commit that will reach `position`. */
  async offer(position: Required<Committed>, commit: Promise<unknown>, load: Load): Promise<void> {
    if (this.isWriting) return;
    await this.writing;
    if (this.isDue(position.offset, load))
      this.writing = inBackground(this.write(position, commit, load === "caught-up"));
  }

  /** Takes a last snapshot, at a position that is already committed. */
  async finish(position: Required<Committed>): Promise<void> {
    this.isFinishing = true;
    await this.writing;
    const commit = Promise.resolve();
    await this.write(position, commit);
    if (this.dueAtMs === 0) await this.write(position, commit);
  }

  private isDue(offset: number, load: Load): boolean {
    const { busy, idle } = MAX_RECORDS_BETWEEN_SNAPSHOTS;
    const maxRecords = load === "idle" ? idle : Math.max(busy, MIN_BUSY_RECORDS_A_KEY * this.metrics.keyCount);
    if (!this.isFailing && offset - this.lastOffset >= maxRecords) return true;
    const firstDueMs = load === "backlog" && !this.hasTried ? this.startedMs + this.intervalMs : 0;
    return performance.now() >= Math.max(this.dueAtMs, firstDueMs);
  }

  /** Each partition has its own moment in the interval, so that a replica does not save them all at once. */
  private msToNextTurn(): number {
    const { intervalMs } = this;
    return intervalMs - ((Date.now() + intervalMs * GOLDEN_SHARE * this.metrics.partition) % intervalMs);
  }

  private async write(position: Required<Committed>, commit: Promise<unknown>, isGentle = false): Promise<void> {
    const startedMs = performance.now();
    this.isWriting = this.hasTried = true;
    this.lastOffset = position.offset;
    try {
      const shown = commit.then(() => this.view.save());
      const { result, bytes } = await this.writer.write(position, shown, () => isGentle && !this.isFinishing);
      if (result === "published") this.metrics.snapshotWritten(bytes, (performance.now() - startedMs) / SECOND_MS);
      else this.metrics.snapshotMissed("refused");
      if (this.isFailing) this.logger.info("Snapshots are being written again.");
      this.isFailing = false;
      this.dueAtMs = result === "base-gone" ? 0 : performance.now() + this.msToNextTurn();
    } catch (error) {
      // If the commit failed, that error is thrown instead, for the stream to report.
      await commit;
      this.metrics.snapshotMissed("failed");
      if (!this.isFailing)
        this.logger.warn({ code: "snapshot-failed" }, `Cannot write snapshots; signals go on. ${messageOf(error)}`);
      this.isFailing = true;
      this.dueAtMs = performance.now() + Math.min(RETRY_MS, this.intervalMs);
    } finally {
      this.isWriting = false;
    }
  }
}
