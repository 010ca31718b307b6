import { setTimeout } from "node:timers/promises";
import { messageOf } from "../../core/errors.js";
import type { FeedContext } from "../../core/contract/live-feed.js";

const FIRST_BACKOFF_MS = 500;
const MAX_BACKOFF_MS = 60_000;
/** A connection that lasts this long resets the backoff. */
const STABLE_CONNECTION_MS = 60_000;

/** A provider's failure that is worth retrying. Every other error stops the feed. */
export class TransientError extends Error {
  constructor(
    readonly kind: "connection" | "silence" | "rate-limit" | "server" | "malformed",
    message: string,
    /** How long the provider asked us to wait before retrying. */
    readonly waitMs = 0,
  ) {
    super(message);
  }
}

export function unreachable(url: URL, cause: unknown, proxy?: URL): TransientError {
  const route = proxy ? ` through the proxy ${proxy.host}` : "";
  return new TransientError(
    "connection",
    `Cannot reach ${redactedUrl(url)}${route}: ${messageOf(cause) || "the connection was refused"}.`,
  );
}

/** Runs one session after another until the feed is stopped, with exponential backoff between failures. */
export async function* reconnecting<Item>(
  { signal, monitor }: FeedContext,
  session: () => AsyncIterable<Item>,
): AsyncGenerator<Item> {
  for (let failures = 0; !signal.aborted; failures++) {
    const startedMs = performance.now();
    try {
      yield* session();
    } catch (error) {
      if (signal.aborted as boolean) return;
      if (!(error instanceof TransientError)) throw error;
      if (performance.now() - startedMs > STABLE_CONNECTION_MS) failures = 0;
      // Jitter keeps feeds that lost a provider together from all reconnecting together.
      const backOffMs = Math.min(MAX_BACKOFF_MS, FIRST_BACKOFF_MS * 2 ** failures) * (0.5 + Math.random() / 2);
      const waitMs = Math.max(backOffMs, error.waitMs);
      monitor.interrupted(error.kind, error.message, waitMs);
      await sleep(waitMs, signal);
    }
  }
}

export async function sleep(durationMs: number, signal: AbortSignal): Promise<void> {
  await setTimeout(Math.min(durationMs, 2 ** 31 - 1), undefined, { signal }).catch(() => undefined);
}

/** Formats a URL without its query and credentials, which may hold API keys. */
export function redactedUrl(url: URL): string {
  return `${url.protocol}//${url.host}${url.pathname}`;
}
