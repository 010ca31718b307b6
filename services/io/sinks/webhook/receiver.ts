import { unescape } from "node:querystring";
import { messageOf } from "../../../core/errors.js";
import { printable } from "../../../core/text/printable.js";
import { HOUR_MS, SECOND_MS } from "../../../core/time/units.js";
import { isQuotaSpent, retryAfterMs } from "../../feeds/http-error.js";
import { fetchOnce } from "../../feeds/proxied-fetch.js";
import { proxyFor } from "../../feeds/proxy.js";
import { redactedUrl, sleep } from "../../feeds/reconnecting.js";
import { secretMask } from "./secret-mask.js";
import { signingKeyOf, webhookHeaders } from "./signature.js";

const MAX_REPLY_BYTES = 8192;
const MAX_QUOTED_LENGTH = 200;
const MAX_PAUSE_MS = HOUR_MS;
const UNKNOWN_AUTHORITY = /self.signed certificate|unable to (verify the first|get (local )?issuer) certificate/;

export interface ReceiverOptions {
  readonly url: URL;
  readonly headers: Readonly<Record<string, string>>;
  readonly signingSecrets: readonly string[];
  readonly timeoutMs: number;
}

export interface Message {
  readonly id: string;
  readonly body: string;
}

export interface Answer {
  readonly isAccepted: boolean;
  /** It is undefined if no answer came. */
  readonly status?: number;
  /** Says what happened, with no secret in it. */
  readonly finding: string;
}

/** The far end of a webhook. It makes single attempts, and none during a pause that the receiver has asked for. */
export class Receiver {
  readonly name: string;
  private readonly url: URL;
  private readonly headers: Record<string, string>;
  private readonly keys: readonly Buffer[];
  private readonly timeoutMs: number;
  private readonly mask: (text: string) => string;
  private pausedUntilMs = 0;

  constructor({ url, headers, signingSecrets, timeoutMs }: ReceiverOptions) {
    this.name = url.origin;
    // fetch refuses an address with a password, and quotes it in the error.
    this.url = new URL(url.origin + url.pathname + url.search);
    const login = Buffer.from(unescape(`${url.username}:${url.password}`)).toString("base64");
    const secretHeaders = { ...((url.username || url.password) && { authorization: `Basic ${login}` }), ...headers };
    this.headers = { "user-agent": "signalbox", "content-type": "application/json", ...secretHeaders };
    this.keys = signingSecrets.map(signingKeyOf);
    this.timeoutMs = timeoutMs;
    this.mask = secretMask(url, [...Object.values(secretHeaders), ...signingSecrets]);
    // This throws for a malformed proxy variable, which no retry would cure.
    proxyFor(url);
  }

  /** Rejects only if `stop` is aborted. */
  async post({ id, body }: Message, stop: AbortSignal): Promise<Answer> {
    while (performance.now() < this.pausedUntilMs && !stop.aborted)
      await sleep(this.pausedUntilMs - performance.now(), stop);
    stop.throwIfAborted();

    // On Node 20, AbortSignal.any would leave a little memory on the long-lived `stop` for each request.
    const attempt = new AbortController();
    const abort = (): void => {
      attempt.abort();
    };
    const timer = setTimeout(abort, this.timeoutMs);
    stop.addEventListener("abort", abort);
    try {
      const headers = { ...this.headers, ...webhookHeaders(id, body, this.keys) };
      const request = { method: "POST", body, headers, redirect: "manual", signal: attempt.signal } as const;
      return await this.read(await fetchOnce(this.url, request, true));
    } catch (error) {
      stop.throwIfAborted();
      const finding = attempt.signal.aborted
        ? `${this.name} did not answer within ${this.timeoutMs / SECOND_MS} s.`
        : this.describe(error as Error);
      return { isAccepted: false, finding };
    } finally {
      clearTimeout(timer);
      stop.removeEventListener("abort", abort);
    }
  }

  private async read(response: Response): Promise<Answer> {
    const { ok, status, headers } = response;
    const headerOf = (name: string): string | null => headers.get(name);
    const askedMs = !ok || isQuotaSpent(headerOf) ? retryAfterMs(headerOf) : undefined;
    const pauseMs = Math.min(askedMs ?? 0, MAX_PAUSE_MS);
    this.pausedUntilMs = Math.max(this.pausedUntilMs, performance.now() + pauseMs);

    const text = await shortText(response);
    const quoted = ok || text.trimStart().startsWith("<") ? "" : this.mask(text).replace(/\s+/g, " ").trim();
    const words = printable(quoted.slice(0, MAX_QUOTED_LENGTH)).replace(/\.$/, "");
    const pause = pauseMs > 0 ? ` It asks for a pause of ${Math.ceil(pauseMs / SECOND_MS)} s.` : "";
    return { isAccepted: ok, status, finding: `${this.name} answered ${status}${words && `: ${words}`}.${pause}` };
  }

  /** A proxy's errors are whole sentences, which name the address with its path. */
  private describe(error: Error): string {
    const pieces = error.message.split(redactedUrl(this.url));
    if (pieces.length > 1) return pieces.join(this.name);
    const cause = this.mask(messageOf(error.cause ?? error)).trim();
    const advice = UNKNOWN_AUTHORITY.test(cause)
      ? " If it has its own authority, name that one's certificate in NODE_EXTRA_CA_CERTS."
      : "";
    return `Cannot reach ${this.name}: ${cause || "the connection was refused"}.${advice}`;
  }
}

/** Returns nothing of a long or broken reply, whose cut could fall inside a secret and so hide it from the mask. */
async function shortText({ body }: Response): Promise<string> {
  const chunks: Uint8Array[] = [];
  let byteCount = 0;
  try {
    for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>) {
      byteCount += chunk.length;
      if (byteCount > MAX_REPLY_BYTES) return "";
      chunks.push(chunk);
    }
  } catch {
    return "";
  }
  return Buffer.concat(chunks).toString();
}
