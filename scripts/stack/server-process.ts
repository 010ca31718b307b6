import { spawn, type ChildProcess, type SpawnOptions } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer, type AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const LOOPBACK = "127.0.0.1";
const START_TIMEOUT_MS = 90_000;
const KEPT_OUTPUT_CHARACTERS = 8000;

/** The preferred port if it is free, or else any. */
export async function freePort(preferred = 0): Promise<number> {
  const server = createServer().listen(preferred, LOOPBACK);
  try {
    await once(server, "listening");
  } catch (error) {
    if (preferred === 0) throw error;
    return freePort();
  }
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** A server with a folder of its own. Neither outlives the process that started it. */
export class ServerProcess {
  readonly folder: string;
  private child: ChildProcess | undefined;

  constructor(name: string) {
    this.folder = mkdtempSync(join(tmpdir(), `signalbox-${name}-`));
    process.once("exit", this.cleanUp);
  }

  /** Undefined unless the server is running. */
  protected get pid(): number | undefined {
    return this.child?.exitCode === null && this.child.signalCode === null ? this.child.pid : undefined;
  }

  /** Returns once the server has printed `readyText`. */
  async launch(
    command: string,
    args: readonly string[],
    readyText: string,
    options: Pick<SpawnOptions, "uid" | "gid"> = {},
  ): Promise<void> {
    const child = (this.child = spawn(command, args, {
      ...options,
      cwd: this.folder,
      stdio: ["ignore", "pipe", "pipe"],
    }));
    let output = "";
    await new Promise<void>((resolve, reject) => {
      const fail = (): void => reject(new Error(`${command} did not start:\n${output}`));
      setTimeout(fail, START_TIMEOUT_MS).unref();
      child.once("close", fail).once("error", reject);
      for (const stream of [child.stdout, child.stderr]) {
        stream.on("data", (chunk: Buffer) => {
          output = output.slice(-KEPT_OUTPUT_CHARACTERS) + chunk.toString();
          if (output.includes(readyText)) resolve();
        });
      }
    });
  }

  /** Kills the server as a crash would, and keeps its folder. */
  async kill(): Promise<void> {
    const { child } = this;
    if (child?.kill("SIGKILL")) await once(child, "exit");
  }

  /** Halts the server with its connections open, as a hung machine would. */
  freeze(): void {
    this.child?.kill("SIGSTOP");
  }

  /** Lets the server shut down in its own way, and keeps its folder. */
  async stop(signal: NodeJS.Signals = "SIGTERM"): Promise<void> {
    const { child } = this;
    if (child?.kill(signal)) await once(child, "exit");
  }

  async remove(): Promise<void> {
    await this.kill();
    process.off("exit", this.cleanUp);
    this.cleanUp();
  }

  private readonly cleanUp = (): void => {
    this.child?.kill("SIGKILL");
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
  };
}
