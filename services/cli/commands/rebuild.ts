import { rebuild } from "../../runtime/cluster/rebuild.js";
import { Site } from "../../runtime/cluster/site.js";
import { topicsOf } from "../../runtime/kafka/topics.js";
import { createLogger } from "../../runtime/logger.js";
import { siteSettings } from "../service/access.js";
import { configureAll } from "../configure.js";
import type { Invocation } from "../invocation.js";
import { pipelinesAt } from "../service/pipelines-at.js";
import { note } from "../terminal.js";

export async function run({ args, options, sources }: Invocation): Promise<void> {
  const site = await Site.reach(siteSettings(options));
  const logger = createLogger("silent");
  for (const { pipeline } of await configureAll(await pipelinesAt(site, args, options), sources)) {
    const topics = topicsOf(pipeline.name, options);
    for await (const outcome of rebuild(site, pipeline, topics, options.maxKeys, logger)) note(outcome);
  }
  site.close();
}
