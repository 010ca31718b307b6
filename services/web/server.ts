import { once } from "node:events";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { serve } from "@hono/node-server";
import { Hono } from "hono";
import { messageOf, SignalboxError } from "../errors.js";
import type { ServiceMetrics } from "../runtime/metrics/service-metrics.js";

export interface Service {
  readonly isReady: boolean;
  readonly metrics: Pick<ServiceMetrics, "scrape" | "contentType">;
}

export interface Listening {
  readonly url: string;
  close(): void;
}

function routes(service: Service): Hono {
  const app = new Hono();
  app.get("/healthz", (context) => context.text("ok\n"));
  app.get("/readyz", (context) => (service.isReady ? context.text("ready\n") : context.text("not ready\n", 503)));
  app.get("/metrics", async (context) =>
    context.body(await service.metrics.scrape(), 200, { "Content-Type": service.metrics.contentType }),
  );
  return app;
}

export async function listen(service: Service, host: string, port: number): Promise<Listening> {
  const server = serve({ fetch: routes(service).fetch, hostname: host, port }) as Server;
  try {
    await once(server, "listening");
  } catch (error) {
    throw new SignalboxError(
      "cannot-listen",
      `Cannot listen on ${host} port ${port}: ${messageOf(error)}. Choose another --port or --host.`,
    );
  }
  return {
    url: `http://${host.includes(":") ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
