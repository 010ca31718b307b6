import pRetry from "p-retry";
import { RETRY } from "./client.js";
import { isRetriable, viaKafka } from "./failures.js";

// This is long enough for a cluster to replace a leader, and well inside a transaction's timeout.
const RETRY_FOR_MS = 20_000;
// The commonest refusal is of a transaction that follows another at once, and it passes in a millisecond or two.
const FIRST_RETRY_MS = 1;

export interface RetryOptions {
  /** Ends the retries once the connections are closed. */
  readonly signal?: AbortSignal;
  /** Narrows the retriable failures to those after which this request may safely be sent again. */
  readonly isSafeAfter?: (error: unknown) => boolean;
}

/**
 * Repeats one request while a leader or a coordinator moves, so that the move does not become an `Outage`, which would
 * cost a partition its state.
 */
export function retryInPlace<Reply>(
  request: () => Promise<Reply>,
  { signal, isSafeAfter = () => true }: RetryOptions = {},
): Promise<Reply> {
  return viaKafka(
    pRetry(request, {
      retries: Infinity,
      maxRetryTime: RETRY_FOR_MS,
      minTimeout: FIRST_RETRY_MS,
      maxTimeout: RETRY.maxRetryTime,
      shouldRetry: ({ error }) => isRetriable(error) && isSafeAfter(error),
      signal,
    }),
  );
}
