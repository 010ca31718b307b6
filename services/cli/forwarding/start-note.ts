import { mkdir, readFile, rm } from "node:fs/promises";
import { dirname } from "node:path";
import { replaceFile } from "../../runtime/embedded/disk.js";
import { digestOf } from "./identity.js";

/**
 * Remembers what "now" was until the forwarder's place is stored, which may have to wait for Kafka or the target. A
 * forwarder that is killed meanwhile so starts from its first now. One that has no writable folder does without.
 */
export class StartNote {
  private readonly file: string;

  constructor(folder: string, source: string) {
    this.file = `${folder}-${digestOf(source)}.start`;
  }

  /** Returns what an earlier start has noted, or else notes `now` and returns that. */
  async firstNow(now: string): Promise<string> {
    const noted = await readFile(this.file, "utf8").catch(() => "");
    if (/^\d+(-\d+)*$/.test(noted)) return noted;
    await mkdir(dirname(this.file), { recursive: true })
      .then(() => replaceFile(this.file, [Buffer.from(now)]))
      .catch(() => undefined);
    return now;
  }

  remove(): Promise<void> {
    return rm(this.file, { force: true }).catch(() => undefined);
  }
}
