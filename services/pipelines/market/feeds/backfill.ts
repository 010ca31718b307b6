import type { FeedContext } from "../../../core/contract/live-feed.js";
import { MINUTE_MS } from "../../../core/time/units.js";
import { retrying } from "../../../io/feeds/retrying.js";
import type { Bar } from "../events.js";
import type { FeedCursor } from "./feed-cursor.js";
import { warnOfEarlyEnd, warnOfLateStart } from "./missing-bars.js";
import type { BarOrTrade, Provider, ProviderClient } from "./provider.js";

/** A page of history, and the symbols that have no more to fetch after it. */
export interface Fetched {
  readonly fetched: readonly BarOrTrade[];
  readonly caughtUp: readonly FeedCursor[];
  /** The time of the last item in the reply, even if none was wanted. */
  readonly newestMs?: number;
}

/** Fetches what symbols lack: the latest bars of a new one, and whatever another has missed. */
export class Backfill {
  constructor(
    private readonly provider: Provider,
    private readonly client: ProviderClient,
    private readonly warmUpBars: number,
    private readonly context: FeedContext,
  ) {}

  /** Returns jobs that can run side by side. Each retries by itself, so that its failure holds no other. */
  jobsFor(cursors: readonly FeedCursor[]): AsyncGenerator<Fetched>[] {
    return this.groupsOf(cursors).map((group) => {
      const behind = new Set(group);
      return retrying(this.context, () => this.catchUp(behind));
    });
  }

  /** Groups symbols that are about equally far behind, because a request has one start for all that it names. */
  private groupsOf(cursors: readonly FeedCursor[]): FeedCursor[][] {
    const { nowMs } = this.client.clock;
    const byLag = new Map<number | undefined, FeedCursor[][]>();
    for (const cursor of cursors) {
      const { resumeMs, lengthMs } = cursor;
      const lag = resumeMs && Math.ceil(Math.log2(Math.max(1, (nowMs - resumeMs) / lengthMs)));
      const groups = byLag.get(lag) ?? [[]];
      if (groups.at(-1)!.length === this.provider.symbolsPerRequest) groups.push([]);
      groups.at(-1)!.push(cursor);
      byLag.set(lag, groups);
    }
    return [...byLag.values()].flat();
  }

  private async *catchUp(behind: Set<FeedCursor>): AsyncGenerator<Fetched> {
    const { provider, client } = this;
    if (provider.refusals?.history) {
      yield { fetched: [], caughtUp: [...behind] };
      return;
    }
    yield* this.warmUp(behind);
    for (const group of this.groupsOf([...behind])) {
      const marketMs = client.clock.nowMs - (provider.delayMs ?? 0);
      const fromMs = Math.min(...group.map((cursor) => cursor.resumeMs ?? cursor.startOfBar(marketMs)));
      const symbols = group.map(({ symbol }) => symbol);
      for await (const fetched of client.history(symbols, { fromMs, toMs: Infinity }, this.context.signal)) {
        for (const cursor of group) this.checkStart(cursor, fetched);
        yield { fetched, caughtUp: [], newestMs: fetched.at(-1)?.time };
      }
      for (const cursor of group) {
        behind.delete(cursor);
        if (cursor.resumeMs !== undefined) this.warnIfQuiet(cursor, cursor.resumeMs);
      }
      yield { fetched: [], caughtUp: group };
    }
  }

  /** Asks for one bar even if none is wanted, since that is how a mistyped symbol shows. */
  private async *warmUp(behind: Set<FeedCursor>): AsyncGenerator<Fetched> {
    const newcomers = new Map([...behind].filter((each) => !each.resumeMs).map((each) => [each.symbol, each]));
    if (newcomers.size === 0) return;
    const hasBars = this.provider.itemType === "bar";
    // A feed of trades warms up on minute bars, since its trades would take thousands of requests.
    const count = hasBars || [...behind][0]!.lengthMs === MINUTE_MS ? this.warmUpBars : 0;
    const latest = this.client.latestBars([...newcomers.keys()], Math.max(1, count), this.context.signal);
    for await (const [symbol, bars] of latest) {
      const cursor = newcomers.get(symbol)!;
      this.checkLatest(cursor, bars.at(-1));
      if (hasBars) behind.delete(cursor);
      const fetched = bars.slice(Math.max(0, bars.length - count));
      yield { fetched, caughtUp: hasBars ? [cursor] : [], newestMs: bars.at(-1)?.time };
    }
  }

  private checkStart({ symbol, resumeMs = Infinity, lengthMs }: FeedCursor, page: readonly BarOrTrade[]): void {
    const first = page.find((item) => item.symbol === symbol && item.time >= resumeMs);
    if (first) warnOfLateStart(this.provider, first, resumeMs, lengthMs, this.context);
  }

  private checkLatest(cursor: FeedCursor, bar: Bar | undefined): void {
    if (bar) this.warnIfQuiet(cursor, bar.time + cursor.lengthMs);
    else
      this.context.monitor.warn(
        `${this.provider.title} has no recent bars of ${cursor.symbol}. Check its spelling, and that it is still listed.`,
      );
  }

  private warnIfQuiet({ symbol, lengthMs }: FeedCursor, endMs: number): void {
    warnOfEarlyEnd(this.provider, { symbol, endMs }, this.client.clock.nowMs, lengthMs, this.context);
  }
}
