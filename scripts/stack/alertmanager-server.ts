import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { freePort, LOOPBACK, ServerProcess } from "./server-process.js";
import { ensurePrograms } from "./system-packages.js";

/** An Alertmanager on loopback, with no peers. */
export class AlertmanagerServer extends ServerProcess {
  static async start(configYaml: string): Promise<AlertmanagerServer> {
    ensurePrograms("prometheus-alertmanager");
    const server = new AlertmanagerServer(`${LOOPBACK}:${await freePort()}`);
    writeFileSync(join(server.folder, "alertmanager.yaml"), configYaml);
    const args = [
      "--config.file=alertmanager.yaml",
      "--storage.path=data",
      "--cluster.listen-address=",
      `--web.listen-address=${server.address}`,
    ];
    await server.launch("prometheus-alertmanager", args, "Listening on");
    return server;
  }

  private constructor(readonly address: string) {
    super("alertmanager");
  }
}
