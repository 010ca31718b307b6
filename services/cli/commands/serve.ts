import { LoggedFailure, SignalboxError } from "../../core/errors.js";
import { createLogger, type Logger } from "../../runtime/logger.js";
import type { Service } from "../../runtime/service.js";
import type { Pipeline } from "../../core/contract/pipeline.js";
import { SECOND_MS } from "../../core/time/units.js";
import { listen } from "../../web/server.js";
import { configureAll } from "../options/configure.js";
import { embeddedService, hostSettings, workerEntryOf } from "../service/hosting.js";
import type { Invocation } from "../options/invocation.js";
import { kafkaAlternative } from "../service/kafka-alternative.js";
import { interruptSignal } from "../output/terminal.js";

export async function run(invocation: Invocation): Promise<void> {
  const { args, options } = invocation;
  const names = invocation.pipelines.namesOr(args);
  const pipelines = (await configureAll(names, invocation)).map(({ pipeline }) => pipeline);
  const logger = createLogger(options.logLevel);

  const { service, logFields } = await prepare(pipelines, invocation, logger);
  const server = await listen(service, options, logger);
  logger.info({ url: server.url, pipelines: names, ...logFields }, "Serving.");
  if (server.isApiOff) logger.info("/v1 is off, since the service listens beyond loopback and has no --token.");
  const stop = interruptSignal();
  stop.addEventListener("abort", () => void server.drain());
  try {
    await service.run(stop);
    logger.info("Stopped.");
  } catch (error) {
    if (!(error instanceof SignalboxError)) throw error;
    logger.error({ code: error.code }, error.message);
    throw new LoggedFailure();
  } finally {
    await server.stop();
  }
}

async function prepare(
  pipelines: readonly Pipeline[],
  invocation: Invocation,
  logger: Logger,
): Promise<{ service: Service; logFields: object }> {
  const { options, sources } = invocation;
  const dataDir = kafkaAlternative("dataDir", invocation);
  if (dataDir !== undefined)
    return { service: await embeddedService(pipelines, dataDir, options, logger), logFields: { dataDir } };

  const [{ KafkaService }, { clusterSettings, replicationOf }] = await Promise.all([
    import("../../runtime/cluster/kafka-service.js"),
    import("../service/access.js"),
  ]);
  const settings = {
    ...hostSettings(options),
    ...clusterSettings(options),
    partitions: options.partitions,
    replication: replicationOf(options),
    sessionMs: options.sessionSeconds * SECOND_MS,
    workers: options.workers,
  };
  return {
    service: await KafkaService.prepare(pipelines, settings, workerEntryOf(pipelines, sources), logger),
    logFields: { group: settings.group },
  };
}
