import type { Context } from "hono";
import { HttpError } from "../http-error.js";
import { TOKEN_PARAMETER } from "../protocol.js";

export type Query = Readonly<Record<string, readonly string[]>>;

/** The names by which APIs commonly narrow an answer or soften a post, each with the values that ask for an effect. */
const REQUESTS_FOR_EFFECT: Record<Access, readonly (readonly [name: RegExp, value: RegExp])[]> = {
  read: [
    [/^(until|before|end(_?time)?|limit|count|last|interval|keys?|subjects?|partition)$/i, /./],
    [/^(since|after|start(_?time)?|offset)$/i, /[^0]/],
    // Links use these for where a visitor came from, too.
    [/^(from|to)$/i, /^([-+ ]?\d|now)/i],
    [/^page$/i, /^([2-9]|\d\d+)$/],
    [/^(sort|order)$/i, /^(?!(asc|ascending|time)?$)/i],
  ],
  post: [[/^(dry[-_]?run|warm[-_]?up)$/i, /^(?!(false|no|off|0)$)/i]],
};

type Access = "read" | "post";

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
 * since callers add them to defeat caches or to label their requests.
 */
export function assertNoneMisleads(
  query: Query,
  names: readonly string[],
  filters: readonly string[],
  subject: string,
  access: Access = "read",
): void {
  // Naming the one subject or key again, or a part of it such as its symbol, narrows nothing.
  const chosen = names.flatMap((name) => (name === "subject" || name === "key" ? (query[name] ?? []) : []));
  const restates = (value: string): boolean => chosen.length === 1 && `/${chosen[0]}/`.includes(`/${value}/`);
  const asksForEffect = (name: string, value: string): boolean =>
    (access === "read" && filters.includes(name) && value !== "") ||
    REQUESTS_FOR_EFFECT[access].some(([ofName, ofValue]) => ofName.test(name) && ofValue.test(value));
  const narrowsByName = (name: string): boolean => filters.includes(name) || /^(keys?|subjects?)$/i.test(name);
  const misleading = Object.entries(query).filter(([name, values]) =>
    values.some((value) => asksForEffect(name, value) && !(narrowsByName(name) && restates(value))),
  );
  assertKnown(Object.fromEntries(misleading), names, subject);
}
