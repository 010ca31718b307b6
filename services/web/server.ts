import { once } from "node:events";
import { createServer } from "node:http";
import { Server as TcpServer, type AddressInfo } from "node:net";
import { getRequestListener } from "@hono/node-server";
import { Hono } from "hono";
import { messageOf, SignalboxError, UsageError } from "../core/errors.js";
import type { Logger } from "../runtime/logger.js";
import type { Service } from "../runtime/service.js";
import { SECOND_MS } from "../core/time/units.js";
import { api } from "./api/routes.js";
import { allowOrigins } from "./access/cross-origin.js";
import { isLoopback, requireOwnHost, requireSameSitePost } from "./access/own-site.js";
import { hasToken, requireToken, type Tokens } from "./access/tokens.js";
import { KEEP_ALIVE_MS, MAX_CONNECTIONS, MAX_HEADERS_MS, MAX_REQUEST_MS } from "./limits.js";
import { pageFile } from "./page-files.js";
import { probes, type Monitored } from "./probes.js";
import { PostsInFlight } from "./api/posts-in-flight.js";
import { HttpError, httpErrorOf, errorResponse } from "./http-error.js";

export type { Monitored };

export interface WebSettings extends Tokens {
  readonly host: string;
  readonly port: number;
  /** The host names that the service accepts on loopback, besides localhost. */
  readonly allowHost?: readonly string[];
  /** The origins whose pages may call the API, or "*" for all. */
  readonly allowOrigin?: readonly string[];
  /** A notice to show on the page. */
  readonly notice?: string;
}

export interface WebServer {
  readonly url: string;
  readonly isApiOff: boolean;
  /** Turns new posts away, and waits a while for those under way to be answered. */
  drain(): Promise<void>;
  /** Drains, and closes without leaving a sender in doubt of what was stored. */
  stop(): Promise<void>;
  close(): void;
}

/** Serves the probes and metrics. A whole `Service` gets the API and the page too. */
export async function listen(service: Monitored | Service, settings: WebSettings, logger: Logger): Promise<WebServer> {
  const { host, port, token, readToken } = settings;
  if (token !== undefined && token === readToken)
    throw new UsageError("--read-token must differ from --token, or else its holders could change things.");
  const server = createServer({
    headersTimeout: MAX_HEADERS_MS,
    requestTimeout: MAX_REQUEST_MS,
    keepAliveTimeout: KEEP_ALIVE_MS,
    connectionsCheckingInterval: SECOND_MS,
  });
  server.maxConnections = MAX_CONNECTIONS;
  try {
    await once(server.listen({ port, host, backlog: MAX_CONNECTIONS }), "listening");
  } catch (error) {
    const message = `Cannot listen on ${host} port ${port}: ${messageOf(error)}. Choose another --port or --host.`;
    throw new SignalboxError("cannot-listen", message, { cause: error });
  }
  const bound = server.address() as AddressInfo;
  const [isOnLoopback, posts, closing] = [isLoopback(bound.address), new PostsInFlight(), new AbortController()];
  const answer = getRequestListener(
    routes(service, settings, { isOnLoopback, posts, logger, closed: closing.signal }).fetch,
  );
  posts.watch(server);
  server.on("request", (request, response) => void answer(request, response));
  function close(): void {
    closing.abort();
    server.close();
    server.closeAllConnections();
  }
  return {
    isApiOff: !isOnLoopback && !hasToken(settings),
    drain: () => posts.drain(),
    url: `http://${host.includes(":") ? `[${host}]` : host}:${bound.port}`,
    async stop() {
      await posts.drain();
      // This only stops listening. The HTTP server's own close would cut the idle connections too.
      TcpServer.prototype.close.call(server);
      await posts.untilSendersLeave();
      close();
    },
    close,
  };
}

function routes(
  service: Monitored | Service,
  settings: WebSettings,
  {
    isOnLoopback,
    posts,
    logger,
    closed,
  }: { isOnLoopback: boolean; posts: PostsInFlight; logger: Logger; closed: AbortSignal },
): Hono {
  const { host, allowHost = [], allowOrigin = [], notice } = settings;
  const needsToken = hasToken(settings);
  const app = new Hono();
  app.use((context, next) => {
    context.header("X-Content-Type-Options", "nosniff");
    context.header("Cache-Control", "no-store");
    return next();
  });
  if (isOnLoopback) app.use(requireOwnHost([host, ...allowHost]));
  app.use(allowOrigins(allowOrigin));
  if (isOnLoopback) app.use(requireSameSitePost(needsToken, allowOrigin));

  app.route("/", probes(service, closed));
  if ("gateways" in service) {
    if (!isOnLoopback || needsToken) app.use("/v1/*", requireToken(settings));
    app.post("/v1/*", posts.admit);
    app.route("/v1", api(service, { notice, needsToken }, logger));
    app.on("GET", ["/", "/page/*"], pageFile);
  }

  app.notFound((context) =>
    errorResponse(
      context,
      new HttpError(404, "unknown-route", `There is no ${context.req.method} ${context.req.path}.`),
    ),
  );
  app.onError((error, context) => {
    const httpError = httpErrorOf(error);
    if (!httpError) logger.error({ code: "bug", stack: error.stack }, `${context.req.path} failed: ${error.message}`);
    return errorResponse(
      context,
      httpError ?? new HttpError(500, "bug", "The request failed. The service's log says why."),
    );
  });
  return app;
}
