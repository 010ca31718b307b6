import { SignalboxError } from "../../core/errors.js";
import { SECOND_MS } from "../../core/time/units.js";
import { TransientError, redactedUrl } from "./reconnecting.js";

const DEFAULT_RATE_LIMIT_WAIT_MS = 60 * SECOND_MS;
// Binance answers 418 to an IP address that it has banned for a while.
const RATE_LIMITED = [418, 429];
const RATE_LIMIT_PREFIXES = ["x-ratelimit", "x-rate-limit", "ratelimit"];
// No provider asks for a wait of 30 years, so a larger number is an epoch time.
const FIRST_EPOCH_SECONDS = 1e9;

type HeaderOf = (name: string) => string | null | undefined;

interface Refusal {
  readonly status: number;
  /** Says what was answered, without advice. */
  readonly finding: string;
  readonly waitMs: number | undefined;
}

const refusals = new WeakMap<Error, Refusal>();

/** Classifies a failed HTTP status as transient or fatal. A 4xx is fatal only if the feed has never been served. */
export function httpErrorOf(url: URL, status: number, headerOf: HeaderOf, reason: string, wasServed: boolean): Error {
  const finding = `${redactedUrl(url)} answered ${status}${reason ? `: ${reason.replace(/\.$/, "")}` : ""}.`;
  const error = classified(status, finding, headerOf, wasServed);
  refusals.set(error, { status, finding, waitMs: retryAfterMs(headerOf) });
  return error;
}

/** Returns the reply behind an error of `httpErrorOf`, for a provider that gives some status a meaning of its own. */
export function refusalIn(error: unknown): Refusal | undefined {
  return refusals.get(error as Error);
}

function classified(status: number, finding: string, headerOf: HeaderOf, wasServed: boolean): Error {
  if (RATE_LIMITED.includes(status) || (status === 403 && isQuotaSpent(headerOf)))
    return new TransientError("rate-limit", finding, retryAfterMs(headerOf, true) ?? DEFAULT_RATE_LIMIT_WAIT_MS);
  if (status >= 500 || status === 408 || wasServed)
    return new TransientError("server", finding, retryAfterMs(headerOf));
  return new SignalboxError("feed-refused", `${finding}${status === 401 || status === 403 ? " Check the key." : ""}`);
}

/** Masks any key that a provider's message quotes. A header's value may hold one after a word such as Bearer. */
export function withoutKeys(message: string, values: readonly string[]): string {
  const keys = values.flatMap((value) => [value, ...value.split(" ")]).filter((key) => key.length > 6);
  return keys.reduce((text, key) => text.replaceAll(key, "***"), message);
}

export function isQuotaSpent(headerOf: HeaderOf): boolean {
  return parseFloat(rateLimitHeader(headerOf, "remaining")) <= 0;
}

/**
 * Reads the wait from Retry-After, or else from the rate limit's reset. Providers send a reset with every reply, so it
 * counts only when the limit is reached.
 */
export function retryAfterMs(headerOf: HeaderOf, isLimitReached = isQuotaSpent(headerOf)): number | undefined {
  const serverMs = Date.parse(headerOf("date") ?? "") || Date.now();
  const resets = isLimitReached ? ["reset-after", "reset"].map((field) => rateLimitHeader(headerOf, field)) : [];
  return [headerOf("retry-after") ?? "", ...resets]
    .map((text) => waitMsIn(text, serverMs))
    .find((waitMs) => waitMs >= 0);
}

function rateLimitHeader(headerOf: HeaderOf, field: string): string {
  return RATE_LIMIT_PREFIXES.map((prefix) => headerOf(`${prefix}-${field}`)).find(Boolean) ?? "";
}

/** Providers write seconds to wait, epoch seconds, epoch milliseconds or a date. Anything else gives NaN. */
function waitMsIn(text: string, serverMs: number): number {
  if (!/^\d+(\.\d+)?$/.test(text)) return text.includes(":") ? Date.parse(text) - serverMs : NaN;
  const number = Number(text);
  if (number < FIRST_EPOCH_SECONDS) return number * SECOND_MS;
  return (number < FIRST_EPOCH_SECONDS * SECOND_MS ? number * SECOND_MS : number) - serverMs;
}
