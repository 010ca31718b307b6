import type { FeedMonitor } from "../../../core/contract/live-feed.js";
import { formatIsoTime } from "../../../core/time/iso.js";
import { DAY_MS, MINUTE_MS, SECOND_MS } from "../../../core/time/units.js";
import type { ServerClock } from "../../../io/feeds/server-clock.js";
import type { MarketCommandSettings } from "../settings.js";

const MIN_AGE_LIMIT_MS = 10 * SECOND_MS;
const MAX_AGE_LIMIT_MS = MINUTE_MS;
/** How long a bar may wait in this process, behind its symbol's history or a slow destination. */
const WAIT_LIMIT_MS = 5 * SECOND_MS;
/** No live stream runs this late, so a server that streams such bars and has no newer ones is playing a recording. */
export const RECORDING_AGE_MS = 7 * DAY_MS;

/** Says whether a bar that ends at `endMs` is too old to act on, if it is sent now. */
export type StalenessTest = (endMs: number) => boolean;

/** Judges the live items of one connection. */
export class Staleness {
  private newestMs = -Infinity;
  private isRecording = false;

  constructor(
    private readonly settings: MarketCommandSettings,
    private readonly clock: ServerClock,
    private readonly monitor: FeedMonitor,
  ) {}

  noteFetched(timeMs: number): void {
    this.newestMs = Math.max(this.newestMs, timeMs);
  }

  noteStreamed(timeMs: number): void {
    this.noteFetched(timeMs);
    const wasRecording = this.isRecording;
    const { streamUrl, staleSeconds } = this.settings;
    // A provider's own stream is never a recording, however old its bars are.
    this.isRecording =
      streamUrl !== undefined && staleSeconds === undefined && this.clock.nowMs - this.newestMs > RECORDING_AGE_MS;
    if (this.isRecording && !wasRecording)
      this.monitor.warn(
        `The stream is at ${formatIsoTime(timeMs).slice(0, 10)}, so it is taken for a recording and its bars count as current. To judge them by their age, set market.staleSeconds.`,
      );
  }

  /** Returns the test for items that arrived at `receivedMs`, by `performance.now()`. */
  testFor(receivedMs: number): StalenessTest {
    const { barSeconds, staleSeconds } = this.settings;
    if (staleSeconds !== undefined) return (endMs) => this.clock.nowMs - endMs > staleSeconds * SECOND_MS;
    const ageLimitMs = Math.min(Math.max(barSeconds * SECOND_MS, MIN_AGE_LIMIT_MS), MAX_AGE_LIMIT_MS);
    return (endMs) =>
      (!this.isRecording && this.clock.nowMs - endMs > ageLimitMs) || performance.now() - receivedMs > WAIT_LIMIT_MS;
  }
}
