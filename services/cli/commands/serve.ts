import { LoggedFailure, SignalboxError, UsageError } from "../../errors.js";
import { KafkaService, type KafkaServiceSettings } from "../../runtime/cluster/kafka-service.js";
import { createLogger } from "../../runtime/logger.js";
import { SECOND_MS } from "../../time/units.js";
import { listen } from "../../web/server.js";
import { siteSettings } from "../access.js";
import { configureAll } from "../configure.js";
import type { Invocation } from "../invocation.js";
import type { Options } from "../options.js";
import { PIPELINES } from "../pipelines.js";
import { interruption } from "../terminal.js";

export async function run({ args, options, sources }: Invocation): Promise<void> {
  const names = args.length > 0 ? [...new Set(args)] : PIPELINES.map(({ name }) => name);
  const pipelines = (await configureAll(names, sources)).map(({ pipeline }) => pipeline);
  const settings = serviceSettings(options);
  const logger = createLogger(options.logLevel);

  const service = await KafkaService.prepare(pipelines, settings, logger);
  const server = await listen(service, options.host, options.port);
  logger.info({ url: server.url, pipelines: names, group: settings.group }, "Serving.");
  try {
    await service.run(interruption());
    logger.info("Stopped.");
  } catch (error) {
    if (!(error instanceof SignalboxError)) throw error;
    logger.error({ code: error.code }, error.message);
    throw new LoggedFailure();
  } finally {
    server.close();
  }
}

function serviceSettings(options: Options): KafkaServiceSettings {
  if (options.coldStart && options.rebuild) throw new UsageError("Pass --cold-start or --rebuild, not both.");
  return {
    ...siteSettings(options),
    partitions: options.partitions,
    sessionMs: options.sessionSeconds * SECOND_MS,
    snapshotIntervalMs: options.snapshotSeconds * SECOND_MS,
    maxKeys: options.maxKeys,
    remedy: options.coldStart ? "cold-start" : options.rebuild ? "rebuild" : undefined,
  };
}
