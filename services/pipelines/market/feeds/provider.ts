import type { FeedContext, TimeSpan } from "../../../core/contract/live-feed.js";
import { HOUR_MS } from "../../../core/time/units.js";
import type { ServerClock } from "../../../io/feeds/server-clock.js";
import type { Bar, Trade } from "../events.js";

/** A market that never closes has no pause of this length, unless a pair is halted or hardly traded. */
export const CRYPTO_MAX_QUIET_MS = HOUR_MS;

export type BarOrTrade = Bar | Trade;

/** A source of market data. Warm-up, gaps, staleness and downloads are handled alike for all, outside it. */
export interface Provider {
  /** The feed's name in logs and metrics. */
  readonly name: string;
  /** Its name in messages, with whatever sets its prices apart, such as "Alpaca (iex)". */
  readonly title: string;
  readonly itemType: BarOrTrade["type"];
  /** How many symbols one request for history may name. */
  readonly symbolsPerRequest: number;
  /** The longest time without a bar that is normal, such as a long weekend. */
  readonly maxQuietMs: number;
  /** Whether its stream has a bar for every interval, so that a missing one was lost. */
  readonly streamsEveryBar?: boolean;
  /** How far behind the market its data is by design. */
  readonly delayMs?: number;
  /** Why it cannot be followed live under the present settings, or cannot give history. */
  readonly refusals?: { readonly live?: string; readonly history?: string };
  open(context: FeedContext): ProviderClient;
}

export interface ProviderClient {
  readonly clock: ServerClock;
  /** Yields each symbol once, with at least its last `count` closed bars if it has that many. */
  latestBars(symbols: readonly string[], count: number, signal: AbortSignal): AsyncIterable<[string, Bar[]]>;
  /** Yields pages of closed bars or valid trades, each symbol's in time order. The span may end at infinity. */
  history(symbols: readonly string[], span: TimeSpan, signal: AbortSignal): AsyncIterable<BarOrTrade[]>;
  /** Yields first when the subscription is confirmed. A provider without a stream has its history polled. */
  subscribe?(symbols: readonly string[], session: FeedContext): AsyncIterable<Arrivals>;
  /** Records that the provider has served this feed, so that later refusals are retried and no longer fatal. */
  markServed(): void;
}

export interface Arrivals {
  readonly items: readonly BarOrTrade[];
  /** When the first of them reached this process, by `performance.now()`. */
  readonly receivedMs: number;
  /** The local time up to which everything that the provider has sent has arrived. */
  readonly completeUpToMs?: number;
}
