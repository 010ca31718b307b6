import { Hono, type Context } from "hono";
import { viewOf } from "../../core/contract/default-view.js";
import { keyParameterOf, type Route } from "../../core/contract/route.js";
import type { Gateway } from "../../runtime/service.js";
import { HttpError } from "../http-error.js";
import { ItemReader } from "./item-reader.js";
import { assertKnown, assertNoneMisleads, queryOf } from "./parameters.js";

const KEYS_IN_A_HINT = 10;

/** The routes that a pipeline defines for itself, and the list of the keys that they answer for. */
export function ownRoutes(gateway: Gateway): Hono {
  const [app, reader, { routes }] = [new Hono(), new ItemReader(gateway), gateway.pipeline];
  if (!routes) return app;
  app.get("/keys", async (context) => {
    assertNoneMisleads(queryOf(context), [], Object.keys(viewOf(gateway.pipeline).filters), context.req.path);
    return context.json(await reader.keys());
  });
  for (const [path, route] of Object.entries(routes)) app.get(`/${path}`, (context) => respond(context, route, reader));
  return app;
}

async function respond(context: Context, route: Route, reader: ItemReader): Promise<Response> {
  const keyParameter = keyParameterOf(route);
  const names = [keyParameter, ...Object.keys(route.querySchema?.shape ?? {})];
  const given = queryOf(context);
  assertKnown(given, names, context.req.path);
  const repeated = names.find((name) => (given[name]?.length ?? 0) > 1);
  if (repeated) throw new HttpError(400, "bad-parameter", `Give ${repeated} only once.`);

  const { [keyParameter]: key, ...others } = Object.fromEntries(
    Object.entries(given).map(([name, [value]]) => [name, value!]),
  );
  if (!key) {
    const message = `Name the ${keyParameter}, as in ?${keyParameter}=NAME. ${await keysHint(reader)}`;
    throw new HttpError(400, "missing-parameter", message);
  }
  const query = { ...parseQuery(route, others), [keyParameter]: key };
  const items = await reader.itemsOf(key);
  if (items.size === 0) {
    const message = `Nothing is known of the ${keyParameter} ${JSON.stringify(key)}. ${await keysHint(reader)}`;
    throw new HttpError(404, "unknown-key", message);
  }
  const answer: unknown = await route.answer(items, query);
  const body = route.mediaType ? (answer as string | Uint8Array<ArrayBuffer>) : JSON.stringify(answer ?? null);
  return context.body(body, 200, { "Content-Type": route.mediaType ?? "application/json" });
}

function parseQuery({ querySchema }: Route, given: Record<string, string>): Record<string, unknown> {
  const result = querySchema?.safeParse(given);
  if (!result?.error) return result?.data ?? {};
  const { path, message } = result.error.issues[0]!;
  const name = String(path[0] ?? "query");
  throw path.length === 0 || name in given
    ? new HttpError(400, "bad-parameter", `The ${name} is not valid: ${message}.`)
    : new HttpError(400, "missing-parameter", `Name the ${name}, as in &${name}=NAME.`);
}

async function keysHint(reader: ItemReader): Promise<string> {
  const keys = await reader.keys();
  if (keys.length === 0) return "There is none yet, so send some events first.";
  const more = keys.length > KEYS_IN_A_HINT ? ` and ${keys.length - KEYS_IN_A_HINT} more` : "";
  return `Choose from ${keys.slice(0, KEYS_IN_A_HINT).join(", ")}${more}.`;
}
