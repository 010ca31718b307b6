import type { HttpBindings } from "@hono/node-server";
import { RESPONSE_ALREADY_SENT } from "@hono/node-server/utils/response";
import { Hono, type Context } from "hono";
import type { Logger } from "../../runtime/logger.js";
import type { Gateway, Service } from "../../runtime/service.js";
import { formatIsoTime } from "../../core/time/iso.js";
import { streamEvents } from "./event-stream.js";
import { ResponseStreams, type ResponseStream } from "./response-stream.js";
import { ownRoutes } from "./own-routes.js";
import { EventIngester } from "./post-events.js";
import { writeRecentEvents } from "./recent-events.js";
import { HttpError } from "../http-error.js";
import { assertKnown, signalFilter, type Query } from "./signal-filter.js";
import { jsonSchemaOf } from "../documents/described-pipeline.js";

type RouteContext = Context<{ Bindings: HttpBindings }>;

/** The routes under /v1. */
export function api(
  { gateways, metrics }: Service,
  { notice, needsToken }: { notice: string | undefined; needsToken: boolean },
  logger: Logger,
): Hono<{ Bindings: HttpBindings }> {
  const [ingester, streams] = [new EventIngester(metrics, needsToken), new ResponseStreams(logger)];
  const pipelines = gateways.map(({ pipeline }) => pipeline.name);
  const learningSettings = Object.fromEntries(
    gateways.map(({ pipeline }) => [pipeline.name, pipeline.learningSettings]),
  );

  function gatewayOf(context: RouteContext): Gateway {
    const gateway = gateways[pipelines.indexOf(context.req.param("pipeline")!)];
    if (gateway) return gateway;
    throw new HttpError(404, "unknown-pipeline", `This service runs ${pipelines.join(" and ")} alone.`);
  }

  async function respondWithStream(
    context: RouteContext,
    fill: (stream: ResponseStream) => Promise<void>,
  ): Promise<Response> {
    if (context.req.method === "HEAD") return context.body(null);
    await streams.serve(context.env.outgoing, fill);
    return RESPONSE_ALREADY_SENT;
  }

  function subscribe(context: RouteContext, kind: "signals" | "rejected"): Promise<Response> {
    const gateway = gatewayOf(context);
    const { from: [asked = "now"] = [], ...query } = context.req.queries();
    if (kind === "rejected") assertKnown(query, [], "rejections");
    const from = context.req.header("last-event-id") || asked;
    const subscription = { kind, from, isWanted: signalFilter(gateway.pipeline, query) };
    return respondWithStream(context, (stream) => streamEvents(gateway, subscription, stream));
  }

  const app = new Hono<{ Bindings: HttpBindings }>();
  app
    .get("/", (context) => context.json({ pipelines, learningSettings, notice }))
    .post("/:pipeline/events", async (context) => {
      const receipt = await ingester.receive(gatewayOf(context), context.env.incoming);
      return context.json(receipt, receipt.accepted === 0 && receipt.rejected.length > 0 ? 400 : 200);
    })
    .get("/:pipeline/events", (context) => {
      const [gateway, keys] = [gatewayOf(context), parameter(context, "key")];
      return respondWithStream(context, (stream) => writeRecentEvents(gateway, keys, stream));
    })
    .get("/:pipeline/signals", (context) => subscribe(context, "signals"))
    .get("/:pipeline/rejected", (context) => subscribe(context, "rejected"))
    .get("/:pipeline/latest", async (context) => {
      const latest = await latestOf(gatewayOf(context), context.req.queries());
      return jsonList(
        context,
        latest.map(({ signal }) => signal),
      );
    })
    .get("/:pipeline/subjects", async (context) => {
      const latest = await latestOf(gatewayOf(context), context.req.queries());
      return jsonList(
        context,
        latest.map(({ subject, signal }) => `{"subject":${JSON.stringify(subject)},"signal":${signal}}`),
      );
    })
    .get("/:pipeline/schema", (context) => context.json(jsonSchemaOf(gatewayOf(context).pipeline.eventSchema)))
    .get("/:pipeline/history", async (context) =>
      jsonList(context, await gatewayOf(context).views.historyOf(parameter(context, "subject")[0]!)),
    )
    .get("/:pipeline/status", async (context) => {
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
    .filter(({ signal }) => isWanted(signal))
    .sort((a, b) => (a.subject < b.subject ? -1 : 1));
}

function parameter(context: RouteContext, name: string): string[] {
  const values = context.req.queries(name);
  if (values) return values;
  throw new HttpError(400, "missing-parameter", `Name the ${name}, as in ?${name}=ACME.`);
}

function jsonList(context: RouteContext, items: readonly string[]): Response {
  return context.body(`[${items.join()}]`, 200, { "Content-Type": "application/json" });
}
