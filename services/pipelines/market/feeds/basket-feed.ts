import { setTimeout } from "node:timers/promises";
import type { FeedContext, LiveFeed } from "../../../core/contract/live-feed.js";
import { parseIsoTime } from "../../../core/time/iso.js";
import { SECOND_MS } from "../../../core/time/units.js";

/** How long a bar waits for its peers' bars of the same time. Providers send a minute's bars well within this. */
const WAIT_MS = 2 * SECOND_MS;
const MAX_HELD = 200_000;

interface FedEvent {
  readonly symbol: string;
  readonly time: string;
  readonly warmUp?: boolean;
}

interface Held {
  readonly event: object;
  readonly timeMs: number;
  readonly place: number;
  readonly isWarmUp: boolean;
  dueMs: number;
}

/**
 * Puts a feed's symbols under one key, in the order that a replay of their files gives: by time, and then in the order
 * in which the symbols were named.
 */
export class BasketFeed implements LiveFeed {
  readonly name: string;
  readonly keys: readonly string[];
  readonly history: LiveFeed["history"];
  private held: Held[] = [];
  /** The time of each symbol's latest event. */
  private readonly reachedMs: number[];

  constructor(
    private readonly inner: LiveFeed,
    private readonly basket: string,
    private readonly waitMs = WAIT_MS,
  ) {
    this.name = inner.name;
    this.keys = [basket];
    this.history = inner.history;
    this.reachedMs = inner.keys.map(() => -Infinity);
  }

  recall(event: unknown): void {
    if (this.inner.keys.includes((event as FedEvent).symbol)) this.inner.recall(event);
  }

  forget(key: string | undefined): void {
    if (key === undefined || key === this.basket) this.inner.forget(undefined);
  }

  run(context: FeedContext): AsyncIterable<object[]> {
    return this.inOrder(this.inner.run(context)[Symbol.asyncIterator]());
  }

  private async *inOrder(batches: AsyncIterator<object[]>): AsyncGenerator<object[]> {
    try {
      for (let coming = batches.next(); ;) {
        const next = await this.untilDue(coming);
        if (next?.done) return;
        if (next) {
          this.hold(next.value as FedEvent[]);
          coming = batches.next();
          // The next batch may fail while the events below are being sent. Its failure is seen when it is awaited
          // afterwards.
          coming.catch(() => undefined);
        }
        const ready = this.release();
        if (ready.length > 0) yield ready;
      }
    } finally {
      if (this.held.length > 0) yield this.takeUpTo(Infinity);
    }
  }

  private async untilDue<Result>(coming: Promise<Result>): Promise<Result | undefined> {
    if (this.held.length === 0) return coming;
    const [dueMs, timer] = [
      this.held.reduce((first, each) => Math.min(first, each.dueMs), Infinity),
      new AbortController(),
    ];
    const due = setTimeout(Math.max(0, dueMs - performance.now()), undefined, timer).catch(() => undefined);
    return Promise.race([coming, due]).finally(() => timer.abort());
  }

  private hold(events: readonly FedEvent[]): void {
    const dueMs = performance.now() + this.waitMs;
    // History arrives one symbol at a time, so warm-up events keep waiting for as long as more of them come.
    if (events.some(({ warmUp }) => warmUp)) for (const each of this.held) if (each.isWarmUp) each.dueMs = dueMs;
    for (const event of events) {
      const [timeMs, place] = [parseIsoTime(event.time), this.inner.keys.indexOf(event.symbol)];
      this.reachedMs[place] = Math.max(this.reachedMs[place]!, timeMs);
      this.held.push({
        event: { ...event, basket: this.basket },
        timeMs,
        place,
        isWarmUp: event.warmUp === true,
        dueMs,
      });
    }
  }

  /**
   * Releases the events up to the time that every symbol has reached, and any later ones that have waited long enough.
   */
  private release(): object[] {
    const nowMs = this.held.length > MAX_HELD ? Infinity : performance.now();
    return this.takeUpTo(
      this.held.reduce(
        (last, { timeMs, dueMs }) => (dueMs <= nowMs ? Math.max(last, timeMs) : last),
        Math.min(...this.reachedMs),
      ),
    );
  }

  private takeUpTo(endMs: number): object[] {
    const ready = this.held.filter(({ timeMs }) => !(timeMs > endMs));
    this.held = this.held.filter(({ timeMs }) => timeMs > endMs);
    return ready.sort((a, b) => a.timeMs - b.timeMs || a.place - b.place).map(({ event }) => event);
  }
}
