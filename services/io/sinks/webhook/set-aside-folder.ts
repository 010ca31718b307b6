import { createHash, randomUUID } from "node:crypto";
import { mkdir, open, readdir, readFile, rename, rm } from "node:fs/promises";
import { join } from "node:path";
import { z } from "zod";
import { messageOf, SignalboxError } from "../../../core/errors.js";
import { syncFolder } from "../../../core/files/sync-folder.js";

const entrySchema = z.object({
  version: z.literal(1),
  id: z.string(),
  key: z.string(),
  /** The receiver's scheme, host and port. */
  target: z.string(),
  /** Tells two addresses on one host apart, without showing either. */
  targetDigest: z.string(),
  setAsideAt: z.string(),
  /** Rises with each entry, even within a millisecond. */
  order: z.number(),
  reason: z.string(),
  json: z.string(),
  /** How the signal was to be written as a chat message. */
  template: z.string().optional(),
  chat: z.enum(["slack", "discord"]).optional(),
});

export type SetAsideEntry = z.infer<typeof entrySchema>;

export function digestOf(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 32);
}

/**
 * Keeps each refused signal in a file of its own, which appears whole or not at all. Forwarders and the commands that
 * list and resend can therefore share the folder without a lock.
 */
export class SetAsideFolder {
  readonly path: string;
  private lastOrder = 0;

  constructor(dataDir: string, pipelineName: string) {
    this.path = join(dataDir, "set-aside", pipelineName);
  }

  /** A signal that is refused again replaces its earlier entry. */
  async add(refusal: Omit<SetAsideEntry, "version" | "setAsideAt" | "order">): Promise<void> {
    this.lastOrder = Math.max(this.lastOrder + 1, Date.now() * 1000);
    await this.store({ version: 1, setAsideAt: new Date().toISOString(), order: this.lastOrder, ...refusal });
  }

  async store(entry: SetAsideEntry): Promise<void> {
    const draft = join(this.path, `${randomUUID()}.draft`);
    try {
      await mkdir(this.path, { recursive: true });
      await writeDurably(draft, `${JSON.stringify(entry)}\n`);
      await rename(draft, this.fileOf(entry));
      await syncFolder(this.path);
    } catch (error) {
      await rm(draft, { force: true }).catch(() => undefined);
      throw this.failure(error);
    }
  }

  async remove(entry: SetAsideEntry): Promise<void> {
    await rm(this.fileOf(entry), { force: true }).catch((error: unknown) => Promise.reject(this.failure(error)));
  }

  /** Returns the entries, oldest first, and the files that are not entries of this version. */
  async list(): Promise<{ entries: SetAsideEntry[]; unreadable: string[] }> {
    const [entries, unreadable]: [SetAsideEntry[], string[]] = [[], []];
    for (const name of (await this.ifPresent(readdir(this.path))) ?? []) {
      const file = join(this.path, name);
      const text = name.endsWith(".json") ? await this.ifPresent(readFile(file, "utf8")) : undefined;
      if (text === undefined) continue;
      try {
        const entry = entrySchema.parse(JSON.parse(text));
        JSON.parse(entry.json);
        entries.push(entry);
      } catch {
        unreadable.push(file);
      }
    }
    return { entries: entries.sort((a, b) => a.order - b.order), unreadable };
  }

  private fileOf({ targetDigest, id }: SetAsideEntry): string {
    return join(this.path, `${digestOf(`${targetDigest} ${id}`)}.json`);
  }

  private ifPresent<Result>(reading: Promise<Result>): Promise<Result | undefined> {
    return reading.catch((error: unknown) => {
      if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
      throw this.failure(error);
    });
  }

  private failure(error: unknown): SignalboxError {
    return new SignalboxError(
      "set-aside-folder",
      `Cannot use ${this.path}, where refused signals are kept: ${messageOf(error).split(",")[0]!}. ` +
        "Give --data-dir a folder that is writable and has room.",
    );
  }
}

async function writeDurably(path: string, text: string): Promise<void> {
  const file = await open(path, "wx");
  try {
    await file.writeFile(text);
    await file.datasync();
  } finally {
    await file.close();
  }
}
