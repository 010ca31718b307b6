import { BlockList, isIP } from "node:net";
import type { MiddlewareHandler } from "hono";
import { HttpError } from "../http-error.js";
import { isListed } from "./cross-origin.js";
import { isReading } from "./tokens.js";

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet("127.0.0.0", 8);
LOOPBACK.addAddress("::1", "ipv6");

export function isLoopback(address: string): boolean {
  return isIP(address) !== 0 && LOOPBACK.check(address, isIP(address) === 6 ? "ipv6" : "ipv4");
}

/**
 * Guards against DNS rebinding: a web page can point a name of its own at loopback, and would then count as our own
 * site.
 */
export function requireOwnHost(allowed: readonly string[]): MiddlewareHandler {
  const names = ["localhost", ...allowed].map((name) => name.toLowerCase());
  return (context, next) => {
    const name = (context.req.header("host") ?? "")
      .replace(/:\d*$/, "")
      .replace(/^\[(.*)\]$/, "$1")
      .toLowerCase();
    if (isLoopback(name) || names.includes(name)) return next();
    const finding = `This service listens on loopback, and does not go by the name ${JSON.stringify(name)}.`;
    throw new HttpError(403, "foreign-host", `${finding} Behind a proxy, pass --allow-host.`);
  };
}

/**
 * Refuses cross-site posts. Browsers say where a request comes from. Other clients say nothing, and no web page can act
 * through them.
 */
export function requireSameSitePost(needsToken: boolean, allowedOrigins: readonly string[]): MiddlewareHandler {
  return (context, next) => {
    const [site, origin, host] = ["sec-fetch-site", "origin", "host"].map((name) => context.req.header(name));
    const isOtherSite = site !== undefined && !["same-origin", "none"].includes(site);
    const isOtherHost = origin !== undefined && origin.replace(/^https?:\/\//, "") !== host;
    // A proxy may rewrite Host. A token makes up for that, as no unlisted page can get one past the preflight.
    const isForeign = needsToken ? isOtherSite && !isListed(origin, allowedOrigins) : isOtherSite || isOtherHost;
    if (!isForeign || isReading(context.req.method)) return next();
    const cure = "That needs a --token, and --allow-origin.";
    throw new HttpError(403, "cross-site", `A page of another site may not post here. ${cure}`);
  };
}
