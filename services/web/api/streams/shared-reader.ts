import type { Batch, Bounds } from "../../../runtime/host/partition-log.js";
import { Backlog } from "./backlog.js";
import { PageCache } from "./page-cache.js";
import { pageOf, type Page } from "./page.js";
import { RecentPages } from "./recent-pages.js";

/**
 * Follows each partition of a log once, for any number of subscribers, and waits for none of them. A subscriber has no
 * queue but only its offsets, so one that falls behind costs no memory.
 */
export class SharedReader {
  /** Why following has ended, after which this reader gives nothing new. */
  failure: Error | undefined;
  /** Each is called when there is a new page or a failure. */
  readonly listeners = new Set<() => void>();
  private readonly partitions: { recent: RecentPages; backlog: Backlog }[];
  private isClosed = false;

  /** `maxBytes` is what it keeps of the newest records, and again of older ones. */
  constructor(
    read: (partition: number, fromOffset: number) => AsyncIterable<Batch>,
    bounds: readonly Bounds[],
    maxBytes: number,
  ) {
    const cache = new PageCache(maxBytes);
    this.partitions = bounds.map(({ endOffset }, partition) => {
      const recent = new RecentPages(endOffset, maxBytes / bounds.length);
      void this.follow(read(partition, endOffset), recent);
      return { recent, backlog: new Backlog(partition, (fromOffset) => read(partition, fromOffset), cache) };
    });
  }

  /** Returns the page that holds the offset, or undefined if nothing has come that far. */
  pageAt(partition: number, offset: number): Page | Promise<Page> | undefined {
    const { recent, backlog } = this.partitions[partition]!;
    return this.isRecent(partition, offset) ? recent.at(offset) : backlog.at(offset);
  }

  isRecent(partition: number, offset: number): boolean {
    return offset >= this.partitions[partition]!.recent.startOffset;
  }

  hasRecordsFrom(offsets: readonly number[]): boolean {
    return this.partitions.some(({ recent }, partition) => offsets[partition]! < recent.nextOffset);
  }

  close(): void {
    this.isClosed = true;
  }

  private async follow(batches: AsyncIterable<Batch>, recent: RecentPages): Promise<void> {
    try {
      for await (const batch of batches) {
        if (this.isClosed || this.failure) return;
        if (batch.nextOffset <= recent.nextOffset) continue;
        recent.add(pageOf(batch, recent.nextOffset));
        this.notify();
      }
    } catch (error) {
      this.failure ??= error as Error;
      this.notify();
    }
  }

  private notify(): void {
    for (const listener of this.listeners) listener();
  }
}
