const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** When, by the wall clock, an event of a given time should be sent. */
export type Schedule = (eventTimeMs: number) => number;

/** The first event goes at once, and the rest at `speed` times event time. */
export function atSpeed(speed: number): Schedule {
  let first: { eventTimeMs: number; sentMs: number } | undefined;
  return (eventTimeMs) => {
    first ??= { eventTimeMs, sentMs: Date.now() };
    return first.sentMs + (eventTimeMs - first.eventTimeMs) / speed;
  };
}

/** Gives the events in runs, each when it is due. */
export async function* paced<Event extends { readonly timeMs: number | undefined }>(
  events: readonly Event[],
  schedule: Schedule,
): AsyncGenerator<Event[]> {
  let start = 0;
  for (const [index, { timeMs }] of events.entries()) {
    const dueMs = timeMs === undefined ? -Infinity : schedule(timeMs);
    if (dueMs <= Date.now()) continue;
    if (index > start) yield events.slice(start, index);
    start = index;
    while (dueMs > Date.now())
      await new Promise((resolve) => setTimeout(resolve, Math.min(LONGEST_TIMER_MS, dueMs - Date.now())));
  }
  yield events.slice(start);
}
