import { Hono } from "hono";
import type { Health } from "../runtime/host/partition-setup.js";
import type { ServiceMetrics } from "../runtime/metrics/service-metrics.js";
import { HttpError } from "./http-error.js";

const START_POLL_MS = 100;

/** Anything that has health probes and metrics. */
export interface Monitored {
  readonly health: Health;
  readonly metrics: Pick<ServiceMetrics, "scrape" | "contentType">;
}

/** The routes /healthz, /readyz and /metrics. */
export function probes(service: Monitored, closed: AbortSignal): Hono {
  let hasRecovered = false;
  // The end of start-up is watched for, so that the answer does not depend on when a caller first asks.
  const watch = setInterval(() => {
    if ((hasRecovered ||= service.health.isReady) || closed.aborted) clearInterval(watch);
  }, START_POLL_MS).unref();

  function meets(requirement: string | undefined): boolean {
    const { isReady, canServe = isReady } = service.health;
    hasRecovered ||= isReady;
    if (requirement === undefined) return hasRecovered && canServe;
    if (requirement === "serving") return canServe;
    if (requirement === "recovered") return isReady;
    throw new HttpError(400, "bad-parameter", 'The parameter require must be "serving" or "recovered".');
  }

  const app = new Hono();
  app
    .get("/healthz", (context) => {
      const { stuckOn } = service.health;
      return stuckOn === undefined ? context.text("ok\n") : context.text(`${stuckOn}\n`, 503);
    })
    .get("/readyz", (context) =>
      meets(context.req.query("require")) ? context.text("ready\n") : context.text("not ready\n", 503),
    )
    .get("/metrics", async (context) =>
      context.body(await service.metrics.scrape(), 200, { "Content-Type": service.metrics.contentType }),
    );
  return app;
}
