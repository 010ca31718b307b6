import { pause } from "../../../runtime/waiting.js";
import { holds, type Page } from "./page.js";

const MAX_PAGES = 256;
// A page in use is spared for a while, or else subscribers at many places would each fetch one to send a few records.
const IDLE_MS = 100;
const SPARED_MS = 1000;

interface Cached {
  readonly partition: number;
  readonly page: Page;
  readonly addedMs: number;
  usedMs: number;
}

/** The older pages of all of a log's partitions that subscribers have lately asked for. */
export class PageCache {
  /** The first added comes first. */
  private readonly pages = new Set<Cached>();
  private bytes = 0;

  constructor(private readonly maxBytes: number) {}

  at(partition: number, offset: number): Page | undefined {
    for (const cached of this.pages) {
      if (cached.partition !== partition || !holds(cached.page, offset)) continue;
      cached.usedMs = performance.now();
      return cached.page;
    }
    return undefined;
  }

  add(partition: number, page: Page): void {
    this.pages.add({ partition, page, addedMs: performance.now(), usedMs: performance.now() });
    this.bytes += page.bytes;
  }

  /** Returns once the cache is within its limits. */
  async makeRoom(): Promise<void> {
    while (this.bytes > this.maxBytes || this.pages.size >= MAX_PAGES) {
      const [all, nowMs] = [[...this.pages], performance.now()];
      const victim =
        all.find(({ usedMs }) => nowMs - usedMs > IDLE_MS) ?? all.find(({ addedMs }) => nowMs - addedMs > SPARED_MS);
      if (victim) {
        this.pages.delete(victim);
        this.bytes -= victim.page.bytes;
      } else await pause(IDLE_MS / 4);
    }
  }
}
