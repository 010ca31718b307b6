import { createWriteStream, fstatSync } from "node:fs";
import { once } from "node:events";
import { finished } from "node:stream/promises";
import type { Results } from "./result-file.js";
import { writeOut } from "./terminal.js";

const MAX_WAITING_BYTES = 2 ** 20;

/**
 * Standard output for a job that writes a lot. Node writes to a redirected file on the main thread, so such a file gets
 * a stream of its own, which writes while the job computes.
 */
export class BulkOutput implements Results {
  private readonly file = fstatSync(process.stdout.fd).isFile()
    ? createWriteStream("", { fd: process.stdout.fd, autoClose: false, highWaterMark: MAX_WAITING_BYTES })
    : undefined;

  constructor() {
    this.file?.on("error", (error) => process.stdout.emit("error", error));
  }

  async write(text: string | Buffer): Promise<void> {
    if (!this.file) await writeOut(text);
    else if (!this.file.write(text)) await once(this.file, "drain");
  }

  /** Resolves once everything has been written. */
  async finish(): Promise<void> {
    if (this.file) await finished(this.file.end());
  }

  /** What a failed job has written is still delivered. */
  abandon(): Promise<void> {
    return this.finish();
  }
}
