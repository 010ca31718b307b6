import type { ZodType } from "zod";
import type { FeedContext } from "../../core/contract/live-feed.js";
import { TransientError, redactedUrl, sleep } from "./reconnecting.js";
import { httpErrorOf, isQuotaSpent, retryAfterMs, withoutKeys } from "./http-error.js";
import { fetchOnce } from "./proxied-fetch.js";
import { wholeReply } from "./whole-reply.js";

const MAX_REDIRECTS = 5;
const NOT_MODIFIED = 304;

export interface Reply {
  /** The body is empty when a conditional request found no change. */
  readonly body: Buffer;
  readonly headers: Headers;
  /** The server's time from its Date header, rounded down to the second. */
  readonly serverMs: number;
}

/** Makes GET requests to one provider, one at a time and at least `minIntervalMs` apart. */
export class HttpClient {
  private nextMs = 0;
  private isServed = false;
  private isRateLimited = false;

  constructor(
    private readonly context: FeedContext,
    private readonly minIntervalMs: number,
    private readonly ownHeaders: Readonly<Record<string, string>> = {},
  ) {}

  /** Records that the provider has served this feed, so that later 4xx responses are retried and no longer fatal. */
  markServed(): void {
    this.isServed = true;
  }

  get wasServed(): boolean {
    return this.isServed;
  }

  /** How long the next request would wait before it went. */
  get waitMs(): number {
    return this.nextMs - performance.now();
  }

  /** Lets the next request go at once, as for the next page of an answer, unless the provider has asked us to wait. */
  hurry(): void {
    if (!this.isRateLimited) this.nextMs = 0;
  }

  async get(url: URL, conditionalHeaders: Record<string, string> = {}): Promise<Reply> {
    await sleep(this.waitMs, this.context.signal);
    this.nextMs = performance.now() + this.minIntervalMs;
    const { response, body } = await wholeReply(url, this.context, (signal) =>
      this.fetchWithRedirects(url, conditionalHeaders, signal),
    );

    const { headers, status } = response;
    const headerOf = (name: string): string | null => headers.get(name);
    if (!response.ok && status !== NOT_MODIFIED)
      throw httpErrorOf(url, status, headerOf, this.errorMessageIn(body, url), this.wasServed);
    this.isRateLimited = isQuotaSpent(headerOf);
    if (this.isRateLimited) this.nextMs = Math.max(this.nextMs, performance.now() + (retryAfterMs(headerOf) ?? 0));
    return { body, headers, serverMs: Date.parse(headerOf("date") ?? "") || Date.now() };
  }

  async getJson<Shape>(url: URL, schema: ZodType<Shape>): Promise<{ json: Shape; serverMs: number }> {
    const { body, serverMs } = await this.get(url);
    return { json: parseReply(body.toString(), schema, url), serverMs };
  }

  /** Follows redirects itself, because fetch would forward an API key in a custom header to any host. */
  private async fetchWithRedirects(
    first: URL,
    conditionalHeaders: Record<string, string>,
    signal: AbortSignal,
  ): Promise<Response> {
    for (let [url, redirects] = [first, 0]; ; redirects++) {
      const keys = url.origin === first.origin ? { ...this.context.headers, ...this.ownHeaders } : {};
      const headers = { "user-agent": "signalbox", ...keys, ...conditionalHeaders };
      const response = await fetchOnce(url, { headers, redirect: "manual", signal }, this.wasServed);
      const location = response.headers.get("location");
      if (response.status < 300 || response.status >= 400 || !location || redirects === MAX_REDIRECTS) return response;
      await response.body?.cancel();
      url = new URL(location, url);
    }
  }

  /** Extracts the message from a JSON error body, and masks any API key that it quotes. */
  private errorMessageIn(body: Buffer, url: URL): string {
    const reason = /"(?:msg|message|error)"\s*:\s*"([^"]*)"/.exec(body.toString("utf8", 0, 2000))?.[1] ?? "";
    const headers = Object.values({ ...this.context.headers, ...this.ownHeaders });
    return withoutKeys(reason, [...headers, ...url.searchParams.values()]);
  }
}

export function parseReply<Shape>(text: string, schema: ZodType<Shape>, from: URL): Shape {
  try {
    return schema.parse(JSON.parse(text));
  } catch {
    throw new TransientError(
      "malformed",
      `${redactedUrl(from)} sent what its documentation does not describe: ${JSON.stringify(text.slice(0, 120))}.`,
    );
  }
}
