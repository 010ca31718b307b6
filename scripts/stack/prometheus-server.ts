import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { freePort, LOOPBACK, ServerProcess } from "./server-process.js";
import { ensurePrograms } from "./system-packages.js";

/** A Prometheus on loopback. */
export class PrometheusServer extends ServerProcess {
  /** Scrapes `targets` twice a second, as the job "signalbox". */
  static start(targets: readonly string[]): Promise<PrometheusServer> {
    return PrometheusServer.startWith({
      global: { scrape_interval: "500ms", evaluation_interval: "1s" },
      scrape_configs: [{ job_name: "signalbox", static_configs: [{ targets }] }],
    });
  }

  static async startWith(config: object): Promise<PrometheusServer> {
    ensurePrograms("prometheus");
    const server = new PrometheusServer(`${LOOPBACK}:${await freePort()}`);
    writeFileSync(join(server.folder, "prometheus.yaml"), JSON.stringify(config));
    const args = [
      "--config.file=prometheus.yaml",
      "--storage.tsdb.path=data",
      `--web.listen-address=${server.address}`,
    ];
    await server.launch("prometheus", args, "Server is ready to receive web requests");
    return server;
  }

  private constructor(readonly address: string) {
    super("prometheus");
  }
}
