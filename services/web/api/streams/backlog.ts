import pLimit from "p-limit";
import { SECOND_MS } from "../../../core/time/units.js";
import type { Batch } from "../../../runtime/host/partition-log.js";
import type { PageCache } from "./page-cache.js";
import { holds, pageOf, type Page } from "./page.js";

export const MAX_BACKLOG_READERS = 2;
const READER_IDLE_MS = 2 * SECOND_MS;

interface Waiter {
  readonly offset: number;
  readonly resolve: (page: Page) => void;
}

interface Reader {
  readonly batches: AsyncIterator<Batch>;
  readonly nextOffset: number;
  readonly expiry: NodeJS.Timeout;
}

/**
 * Reads a partition's older records for the subscribers that are catching up. They take turns at a few readers, a page
 * at a time, and share the pages, so neither connections nor memory grow with their number.
 */
export class Backlog {
  private readonly waiters = new Set<Waiter>();
  private readonly idleReaders: Reader[] = [];
  private readonly turns = pLimit(1);

  constructor(
    private readonly partition: number,
    private readonly read: (fromOffset: number) => AsyncIterable<Batch>,
    private readonly cache: PageCache,
  ) {}

  /** Returns the page that holds the offset, or an empty one if the log has not yet given any. */
  async at(offset: number): Promise<Page> {
    return (
      this.cache.at(this.partition, offset) ??
      new Promise((resolve, reject) => {
        const waiter = { offset, resolve };
        this.waiters.add(waiter);
        this.turns(() => (this.waiters.delete(waiter) ? this.load(offset).then(resolve) : undefined)).catch(reject);
      })
    );
  }

  private async load(offset: number): Promise<Page> {
    await this.cache.makeRoom();
    const batches = await this.takeReader(offset);
    // A reader that fails has closed itself, and none ever ends.
    const page = pageOf((await batches.next()).value as Batch, offset);
    const expiry = setTimeout(() => void this.closeReader(reader), READER_IDLE_MS).unref();
    const reader: Reader = { batches, nextOffset: page.nextOffset, expiry };
    this.idleReaders.push(reader);
    this.cache.add(this.partition, page);
    for (const waiter of this.waiters)
      if (holds(page, waiter.offset) && this.waiters.delete(waiter)) waiter.resolve(page);
    return page;
  }

  private async takeReader(offset: number): Promise<AsyncIterator<Batch>> {
    const waiting = this.idleReaders.find(({ nextOffset }) => nextOffset === offset);
    if (waiting) return this.remove(waiting);
    if (this.idleReaders.length >= MAX_BACKLOG_READERS) await this.closeReader(this.idleReaders[0]!);
    return this.read(offset)[Symbol.asyncIterator]();
  }

  private remove(reader: Reader): AsyncIterator<Batch> {
    clearTimeout(reader.expiry);
    this.idleReaders.splice(this.idleReaders.indexOf(reader), 1);
    return reader.batches;
  }

  private async closeReader(reader: Reader): Promise<void> {
    await this.remove(reader)
      .return?.()
      .catch(() => undefined);
  }
}
