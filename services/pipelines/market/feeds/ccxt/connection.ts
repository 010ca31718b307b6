import type { FeedContext } from "../../../../core/contract/live-feed.js";
import { messageOf, SignalboxError } from "../../../../core/errors.js";
import { MINUTE_MS } from "../../../../core/time/units.js";
import { retryAfterMs, withoutKeys } from "../../../../io/feeds/http-error.js";
import { fetchOnce, type FeedRequest } from "../../../../io/feeds/proxied-fetch.js";
import { TransientError } from "../../../../io/feeds/reconnecting.js";
import { RequestQueue } from "../../../../io/feeds/request-queue.js";
import { ServerClock } from "../../../../io/feeds/server-clock.js";
import { wholeReply } from "../../../../io/feeds/whole-reply.js";
import type { Exchange, Library } from "./library.js";

const MAX_REASON_CHARACTERS = 300;

/** Carries an exchange's requests as every other feed's go, and sorts CCXT's errors into transient and fatal ones. */
export class Connection {
  readonly clock = new ServerClock();
  readonly exchange: Exchange;
  wasServed = false;
  /** CCXT's limiter weighs each request, but cannot drop those that wait or pause for a ban. So they wait here first. */
  private readonly queue: RequestQueue;
  private askedWaitMs: number | undefined;

  constructor(
    private readonly library: Library,
    id: string,
    private readonly restUrl: string | undefined,
    private readonly context: FeedContext,
  ) {
    this.exchange = new library.exchanges[id]!({
      enableRateLimit: true,
      fetchImplementation: (address: string, parts: FeedRequest) => this.fetch(new URL(address), parts),
    });
    this.queue = new RequestQueue(this.exchange.rateLimit);
  }

  call<Result>(signal: AbortSignal, request: (exchange: Exchange) => Promise<Result>): Promise<Result> {
    return this.queue.run(signal, () =>
      request(this.exchange).catch((error: unknown) => {
        throw this.errorOf(error);
      }),
    );
  }

  /** CCXT's own timeout ends with the headers, so the body is read here. */
  private async fetch(own: URL, { method, headers, body }: FeedRequest): Promise<Response> {
    const url = new URL(this.restUrl ?? own.origin);
    [url.pathname, url.search] = [own.pathname, own.search];
    const allHeaders = { ...headers, ...this.context.headers };
    const request = { method, body, headers: allHeaders, redirect: "manual" } as const;
    const { response, body: reply } = await wholeReply(url, this.context, (signal) =>
      fetchOnce(url, { ...request, signal }, this.wasServed),
    );
    const serverMs = Date.parse(response.headers.get("date") ?? "");
    if (response.ok && serverMs) this.clock.observe(serverMs);
    if (!response.ok) this.askedWaitMs = retryAfterMs((name) => response.headers.get(name));
    if (response.status < 300 || response.status >= 400) return new Response(reply.length > 0 ? reply : null, response);
    // CCXT would take a redirect's empty body for an empty list.
    throw new Error(`it redirects to another address, with status ${response.status}`);
  }

  private errorOf(error: unknown): Error {
    if (error instanceof SignalboxError || error instanceof TransientError) return error;
    const { OperationFailed, RequestTimeout, RateLimitExceeded, DDoSProtection } = this.library;
    const reason = withoutKeys(messageOf(error), Object.values(this.context.headers))
      .replace(/\s+/g, " ")
      .slice(0, MAX_REASON_CHARACTERS)
      .replace(/[. ]+$/, "");
    const finding = `A request to ${this.exchange.name} failed: ${reason}.`;
    if (error instanceof RateLimitExceeded || error instanceof DDoSProtection)
      return new TransientError("rate-limit", finding, this.askedWaitMs ?? MINUTE_MS);
    if (error instanceof RequestTimeout) return new TransientError("silence", finding);
    if (error instanceof OperationFailed || this.wasServed) return new TransientError("server", finding);
    return new SignalboxError("feed-refused", finding);
  }
}
