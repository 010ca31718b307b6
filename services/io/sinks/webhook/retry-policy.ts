import { SECOND_MS } from "../../../core/time/units.js";

export interface RetryPolicy {
  readonly firstBackoffMs: number;
  readonly maxBackoffMs: number;
  /** After this many refusals in a row, a signal is set aside if the receiver proves to accept others. */
  readonly refusalsBeforeTest: number;
  /** After this many final refusals with no acceptance, the fault may be the forwarder's, such as a wrong secret. */
  readonly maxFinalRun: number;
}

export const RETRY_POLICY: RetryPolicy = {
  firstBackoffMs: 100,
  maxBackoffMs: 15 * SECOND_MS,
  refusalsBeforeTest: 5,
  maxFinalRun: 10,
};

/** These statuses find fault with the request's content, so the same request can never succeed. */
const FINAL_STATUSES = [400, 409, 413, 422];
const TEMPORARY_4XX_STATUSES = [408, 425, 429];

/** An unclear status, such as 404, may be about this signal or about the whole receiver. */
export function failureKindOf(status: number | undefined): "final" | "unclear" | "temporary" {
  if (status === undefined || status < 400 || status >= 500 || TEMPORARY_4XX_STATUSES.includes(status))
    return "temporary";
  return FINAL_STATUSES.includes(status) ? "final" : "unclear";
}

export function adviceOn(status = 0): string {
  if (status >= 300 && status < 400) return " Redirects are not followed, so give --to the final address.";
  if (status === 401 || status === 403) return " Check --to, --header and --webhook-secret.";
  return [404, 405, 410].includes(status) ? " Check the address in --to." : "";
}

/** The jitter keeps keys that failed together from all trying again together. */
export function backoffMs({ firstBackoffMs, maxBackoffMs }: RetryPolicy, failures: number): number {
  return Math.min(maxBackoffMs, firstBackoffMs * 2 ** (failures - 1)) * (0.5 + Math.random() / 2);
}
