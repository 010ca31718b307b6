import { onTestFinished } from "vitest";
import { NginxServer } from "../../scripts/stack/nginx-server.js";
import { ensurePrograms } from "../../scripts/stack/system-packages.js";
import { needs } from "../../scripts/testing/needs.js";
import { marketPipeline } from "../pipelines/market/pipeline.js";
import { EmbeddedService } from "../runtime/embedded/embedded-service.js";
import { createLogger } from "../runtime/logger.js";
import { listen } from "../web/server.js";
import { scratchFolder } from "./command.js";

const HOST_SETTINGS = { maxKeys: 10, snapshotIntervalMs: 60_000, stuckMs: 60_000, journalBytes: 1e8 };

/** Serves the market pipeline from this process, which is far quicker than starting the command. */
export async function localService(webSettings = {}) {
  const [logger, stop] = [createLogger("silent"), new AbortController()];
  const service = await EmbeddedService.prepare(
    [marketPipeline()],
    { ...HOST_SETTINGS, folder: scratchFolder() },
    logger,
  );
  const server = await listen(service, { host: "127.0.0.1", port: 0, ...webSettings }, logger);
  const running = service.run(stop.signal);
  onTestFinished(() => {
    server.close();
    stop.abort();
    return running;
  });
  const eventCount = async () => (await service.gateways[0].boundsOf("events"))[0].endOffset;
  return { url: () => server.url, server, eventCount };
}

/** Puts an nginx in front of a service, by default with nothing but proxy_pass. */
export async function behindNginx(context, service, directives = `location / { proxy_pass ${service.url()}; }`) {
  needs(context, () => ensurePrograms("nginx"));
  const nginx = await NginxServer.start(directives);
  onTestFinished(() => nginx.remove());
  return { url: () => `http://${nginx.address}`, folder: nginx.folder };
}
