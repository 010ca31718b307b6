import { createHash, timingSafeEqual } from "node:crypto";
import type { MiddlewareHandler } from "hono";
import { HttpError } from "../http-error.js";
import { TOKEN_PARAMETER } from "../protocol.js";

export interface Tokens {
  /** Permits everything. */
  readonly token?: string;
  /** Permits reading and subscribing. */
  readonly readToken?: string;
}

export function hasToken({ token, readToken }: Tokens): boolean {
  return token !== undefined || readToken !== undefined;
}

export function isReading(method: string): boolean {
  return method === "GET" || method === "HEAD";
}

export function requireToken(tokens: Tokens): MiddlewareHandler {
  return (context, next) => {
    if (!hasToken(tokens))
      throw new HttpError(403, "api-off", "/v1 is off, since this service listens beyond loopback and has no --token.");
    const reads = isReading(context.req.method);
    const inHeader = /^bearer +(.*)$/i.exec(context.req.header("authorization") ?? "")?.[1];
    // An EventSource can send no header.
    const given = inHeader ?? (reads ? context.req.query(TOKEN_PARAMETER) : undefined);
    if (given === undefined) throw unauthorized("Send the header Authorization: Bearer TOKEN.");
    if (matches(given, tokens.token)) return next();
    if (!matches(given, tokens.readToken)) throw unauthorized("The token is wrong.");
    if (reads) return next();
    const cure = tokens.token === undefined ? "start the service with a --token too" : "use the service's --token";
    throw new HttpError(403, "read-only", `This token can only read. To post, reset or publish, ${cure}.`);
  };
}

function matches(given: string, token: string | undefined): boolean {
  const digestOf = (text: string): Buffer => createHash("sha256").update(text).digest();
  return token !== undefined && timingSafeEqual(digestOf(given), digestOf(token));
}

function unauthorized(message: string): HttpError {
  return new HttpError(401, "unauthorized", message, { "WWW-Authenticate": "Bearer" });
}
