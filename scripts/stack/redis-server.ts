import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { freePort, LOOPBACK, ServerProcess } from "./server-process.js";
import { ensurePrograms } from "./system-packages.js";

export interface RedisOptions {
  readonly port?: number;
  /** Lines of redis.conf. */
  readonly config?: readonly string[];
  readonly isSentinel?: boolean;
}

/** A Redis on loopback that saves only when it is told to. */
export class RedisServer extends ServerProcess {
  static async start({ port, config = [], isSentinel = false }: RedisOptions = {}): Promise<RedisServer> {
    ensurePrograms("redis-server");
    const server = new RedisServer(port ?? (await freePort()), isSentinel);
    const lines = [`bind ${LOOPBACK}`, `port ${server.port}`, 'save ""', ...config];
    writeFileSync(join(server.folder, "redis.conf"), lines.join("\n"));
    await server.restart();
    return server;
  }

  private constructor(
    readonly port: number,
    private readonly isSentinel: boolean,
  ) {
    super("redis");
  }

  get url(): string {
    return `redis://${LOOPBACK}:${this.port}`;
  }

  async restart(): Promise<void> {
    await this.kill();
    if (this.isSentinel) await this.launch("redis-server", ["redis.conf", "--sentinel"], "+monitor");
    else await this.launch("redis-server", ["redis.conf"], "Ready to accept connections");
  }
}
