import type { FeedContext } from "../../core/contract/live-feed.js";
import { SignalboxError } from "../../core/errors.js";
import { MINUTE_MS } from "../../core/time/units.js";
import { TransientError, redactedUrl, unreachable } from "./reconnecting.js";

const MAX_BODY_BYTES = 128 * 1024 * 1024;
/** A reply that keeps arriving is not silence, but one that never ends must not hold the feed for ever. */
const MAX_BODY_MS = 15 * MINUTE_MS;

/** Makes a request and reads its reply to the end. It gives up at a silence, or when the feed is stopped. */
export async function wholeReply(
  url: URL,
  { signal, silenceMs }: FeedContext,
  send: (signal: AbortSignal) => Promise<Response>,
): Promise<{ response: Response; body: Buffer }> {
  const request = new AbortController();
  const abort = (): void => request.abort();
  const timer = setTimeout(abort, silenceMs);
  signal.addEventListener("abort", abort);
  try {
    signal.throwIfAborted();
    const response = await send(request.signal);
    timer.refresh();
    return { response, body: await bodyOf(response, () => timer.refresh()) };
  } catch (error) {
    if (error instanceof SignalboxError || error instanceof TransientError) throw error;
    if (request.signal.aborted) throw new TransientError("silence", `${redactedUrl(url)} did not answer.`);
    throw unreachable(url, (error as Error).cause ?? error);
  } finally {
    clearTimeout(timer);
    signal.removeEventListener("abort", abort);
  }
}

async function bodyOf({ body }: Response, onChunk: () => void): Promise<Buffer> {
  const deadlineMs = performance.now() + MAX_BODY_MS;
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>) {
    if ((size += chunk.length) > MAX_BODY_BYTES) throw new Error(`its answer is over ${MAX_BODY_BYTES} bytes`);
    if (performance.now() > deadlineMs) throw new Error(`its answer took over ${MAX_BODY_MS / MINUTE_MS} minutes`);
    chunks.push(chunk);
    onChunk();
  }
  return Buffer.concat(chunks);
}
