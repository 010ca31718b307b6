import type { Bar, MarketEvent, PriceEvent, Trade } from "../events.js";
import type { BarOrTrade } from "./provider.js";
import type { StalenessTest } from "./staleness.js";

const ALWAYS_STALE: StalenessTest = () => true;

/**
 * Tracks how far one symbol's feed has come, so that an item which both its history and the stream bring is sent once.
 * It marks as `warmUp` whatever would otherwise let a stale bar be acted on.
 */
export class FeedCursor {
  /** The start of the latest bar that was sent whole, or closed. */
  private closedMs = -Infinity;
  private fetchedUpToMs = -Infinity;
  private open: { readonly startMs: number; readonly ids: Set<string>; isWarmUp: boolean } | undefined;

  constructor(
    readonly symbol: string,
    readonly startOfBar: (timeMs: number) => number,
    readonly lengthMs: number,
  ) {}

  /** The time from which to backfill, or undefined for a new symbol. */
  get resumeMs(): number | undefined {
    return this.open?.startMs ?? (this.closedMs > -Infinity ? this.closedMs + this.lengthMs : undefined);
  }

  recall(event: MarketEvent): void {
    if (event.type === "bar") this.takeBar(event.time);
    else if (event.type === "trade") this.takeTrade(event, event.warmUp === true);
    else if (event.type === "clock") this.clockAt(event.time, ALWAYS_STALE);
  }

  forget(): void {
    [this.closedMs, this.fetchedUpToMs, this.open] = [-Infinity, -Infinity, undefined];
  }

  /** Whether a trade from the stream is too late for its bar. One within the fetched span is more likely a repeat. */
  isLate({ type, time }: BarOrTrade): boolean {
    return type === "trade" && time > this.fetchedUpToMs && this.isOver(this.startOfBar(time));
  }

  /** Returns the events for an item from history. */
  fetched(item: BarOrTrade): PriceEvent[] {
    this.fetchedUpToMs = Math.max(this.fetchedUpToMs, item.type === "bar" ? item.time + this.lengthMs : item.time);
    return this.arrived(item, ALWAYS_STALE);
  }

  /** Returns the events for a live item, which are none if it has been sent already. */
  arrived(item: BarOrTrade, isStale: StalenessTest): PriceEvent[] {
    if (item.type === "bar")
      return this.takeBar(item.time) ? [marked<Bar>(item, isStale(item.time + this.lengthMs))] : [];
    const isWarmUp = isStale(this.startOfBar(item.time) + this.lengthMs);
    // A later trade closes the open bar as current unless both are marked, so a marked clock must come first.
    const needsClock = this.open && !(isWarmUp && this.open.isWarmUp) && isStale(this.open.startMs + this.lengthMs);
    const clocks = needsClock ? this.clockAt(item.time, isStale) : [];
    return this.takeTrade(item, isWarmUp) ? [...clocks, marked<Trade>(item, isWarmUp)] : clocks;
  }

  /** Returns the clock event that closes the open bar, if that bar is over by `timeMs`. */
  clockAt(timeMs: number, isStale: StalenessTest): PriceEvent[] {
    const nowMs = this.open && timeMs > this.open.startMs ? this.startOfBar(timeMs) : -Infinity;
    if (!this.open || nowMs <= this.open.startMs) return [];
    const { startMs } = this.open;
    this.takeBar(startMs);
    return [marked({ type: "clock", symbol: this.symbol, time: nowMs }, isStale(startMs + this.lengthMs))];
  }

  private takeBar(startMs: number): boolean {
    if (startMs <= this.closedMs) return false;
    this.closedMs = startMs;
    if (this.open && this.open.startMs <= startMs) this.open = undefined;
    return true;
  }

  private isOver(startMs: number): boolean {
    return startMs <= this.closedMs || startMs < (this.open?.startMs ?? -Infinity);
  }

  private takeTrade({ time, id = "" }: Trade, isWarmUp: boolean): boolean {
    const startMs = this.startOfBar(time);
    if (this.isOver(startMs)) return false;
    if (this.open?.startMs !== startMs) this.open = { startMs, ids: new Set(), isWarmUp };
    if (this.open.ids.has(id)) return false;
    this.open.ids.add(id);
    this.open.isWarmUp = isWarmUp;
    return true;
  }
}

function marked<Event extends PriceEvent>(event: Event, isWarmUp: boolean): Event {
  return isWarmUp ? { ...event, warmUp: true } : event;
}
