import type { Dispatcher, ProxyAgent } from "undici";
import { messageOf } from "../../core/errors.js";
import { PROXY_WANTS_CREDENTIALS, proxyErrorOf, proxyFor } from "./proxy.js";
import { unreachable } from "./reconnecting.js";

/** One agent serves each proxy, so that its tunnels are used again. */
const agents = new Map<string, ProxyAgent>();

export interface FeedRequest {
  readonly method?: string;
  readonly body?: string;
  readonly headers: Record<string, string>;
  readonly redirect: "manual";
  readonly signal: AbortSignal;
}

/** Makes one request, through a proxy if the environment names one. */
export async function fetchOnce(url: URL, request: FeedRequest, wasServed: boolean): Promise<Response> {
  const proxy = proxyFor(url);
  if (!proxy) return fetch(url, request);
  const response = await fetchThrough(proxy, url, request).catch((error: unknown) => {
    if (request.signal.aborted) throw error;
    const status = proxyStatusIn(error);
    throw status === undefined
      ? unreachable(url, (error as Error).cause ?? error, proxy)
      : proxyErrorOf(url, proxy, status, wasServed);
  });
  if (response.status === PROXY_WANTS_CREDENTIALS) throw proxyErrorOf(url, proxy, response.status, wasServed);
  return response;
}

/** Node 20's own fetch cannot be given a proxy, so undici is loaded for this. */
async function fetchThrough(proxy: URL, url: URL, request: FeedRequest): Promise<Response> {
  const undici = await import("undici");
  const dispatcher =
    agents.get(proxy.href) ??
    new undici.ProxyAgent({
      uri: proxy.href,
      // Proxies commonly allow tunnels only to port 443, so a plain request is forwarded.
      proxyTunnel: false,
      clientFactory: (origin, options) => failingOnHangUp(new undici.Pool(origin, options)),
    });
  agents.set(proxy.href, dispatcher);
  return undici.fetch(url, { ...request, dispatcher }) as Promise<unknown> as Promise<Response>;
}

/** undici asks for a tunnel again at once, and for ever, if a proxy hangs up. It gives up on an error with no code. */
function failingOnHangUp(client: Dispatcher): Dispatcher {
  const connect = client.connect.bind(client);
  return Object.assign(client, {
    connect: (options: Dispatcher.ConnectOptions) =>
      connect(options).catch((error: unknown) => Promise.reject(new Error(messageOf(error)))),
  });
}

/** Returns the status with which a proxy refused a request, which undici gives only in the text of an error's cause. */
function proxyStatusIn(error: unknown): number | undefined {
  if (!(error instanceof Error)) return undefined;
  if (error.message.includes("Proxy Authentication Required")) return PROXY_WANTS_CREDENTIALS;
  return Number(/^Proxy response \((\d+)\)/.exec(error.message)?.[1]) || proxyStatusIn(error.cause);
}
