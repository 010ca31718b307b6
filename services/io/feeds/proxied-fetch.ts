import type { ProxyAgent } from "undici";
import { PROXY_WANTS_CREDENTIALS } from "./proxy.js";

/** One agent serves each proxy, so that its tunnels are used again. */
const agents = new Map<string, ProxyAgent>();

export interface GetRequest {
  readonly headers: Record<string, string>;
  readonly redirect: "manual";
  readonly signal: AbortSignal;
}

/** Node 20's own fetch cannot be given a proxy, so undici is loaded for this. */
export async function fetchThrough(proxy: URL, url: URL, request: GetRequest): Promise<Response> {
  const undici = await import("undici");
  // Proxies commonly allow tunnels only to port 443, so a plain request is forwarded.
  const dispatcher = agents.get(proxy.href) ?? new undici.ProxyAgent({ uri: proxy.href, proxyTunnel: false });
  agents.set(proxy.href, dispatcher);
  return undici.fetch(url, { ...request, dispatcher }) as Promise<unknown> as Promise<Response>;
}

/** Returns the status with which a proxy refused a request, which undici gives only in the text of an error's cause. */
export function proxyStatusIn(error: unknown): number | undefined {
  if (!(error instanceof Error)) return undefined;
  if (error.message.includes("Proxy Authentication Required")) return PROXY_WANTS_CREDENTIALS;
  return Number(/^Proxy response \((\d+)\)/.exec(error.message)?.[1]) || proxyStatusIn(error.cause);
}
