import { createLogger } from "../../runtime/logger.js";
import { FeedMetrics } from "../../runtime/metrics/feed-metrics.js";
import { listen } from "../../web/server.js";
import type { Options } from "../options/option-table.js";

export interface WatchedFeed {
  readonly monitor: FeedMetrics;
  readonly close: () => void;
}

/** Starts a feed's metrics and log, and serves the metrics and probes if `--metrics-port` asks for that. */
export async function watchFeed(pipeline: string, source: string, options: Options): Promise<WatchedFeed> {
  const logger = createLogger(options.logLevel);
  const monitor = new FeedMetrics({ pipeline, source }, logger);
  const service = {
    metrics: monitor,
    get health() {
      return { isReady: monitor.isConnected };
    },
  };
  const server =
    options.metricsPort === undefined
      ? undefined
      : await listen(service, { ...options, port: options.metricsPort }, logger);
  if (server) logger.info({ url: server.url }, "Serving metrics.");
  return { monitor, close: () => server?.close() };
}
