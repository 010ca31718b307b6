import type { Context } from "hono";
import { HttpError } from "../http-error.js";
import { TOKEN_PARAMETER } from "../protocol.js";

export type Query = Readonly<Record<string, readonly string[]>>;

/** The names by which APIs commonly narrow an answer or soften a post. */
const MEANINGFUL =
  /^(from|to|since|until|before|after|(start|end)(_?time)?|limit|count|last|offset|page|sort|order|interval|keys?|subjects?|partition|dry[-_]?run|warm[-_]?up)$/i;

/** Returns the request's parameters, without the token. */
export function queryOf(context: Context): Query {
  return Object.fromEntries(Object.entries(context.req.queries()).filter(([name]) => name !== TOKEN_PARAMETER));
}

export function required(query: Query, name: string): readonly string[] {
  const values = query[name];
  if (values) return values;
  throw new HttpError(400, "missing-parameter", `Name the ${name}, as in ?${name}=ACME.`);
}

export function single(query: Query, name: string): string | undefined {
  if (new Set(query[name]).size > 1) throw new HttpError(400, "bad-parameter", `Give ${name} only once.`);
  return query[name]?.[0];
}

/** Refuses an unknown parameter, because a mistyped filter must not come to mean "all". */
export function assertKnown(query: Query, names: readonly string[], subject: string): void {
  const unknown = Object.keys(query).find((name) => !names.includes(name));
  if (unknown === undefined) return;
  const hint = names.length > 0 ? ` Choose from ${names.join(", ")}.` : "";
  throw new HttpError(400, "unknown-filter", `There is no filter ${JSON.stringify(unknown)} for ${subject}.${hint}`);
}

/**
 * Refuses an unknown parameter that a caller would expect to have an effect, such as one of `filters`. Others pass,
 * since callers add them to defeat caches.
 */
export function assertNoneMisleads(
  query: Query,
  names: readonly string[],
  filters: readonly string[],
  subject: string,
): void {
  const meaningful = Object.entries(query).filter(([name]) => MEANINGFUL.test(name) || filters.includes(name));
  assertKnown(Object.fromEntries(meaningful), names, subject);
}
