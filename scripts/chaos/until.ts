import { setTimeout } from "node:timers/promises";

const POLL_MS = 100;
const TIMEOUT_MS = 300_000;

/** A check that throws counts as not yet, since the servers come and go. `signal` ends the wait with its reason. */
export async function until(what: string, signal: AbortSignal, check: () => boolean | Promise<boolean>): Promise<void> {
  const deadlineMs = performance.now() + TIMEOUT_MS;
  let cause: unknown;
  while (performance.now() < deadlineMs) {
    signal.throwIfAborted();
    try {
      if (await check()) return;
    } catch (error) {
      cause = error;
    }
    await setTimeout(POLL_MS);
  }
  throw new Error(`Gave up waiting until ${what}.`, { cause });
}
