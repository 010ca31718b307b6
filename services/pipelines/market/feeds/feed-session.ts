import { setMaxListeners } from "node:events";
import type { FeedContext } from "../../../core/contract/live-feed.js";
import { SECOND_MS } from "../../../core/time/units.js";
import { Interleaving } from "../../../io/feeds/interleaving.js";
import { TransientError } from "../../../io/feeds/reconnecting.js";
import { retrying } from "../../../io/feeds/retrying.js";
import type { PriceEvent } from "../events.js";
import type { MarketCommandSettings } from "../settings.js";
import { Backfill, type Fetched } from "./backfill.js";
import type { FeedCursor } from "./feed-cursor.js";
import { pollBars } from "./poll-bars.js";
import type { Arrivals, BarOrTrade, Provider, ProviderClient } from "./provider.js";
import { Staleness } from "./staleness.js";

/** How long after a bar's end its last trade may still be on its way. */
const GRACE_MS = 2 * SECOND_MS;
const MAX_HELD_ITEMS = 500_000;

interface Held {
  readonly item: BarOrTrade;
  readonly receivedMs: number;
}

/**
 * One connection to a provider. History is fetched beside the stream, and a live item waits only for its own symbol's.
 */
export class FeedSession {
  private readonly ending = new AbortController();
  private readonly context: FeedContext;
  private readonly backfill: Backfill;
  private readonly staleness: Staleness;
  private readonly steps = new Interleaving<Arrivals | Fetched>();
  /** The symbols whose history is being fetched, each with the live items that must follow it. */
  private readonly held = new Map<FeedCursor, Held[]>();
  /** The time of each symbol's last bar that came after a gap, so that a gap which history cannot fill is tried once. */
  private readonly gapEndMs = new Map<FeedCursor, number>();
  private readonly clockOriginMs = Date.now() - performance.now();
  private heldCount = 0;
  private isReportedConnected = false;

  constructor(
    private readonly provider: Provider,
    private readonly client: ProviderClient,
    private readonly cursors: ReadonlyMap<string, FeedCursor>,
    settings: MarketCommandSettings,
    private readonly feedContext: FeedContext,
  ) {
    const { monitor } = feedContext;
    setMaxListeners(0, this.ending.signal);
    this.context = {
      ...feedContext,
      signal: this.ending.signal,
      monitor: {
        connected: () => monitor.connected(),
        warn: (message) => monitor.warn(message),
        interrupted: (...report) => {
          this.isReportedConnected = false;
          monitor.interrupted(...report);
        },
      },
    };
    this.staleness = new Staleness(settings, client.clock, monitor);
    this.backfill = new Backfill(provider, client, settings.warmUpBars, this.context);
  }

  /** Subscribes before it fetches history, so that nothing is lost between the two. */
  async *run(): AsyncGenerator<PriceEvent[]> {
    const end = (): void => this.ending.abort();
    this.feedContext.signal.addEventListener("abort", end);
    try {
      const stream = this.client.subscribe?.([...this.cursors.keys()], this.context)[Symbol.asyncIterator]();
      const first = await stream?.next();
      this.fetchHistoryOf([...this.cursors.values()]);
      if (first?.done === false) this.takeArrivals(first.value);
      if (stream) this.steps.add(stream, true);
      for await (const step of this.steps.read(this.ending.signal)) {
        this.assertSteadyClock();
        const events = "fetched" in step ? this.takeFetched(step) : this.takeArrivals(step);
        if (events.length > 0) yield events;
        if (this.held.size === 0 && ("fetched" in step || !stream)) this.reportConnected();
      }
    } finally {
      this.feedContext.signal.removeEventListener("abort", end);
      end();
    }
  }

  /** The provider's time is kept as an offset from this machine's, which only a new request can measure again. */
  private assertSteadyClock(): void {
    if (Math.abs(Date.now() - performance.now() - this.clockOriginMs) > GRACE_MS)
      throw new TransientError("connection", "This machine's clock has jumped, as when it is set or wakes from sleep.");
  }

  private reportConnected(): void {
    if (this.isReportedConnected) return;
    this.isReportedConnected = true;
    this.client.markServed();
    this.context.monitor.connected();
  }

  private fetchHistoryOf(cursors: readonly FeedCursor[]): void {
    for (const cursor of cursors) this.held.set(cursor, []);
    for (const job of this.backfill.jobsFor(cursors)) this.steps.add(job);
  }

  private takeArrivals({ items, receivedMs, completeUpToMs }: Arrivals): PriceEvent[] {
    const events = items.flatMap((item) => this.sendOrHold({ item, receivedMs }));
    if (completeUpToMs === undefined) return events;
    const closedUpToMs = this.client.clock.fromLocal(completeUpToMs) - (this.provider.delayMs ?? 0) - GRACE_MS;
    const isStale = this.staleness.testFor(receivedMs);
    for (const cursor of this.cursors.values())
      if (!this.held.has(cursor)) events.push(...cursor.clockAt(closedUpToMs, isStale));
    return events;
  }

  private takeFetched({ fetched, caughtUp, newestMs }: Fetched): PriceEvent[] {
    this.staleness.noteFetched(newestMs ?? -Infinity);
    const events = fetched.flatMap((item) => {
      const cursor = this.cursors.get(item.symbol);
      const held = cursor && this.held.get(cursor);
      if (!held) return [];
      // A bar that the stream has brought too goes as the stream's, so that it can still be acted on.
      const count =
        this.provider.itemType === "bar" ? held.findLastIndex((each) => each.item.time <= item.time) + 1 : 0;
      this.heldCount -= count;
      return [...held.splice(0, count).flatMap((each) => this.send(cursor, each)), ...cursor.fetched(item)];
    });
    return events.concat(caughtUp.flatMap((cursor) => this.release(cursor)));
  }

  private release(cursor: FeedCursor): PriceEvent[] {
    const held = this.held.get(cursor) ?? [];
    this.held.delete(cursor);
    this.heldCount -= held.length;
    if (!this.client.subscribe)
      this.steps.add(
        retrying(this.context, () => pollBars(this.client, cursor, this.context.signal)),
        true,
      );
    return held.flatMap((each) => this.sendOrHold(each));
  }

  private sendOrHold(live: Held): PriceEvent[] {
    const { symbol, time } = live.item;
    const cursor = this.cursors.get(symbol);
    if (!cursor) return [];
    const followsGap = this.provider.streamsEveryBar && time > (cursor.resumeMs ?? Infinity);
    if (followsGap && !this.held.has(cursor) && this.gapEndMs.get(cursor) !== time) {
      this.gapEndMs.set(cursor, time);
      this.fetchHistoryOf([cursor]);
    }
    const held = this.held.get(cursor);
    if (!held) return this.send(cursor, live);
    held.push(live);
    if (++this.heldCount <= MAX_HELD_ITEMS) return [];
    throw new TransientError("connection", `The history from ${this.provider.title} fell too far behind its stream.`);
  }

  private send(cursor: FeedCursor, { item, receivedMs }: Held): PriceEvent[] {
    const { monitor } = this.context;
    if (cursor.isLate(item))
      monitor.warn(`Some trades of ${item.symbol} came after their bar had closed, and are left out.`);
    if (this.client.subscribe) this.staleness.noteStreamed(item.time);
    const events = cursor.arrived(item, this.staleness.testFor(receivedMs));
    if (events.at(-1)?.warmUp)
      monitor.warn(
        `Some bars of ${item.symbol} came too late to act on, and give hold. To allow more time, set market.staleSeconds.`,
      );
    return events;
  }
}
