import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { z } from "zod";
import { messageOf } from "../../../core/errors.js";
import { SubjectMemory } from "./subject-memory.js";

/** A larger memory would slow each batch, so it is written only when the forwarder stops. */
const MAX_SUBJECTS_SAVED_EACH_BATCH = 2000;

const savedSchema = z.object({
  rules: z.string(),
  place: z.string(),
  entries: z.array(z.tuple([z.string(), z.string()])),
});

/** The stretch of a partition or a stream that a batch covers, between two of the forwarder's places. */
export interface Span {
  readonly log: string;
  readonly from: string;
  readonly to: string;
}

/**
 * Keeps each log's memory together with the place that it has reached. A memory is used only from that very place: after
 * a crash or a rebalance other signals may have been sent meanwhile, and a stale one could hide a change.
 */
export class MemoryStore {
  private readonly held = new Map<string, { readonly place: string; readonly memory: SubjectMemory }>();

  constructor(
    private readonly folder: string,
    /** A memory that was saved under other rules is not used. */
    private readonly rules: string,
    private readonly warn: (message: string) => void,
  ) {}

  /** Lends a log's memory to the delivery of a batch. If that fails, its changes to the memory are dropped. */
  async during({ log, from, to }: Span, deliver: (memory: SubjectMemory) => Promise<void>): Promise<void> {
    const held = this.held.get(log);
    this.held.delete(log);
    const memory = held?.place === from ? held.memory : await this.load(log, from);
    await deliver(memory);
    this.held.set(log, { place: to, memory });
    if (to !== from && memory.size <= MAX_SUBJECTS_SAVED_EACH_BATCH) await this.save(log, to, memory);
  }

  async close(): Promise<void> {
    for (const [log, { place, memory }] of this.held)
      if (memory.size > MAX_SUBJECTS_SAVED_EACH_BATCH) await this.save(log, place, memory);
  }

  private async load(log: string, place: string): Promise<SubjectMemory> {
    const saved = await readFile(this.fileOf(log), "utf8")
      .then((text) => savedSchema.parse(JSON.parse(text)))
      .catch(() => undefined);
    return new SubjectMemory(saved?.place === place && saved.rules === this.rules ? saved.entries : []);
  }

  /** The file is not synced, since losing it only repeats a message. */
  private async save(log: string, place: string, memory: SubjectMemory): Promise<void> {
    const [file, text] = [this.fileOf(log), JSON.stringify({ rules: this.rules, place, entries: memory.entries() })];
    try {
      await mkdir(this.folder, { recursive: true });
      await writeFile(`${file}.draft`, text);
      await rename(`${file}.draft`, file);
    } catch (error) {
      this.warn(
        `Cannot write to ${this.folder}: ${messageOf(error).split(",")[0]!}. ` +
          "After a restart, each subject's first signal will be sent again. Choose another --data-dir.",
      );
    }
  }

  private fileOf(log: string): string {
    return join(this.folder, `${log}.subjects.json`);
  }
}
