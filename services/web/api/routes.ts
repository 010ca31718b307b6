import type { HttpBindings } from "@hono/node-server";
import { RESPONSE_ALREADY_SENT } from "@hono/node-server/utils/response";
import { Hono, type Context } from "hono";
import type { Logger } from "../../runtime/logger.js";
import type { Gateway, Service } from "../../runtime/service.js";
import { formatIsoTime } from "../../core/time/iso.js";
import { viewOf } from "../../core/contract/default-view.js";
import { MAX_EVENT_READINGS, MAX_SUBSCRIBERS } from "../limits.js";
import { HISTORY_PARAMETERS, historyOf } from "./history.js";
import { assertKnown, assertNoneMisleads, queryOf, required, single, type Query } from "./parameters.js";
import { streamEvents } from "./streams/event-stream.js";
import { SharedLog, type StreamKind } from "./streams/shared-log.js";
import { ResponseStreams, type ResponseStream } from "./streams/response-stream.js";
import { ownRoutes } from "./own-routes.js";
import { EventIngester } from "./post-events.js";
import { writeRecentEvents } from "./recent-events.js";
import { PARTITIONS_HEADER } from "../protocol.js";
import { HttpError } from "../http-error.js";
import { FilterableSignal, signalFilter } from "./signal-filter.js";
import { jsonSchemaOf } from "../documents/described-pipeline.js";

type RouteContext = Context<{ Bindings: HttpBindings }>;

/** The routes under /v1. */
export function api(
  { gateways, metrics }: Service,
  { notice, needsToken }: { notice: string | undefined; needsToken: boolean },
  logger: Logger,
): Hono<{ Bindings: HttpBindings }> {
  const ingester = new EventIngester(metrics, needsToken);
  const subscribers = new ResponseStreams(MAX_SUBSCRIBERS, logger);
  const eventReadings = new ResponseStreams(MAX_EVENT_READINGS, logger);
  const logs = new Map(
    gateways.map((each) => [
      each,
      { signals: new SharedLog(each, "signals"), rejected: new SharedLog(each, "rejected") },
    ]),
  );
  const pipelines = gateways.map(({ pipeline }) => pipeline.name);
  const learningSettings = Object.fromEntries(
    gateways.map(({ pipeline }) => [pipeline.name, pipeline.learningSettings]),
  );

  function gatewayOf(context: RouteContext): Gateway {
    const gateway = gateways[pipelines.indexOf(context.req.param("pipeline")!)];
    if (gateway) return gateway;
    throw new HttpError(404, "unknown-pipeline", `This service runs ${pipelines.join(" and ")} alone.`);
  }

  /** Returns the request's parameters, of which the route takes only `names`. */
  function parametersOf(context: RouteContext, ...names: string[]): Query {
    const [query, { filters }] = [queryOf(context), viewOf(gatewayOf(context).pipeline)];
    const { method, path } = context.req;
    assertNoneMisleads(query, names, Object.keys(filters), path, method === "POST" ? "post" : "read");
    return query;
  }

  function subscribe(context: RouteContext, kind: StreamKind): Promise<Response> {
    const gateway = gatewayOf(context);
    const { from: asked = [], ...query } = queryOf(context);
    if (kind === "rejected") assertKnown(query, [], "rejections");
    const from = context.req.header("last-event-id") || (single({ from: asked }, "from") ?? "now");
    const namesPartitions = context.req.header(PARTITIONS_HEADER) !== undefined;
    const subscription = { from, isWanted: signalFilter(gateway.pipeline, query), namesPartitions };
    const log = logs.get(gateway)![kind];
    return respondWithStream(context, subscribers, (stream) => streamEvents(log, subscription, stream));
  }

  const app = new Hono<{ Bindings: HttpBindings }>();
  app
    .get("/", (context) => context.json({ pipelines, learningSettings, notice }))
    .post("/:pipeline/events", async (context) => {
      parametersOf(context);
      const receipt = await ingester.receive(gatewayOf(context), context.env.incoming);
      return context.json(receipt, receipt.accepted === 0 && receipt.rejected.length > 0 ? 400 : 200);
    })
    .get("/:pipeline/events", (context) => {
      const [gateway, keys] = [gatewayOf(context), required(parametersOf(context, "key"), "key")];
      return respondWithStream(context, eventReadings, (stream) => writeRecentEvents(gateway, keys, stream));
    })
    .get("/:pipeline/signals", (context) => subscribe(context, "signals"))
    .get("/:pipeline/rejected", (context) => subscribe(context, "rejected"))
    .get("/:pipeline/latest", async (context) => {
      const latest = await latestOf(gatewayOf(context), queryOf(context));
      return jsonList(
        context,
        latest.map(({ signal }) => signal),
      );
    })
    .get("/:pipeline/subjects", async (context) => {
      const latest = await latestOf(gatewayOf(context), queryOf(context));
      return jsonList(
        context,
        latest.map(({ subject, signal }) => `{"subject":${JSON.stringify(subject)},"signal":${signal}}`),
      );
    })
    .get("/:pipeline/schema", (context) => context.json(jsonSchemaOf(gatewayOf(context).pipeline.eventSchema)))
    .get("/:pipeline/history", async (context) =>
      jsonList(context, await historyOf(gatewayOf(context), parametersOf(context, ...HISTORY_PARAMETERS))),
    )
    .get("/:pipeline/status", async (context) => {
      parametersOf(context);
      const { views } = gatewayOf(context);
      const parsed = (texts: string[]): unknown[] => texts.map((text) => JSON.parse(text) as unknown);
      return context.json({
        time: formatIsoTime(Date.now()),
        partitionCount: views.partitionCount,
        partitions: parsed(await views.statuses()),
        rejections: parsed(await views.rejections()).reverse(),
      });
    });
  for (const gateway of gateways) app.route(`/${gateway.pipeline.name}`, ownRoutes(gateway));
  return app;
}

/** Returns each subject whose latest signal matches the query, sorted by subject. */
async function latestOf({ pipeline, views }: Gateway, query: Query): Promise<{ subject: string; signal: string }[]> {
  const isWanted = signalFilter(pipeline, query);
  const stored = await Promise.all(
    Array.from({ length: views.partitionCount }, (_, partition) => views.load(partition)),
  );
  return stored
    .flatMap(({ latest }) => latest)
    .filter(({ signal }) => isWanted(new FilterableSignal(signal)))
    .sort((a, b) => (a.subject < b.subject ? -1 : 1));
}

async function respondWithStream(
  context: RouteContext,
  streams: ResponseStreams,
  fill: (stream: ResponseStream) => Promise<void>,
): Promise<Response> {
  if (context.req.method === "HEAD") return context.body(null);
  await streams.serve(context.env.outgoing, fill);
  return RESPONSE_ALREADY_SENT;
}

function jsonList(context: RouteContext, items: readonly string[]): Response {
  return context.body(`[${items.join()}]`, 200, { "Content-Type": "application/json" });
}
