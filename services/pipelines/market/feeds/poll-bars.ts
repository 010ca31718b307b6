import { SECOND_MS } from "../../../core/time/units.js";
import { sleep } from "../../../io/feeds/reconnecting.js";
import type { FeedCursor } from "./feed-cursor.js";
import type { Arrivals, ProviderClient } from "./provider.js";

/** The first request for a bar goes this long after its end. Each further one goes twice as long after it. */
const FIRST_DELAY_MS = SECOND_MS / 2;
/** How far back to look again for a symbol that has had no bars, in case the provider publishes some late. */
const LOOK_BACK_BARS = 50;

/** Follows one symbol of a provider that has no stream, by asking for its history whenever a bar is due. */
export async function* pollBars(
  client: ProviderClient,
  cursor: FeedCursor,
  signal: AbortSignal,
): AsyncGenerator<Arrivals> {
  const { symbol, lengthMs } = cursor;
  const firstMs = Math.floor(client.clock.nowMs / lengthMs) * lengthMs;
  for (let floorMs = -Infinity; !signal.aborted;) {
    const startMs = cursor.resumeMs ?? firstMs;
    await sleep(waitMsFor(client.clock.nowMs - (startMs + lengthMs), lengthMs), signal);
    const askedMs = client.clock.nowMs;
    for await (const items of client.history([symbol], { fromMs: Math.max(startMs, floorMs), toMs: Infinity }, signal))
      yield { items, receivedMs: performance.now() };
    floorMs = askedMs - LOOK_BACK_BARS * lengthMs;
  }
}

function waitMsFor(overdueMs: number, lengthMs: number): number {
  if (overdueMs < 0) return FIRST_DELAY_MS - overdueMs;
  const sinceLastEndMs = overdueMs % lengthMs;
  return Math.min(Math.max(FIRST_DELAY_MS, sinceLastEndMs), lengthMs - sinceLastEndMs + FIRST_DELAY_MS);
}
