import { MINUTE_MS, SECOND_MS } from "../../../core/time/units.js";
import type { ServerClock } from "../../../io/feeds/server-clock.js";
import type { MarketCommandSettings } from "../settings.js";

const MIN_AGE_LIMIT_MS = 10 * SECOND_MS;
const MAX_AGE_LIMIT_MS = MINUTE_MS;
/** How long a bar may wait in this process, behind its symbol's history or a slow destination. */
const WAIT_LIMIT_MS = 5 * SECOND_MS;

/** Says whether a bar that ends at `endMs` is too old to act on, if it is sent now. */
export type StalenessTest = (endMs: number) => boolean;

/** Returns the test for items that arrived at `receivedMs`, by `performance.now()`. */
export function stalenessTest(
  { barSeconds, staleSeconds }: MarketCommandSettings,
  clock: ServerClock,
  receivedMs: number,
): StalenessTest {
  if (staleSeconds !== undefined) return (endMs) => clock.nowMs - endMs > staleSeconds * SECOND_MS;
  const ageLimitMs = Math.min(Math.max(barSeconds * SECOND_MS, MIN_AGE_LIMIT_MS), MAX_AGE_LIMIT_MS);
  return (endMs) => clock.nowMs - endMs > ageLimitMs || performance.now() - receivedMs > WAIT_LIMIT_MS;
}
