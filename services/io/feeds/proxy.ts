import { BlockList, isIP } from "node:net";
import { SignalboxError } from "../../core/errors.js";
import { TransientError, redactedUrl } from "./reconnecting.js";

export const PROXY_WANTS_CREDENTIALS = 407;

/** Returns the proxy that the environment names for an address, or undefined if it is to be reached directly. */
export function proxyFor(url: URL, env: NodeJS.ProcessEnv = process.env): URL | undefined {
  const valueOf = (name: string): string => (env[name.toLowerCase()] || env[name] || "").trim();
  const isSecure = ["https:", "wss:"].includes(url.protocol);
  const name = isSecure ? "HTTPS_PROXY" : "HTTP_PROXY";
  const [given, port] = [valueOf(name), url.port || (isSecure ? "443" : "80")];
  const exemptions =
    valueOf("NO_PROXY")
      .toLowerCase()
      .match(/[^\s,]+/g) ?? [];
  if (!given || exemptions.some((each) => isExempted(url.hostname.replace(/^\[|\]$/g, ""), port, each)))
    return undefined;
  try {
    const proxy = new URL(given.includes("://") ? given : `http://${given}`);
    // The agents decode the credentials, and would fail on a bare percent sign.
    decodeURIComponent(proxy.username + proxy.password);
    if (/^https?:$/.test(proxy.protocol) && proxy.pathname + proxy.search + proxy.hash === "/") return proxy;
  } catch {
    // The parser's own error would quote the password.
  }
  throw new SignalboxError(
    "feed-refused",
    `${name} is not an address such as http://user:password@proxy.example:3128. Percent-encode any sign in the password.`,
  );
}

/** Describes a proxy's refusal. Wrong credentials stop a feed that has never been served. */
export function proxyErrorOf(url: URL, proxy: URL, status: number, wasServed: boolean): Error {
  const finding = `The proxy ${proxy.host} answered ${status} when asked for ${redactedUrl(url)}.`;
  if (wasServed || status >= 500 || status === 408 || status === 429) return new TransientError("connection", finding);
  const cure =
    status === PROXY_WANTS_CREDENTIALS
      ? "Check the user and password in HTTPS_PROXY or HTTP_PROXY."
      : "Have it allow that host, or list the host in NO_PROXY.";
  return new SignalboxError("feed-refused", `${finding} ${cure}`);
}

/** An entry of NO_PROXY is `*`, a range of addresses, or a host with its subdomains and perhaps a port. */
function isExempted(host: string, port: string, entry: string): boolean {
  if (entry === "*" || entry === host) return true;
  const [, network = "", bits] = /^(.+)\/(\d+)$/.exec(entry) ?? [];
  if (isIP(network) !== 0) {
    const family = isIP(network) === 4 ? "ipv4" : "ipv6";
    const range = new BlockList();
    range.addSubnet(network, Math.min(Number(bits), family === "ipv4" ? 32 : 128), family);
    return isIP(host) === isIP(network) && range.check(host, family);
  }
  const [, domain = "", onlyPort = port] = /^\*?\.?\[?(.*?)\]?(?::(\d+))?$/.exec(entry)!;
  return onlyPort === port && (host === domain || host.endsWith(`.${domain}`));
}
