import type { HttpBindings } from "@hono/node-server";
import type { MiddlewareHandler } from "hono";
import { HttpError } from "../http-error.js";

const PREFLIGHT_HEADERS = {
  "Access-Control-Allow-Methods": "GET, HEAD, POST",
  "Access-Control-Allow-Headers": "Authorization, Cache-Control, Content-Encoding, Content-Type, Last-Event-ID",
  "Access-Control-Max-Age": "600",
};

export function isListed(origin: string | undefined, origins: readonly string[]): boolean {
  return origin !== undefined && (origins.includes(origin) || origins.includes("*"));
}

/**
 * Lets pages of the listed origins read the answers. The headers are set on Node's own response, because streams are
 * written straight to it, where Hono's CORS middleware does not reach.
 */
export function allowOrigins(origins: readonly string[]): MiddlewareHandler<{ Bindings: HttpBindings }> {
  return async (context, next) => {
    const [origin, { outgoing }] = [context.req.header("origin"), context.env];
    if (origins.length > 0) outgoing.setHeader("Vary", "Origin");
    if (isListed(origin, origins)) {
      outgoing.setHeader("Access-Control-Allow-Origin", origin!);
      outgoing.setHeader("Access-Control-Expose-Headers", "Retry-After");
    }
    if (context.req.method !== "OPTIONS" || origin === undefined) return next();
    if (isListed(origin, origins)) return context.body(null, 204, PREFLIGHT_HEADERS);
    throw new HttpError(403, "cross-site", `Pages of ${origin} may not call this service. Pass --allow-origin.`);
  };
}
