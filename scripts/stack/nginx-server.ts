import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { freePort, LOOPBACK, ServerProcess } from "./server-process.js";
import { ensurePrograms } from "./system-packages.js";

/** An nginx on loopback. It runs as one process, so that no worker outlives a kill. */
export class NginxServer extends ServerProcess {
  /** `directives` go in its one server block, such as "location / { proxy_pass http://127.0.0.1:8080; }". */
  static async start(directives: string): Promise<NginxServer> {
    ensurePrograms("nginx");
    const server = new NginxServer(`${LOOPBACK}:${await freePort()}`);
    const folders = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((name) => `${name}_temp_path ${name};`);
    const config = `daemon off; master_process off; pid nginx.pid; error_log stderr notice;
      events { worker_connections 4096; }
      http { access_log off; ${folders.join(" ")} server { listen ${server.address}; ${directives} } }`;
    writeFileSync(join(server.folder, "nginx.conf"), config);
    // This is logged once the port is open.
    await server.launch("nginx", ["-p", server.folder, "-c", "nginx.conf", "-e", "stderr"], "getrlimit");
    return server;
  }

  private constructor(readonly address: string) {
    super("nginx");
  }
}
