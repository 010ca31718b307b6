import type { ZodType } from "zod";
import { viewOf } from "../../core/contract/default-view.js";
import { keyParameterOf, type Route } from "../../core/contract/route.js";
import { controlEventSchema } from "../../runtime/processing/control.js";
import { MAX_BODY_BYTES, MAX_EVENTS_PER_POST } from "../limits.js";
import { indexSchema, receiptSchema, errorSchema, statusSchema, TOKEN_PARAMETER } from "../protocol.js";
import { jsonSchemaOf, type DescribedPipeline } from "./described-pipeline.js";

const TEXT = { type: "string" };
const REFUSED = { $ref: "#/components/responses/Refused" };

export function openApi(pipelines: readonly DescribedPipeline[], version: string): object {
  const probe = (operationId: string, summary: string, more: object = {}, parameters?: object[]): object => ({
    get: {
      operationId,
      summary,
      parameters,
      security: [],
      responses: { 200: answer(summary, TEXT, "text/plain"), ...more },
    },
  });
  const schemas = Object.entries(schemasOf(pipelines)).map(([name, schema]) => [
    name,
    jsonSchemaOf(schema, "draft-2020-12"),
  ]);
  return {
    openapi: "3.1.0",
    info: { title: "signalbox", version, description: "Events in, signals out. Any replica answers for every key." },
    servers: [{ url: "http://127.0.0.1:8080" }],
    security: [{}, { token: [] }, { tokenInQuery: [] }],
    paths: {
      "/healthz": probe("health", "The process is alive.", {
        503: answer("Where a pipeline is stuck.", TEXT, "text/plain"),
      }),
      "/readyz": probe("readiness", "It has started, and can serve.", { 503: answer("Not now.", TEXT, "text/plain") }, [
        query("require", "With serving, start-up's recovery is not waited for. With recovered, every recovery is.", {
          ...TEXT,
          enum: ["serving", "recovered"],
        }),
      ]),
      "/metrics": probe("metrics", "Metrics for Prometheus."),
      "/v1": { get: operation("index", "What this service runs.", [], named("Index")) },
      ...Object.fromEntries(pipelines.flatMap(({ pipeline }) => Object.entries(pathsOf(pipeline)))),
    },
    components: {
      securitySchemes: {
        token: {
          type: "http",
          scheme: "bearer",
          description: "Needed beyond loopback and behind a proxy. The read token cannot post.",
        },
        tokenInQuery: {
          type: "apiKey",
          in: "query",
          name: TOKEN_PARAMETER,
          description: "For GET alone, as from an EventSource.",
        },
      },
      responses: { Refused: answer("A refusal. With Retry-After, it changed nothing.", named("Refusal")) },
      schemas: Object.fromEntries(schemas) as object,
    },
  };
}

/** Every schema is within the document, since many tools follow no reference out of it. */
function schemasOf(pipelines: readonly DescribedPipeline[]): Record<string, ZodType> {
  return {
    ...{ Index: indexSchema, Status: statusSchema, Receipt: receiptSchema, Refusal: errorSchema },
    "control.event": controlEventSchema,
    ...Object.fromEntries(pipelines.map(({ pipeline }) => [`${pipeline.name}.event`, pipeline.eventSchema])),
    ...Object.fromEntries(pipelines.map(({ pipeline, signalSchema }) => [`${pipeline.name}.signal`, signalSchema])),
  };
}

function pathsOf(pipeline: DescribedPipeline["pipeline"]): object {
  const [{ name, routes }, { filters }] = [pipeline, viewOf(pipeline)];
  const event = { anyOf: [named(`${name}.event`), named("control.event")] };
  const signal = named(`${name}.signal`);
  const choosing = Object.entries(filters).map(([filter, meaning]) =>
    query(filter, `${meaning} Any of several.`, listOf(TEXT)),
  );
  const resuming = [
    query("from", 'An id, "beginning" or "now".', { ...TEXT, default: "now" }),
    { name: "Last-Event-ID", in: "header", description: "Beats from.", schema: TEXT },
  ];
  const post = {
    operationId: `${name}Post`,
    summary: "Adds events to the log, and answers once they are durable.",
    security: [{}, { token: [] }],
    requestBody: {
      required: true,
      description: `At most ${MAX_EVENTS_PER_POST} events and ${MAX_BODY_BYTES} bytes.`,
      content: {
        "application/json": { schema: { anyOf: [event, listOf(event)] } },
        "application/x-ndjson": { schema: TEXT },
      },
    },
    responses: {
      200: answer("What was accepted, and what was not.", named("Receipt")),
      400: answer("No event was accepted.", { anyOf: [named("Receipt"), named("Refusal")] }),
      default: REFUSED,
    },
  };
  const [keys, subject] = [
    query("key", "One or more.", listOf(TEXT)),
    query("subject", "As the route subjects gives it.", TEXT),
  ];
  const get = (route: string, ...rest: [string, object[], object, string?]): object => ({
    get: operation(name + route, ...rest),
  });
  return {
    [`/v1/${name}/events`]: {
      post,
      ...get("Events", "The newest events of some keys.", [{ ...keys, required: true }], TEXT, "application/x-ndjson"),
    },
    [`/v1/${name}/signals`]: get(
      "Signals",
      "A stream of committed signals.",
      [...choosing, ...resuming],
      TEXT,
      "text/event-stream",
    ),
    [`/v1/${name}/rejected`]: get("Rejected", "A stream of the log's rejections.", resuming, TEXT, "text/event-stream"),
    [`/v1/${name}/latest`]: get("Latest", "The latest signal of each subject.", choosing, listOf(signal)),
    [`/v1/${name}/subjects`]: get(
      "Subjects",
      "Each subject, with its latest signal.",
      choosing,
      listOf({ type: "object", properties: { subject: TEXT, signal }, required: ["subject", "signal"] }),
    ),
    [`/v1/${name}/schema`]: get("Schema", "The JSON Schema of an event.", [], { type: "object" }),
    [`/v1/${name}/history`]: get(
      "History",
      "A subject's recent points, oldest first.",
      [
        { ...subject, required: true },
        query("from", 'The earliest time, or "beginning".', { ...TEXT, examples: ["2026-03-02T09:15:00Z"] }),
        query("to", "The latest time.", { ...TEXT, examples: ["2026-03-02T16:00:00Z"] }),
        query("limit", "The most points: the first ones with from, and else the newest.", {
          type: "integer",
          minimum: 1,
          examples: [10],
        }),
      ],
      listOf({ type: "object" }),
    ),
    [`/v1/${name}/status`]: get("Status", "Rates, lag, scores and recent rejections.", [], named("Status")),
    ...(routes && { [`/v1/${name}/keys`]: get("Keys", "The keys that its own routes answer for.", [], listOf(TEXT)) }),
    ...Object.fromEntries(
      Object.entries(routes ?? {}).map(([path, route]) => [`/v1/${name}/${path}`, ownPath(name, path, route)]),
    ),
  };
}

function ownPath(pipelineName: string, path: string, route: Route): object {
  const { summary = `The route ${path}.`, querySchema, answerSchema, mediaType } = route;
  const { properties = {}, required = [] } = (querySchema ? jsonSchemaOf(querySchema, "draft-2020-12") : {}) as {
    properties?: Record<string, { description?: string }>;
    required?: string[];
  };
  const parameters = [
    { ...query(keyParameterOf(route), "As the route keys gives it.", TEXT), required: true },
    ...Object.entries(properties).map(([name, { description = "", ...schema }]) => ({
      ...query(name, description, schema),
      required: required.includes(name),
    })),
  ];
  const id = pipelineName + path.replace(/(?:^|\W+)(\w)/g, (_, initial: string) => initial.toUpperCase());
  const schema = answerSchema ? jsonSchemaOf(answerSchema, "draft-2020-12") : {};
  return { get: operation(id, summary, parameters, schema, mediaType) };
}

function operation(operationId: string, summary: string, parameters: object[], schema: object, type?: string): object {
  return { operationId, summary, parameters, responses: { 200: answer(summary, schema, type), default: REFUSED } };
}

function answer(description: string, schema: object, type = "application/json"): object {
  return { description, content: { [type]: { schema } } };
}

function query(name: string, description: string, schema: object): object {
  return { name, in: "query", description, schema };
}

function named(name: string): object {
  return { $ref: `#/components/schemas/${name}` };
}

function listOf(items: object): object {
  return { type: "array", items };
}
