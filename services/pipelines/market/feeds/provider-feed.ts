import { setMaxListeners } from "node:events";
import type { FeedContext, FeedHistory, LiveFeed } from "../../../core/contract/live-feed.js";
import { zoneFinder } from "../../../core/contract/settings.js";
import { UsageError } from "../../../core/errors.js";
import { formatIsoTime } from "../../../core/time/iso.js";
import { SECOND_MS } from "../../../core/time/units.js";
import { reconnecting } from "../../../io/feeds/reconnecting.js";
import { barStartMs } from "../bars/open-bar.js";
import type { MarketEvent } from "../events.js";
import type { MarketCommandSettings } from "../settings.js";
import { FeedCursor } from "./feed-cursor.js";
import { FeedSession } from "./feed-session.js";
import { ProviderHistory } from "./provider-history.js";
import type { Provider, ProviderClient } from "./provider.js";

/** A provider's closed bars, or its trades with a clock event to close each bar. Each is sent once and in order. */
export class ProviderFeed implements LiveFeed {
  readonly name: string;
  readonly history: FeedHistory;
  private readonly cursors = new Map<string, FeedCursor>();

  constructor(
    private readonly provider: Provider,
    readonly keys: readonly string[],
    private readonly settings: MarketCommandSettings,
  ) {
    this.name = provider.name;
    const [lengthMs, zoneOf] = [settings.barSeconds * SECOND_MS, zoneFinder(settings)];
    const startOfBar = (symbol: string, timeMs: number): number => barStartMs(timeMs, lengthMs, zoneOf(symbol));
    for (const symbol of keys)
      this.cursors.set(symbol, new FeedCursor(symbol, (timeMs) => startOfBar(symbol, timeMs), lengthMs));
    this.history = new ProviderHistory(provider, keys, lengthMs, startOfBar);
  }

  recall(event: unknown): void {
    this.cursors.get((event as MarketEvent).symbol)?.recall(event as MarketEvent);
  }

  forget(key: string | undefined): void {
    for (const symbol of key === undefined ? this.keys : [key]) this.cursors.get(symbol)?.forget();
  }

  run(context: FeedContext): AsyncIterable<object[]> {
    if (this.provider.refusals?.live) throw new UsageError(this.provider.refusals.live);
    // Every request in flight listens to it.
    setMaxListeners(0, context.signal);
    return this.follow(this.provider.open(context), context);
  }

  private async *follow(client: ProviderClient, context: FeedContext): AsyncGenerator<object[]> {
    const { provider, cursors, settings } = this;
    const sessions = reconnecting(context, () => new FeedSession(provider, client, cursors, settings, context).run());
    for await (const events of sessions) yield events.map((event) => ({ ...event, time: formatIsoTime(event.time) }));
  }
}
