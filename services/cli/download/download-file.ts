import { appendFile, open, readFile, stat, truncate } from "node:fs/promises";
import { z } from "zod";
import type { FeedHistory } from "../../core/contract/live-feed.js";
import { SignalboxError } from "../../core/errors.js";
import { assertWritable, replaceFile, unwritable } from "../output/output-file.js";
import { formatFor, type RowFormat, type SavedEvent } from "./row-formats.js";
import { Position, scanRows, type SavedRows } from "./saved-rows.js";

/** What is kept beside a download's file, to tell it from any other file with the same columns. */
const receiptSchema = z.object({
  description: z.string(),
  /** The file's text up to the end of its first row. */
  opening: z.string().min(1),
  /** The time from which each series was asked for. */
  fromMs: z.record(z.string(), z.number()),
});
type Receipt = z.output<typeof receiptSchema>;

/** A file that only ever gains whole rows at its end. Nothing is written until there is a row to write. */
export class DownloadFile {
  private readonly fromMs: Record<string, number>;
  private hasWritten = false;

  /** Throws, having changed nothing, unless the file is absent, empty or an earlier download of the same history. */
  static async open(path: string, history: FeedHistory): Promise<DownloadFile> {
    await assertWritable(path, []);
    const format = formatFor(path, history);
    const [found, receipt] = await Promise.all([stat(path).catch(() => undefined), readReceipt(path)]);
    if (found && !found.isFile()) throw unwritable(path, "it is not a regular file");
    const size = found?.size ?? 0;
    if (size > 0) await assertOwn(path, receipt, history);
    // A file that was cut within its first row holds nothing yet.
    const hasRows = size > 0 && size >= Buffer.byteLength(receipt!.opening);
    const saved = hasRows ? await scanRows(path, format) : { positions: new Map<string, Position>(), wholeBytes: 0 };
    return new DownloadFile(path, history.description, format, saved, size, hasRows ? receipt : undefined);
  }

  private constructor(
    readonly path: string,
    private readonly description: string,
    private readonly format: RowFormat,
    private readonly saved: SavedRows,
    private size: number,
    private readonly receipt: Receipt | undefined,
  ) {
    this.fromMs = { ...receipt?.fromMs };
  }

  /** The time from which an earlier download asked for this series, or else for its first one. */
  startOf(series: string): number | undefined {
    const earlier = this.receipt?.fromMs ?? {};
    return Object.hasOwn(earlier, series) ? earlier[series] : Object.values(earlier)[0];
  }

  setStart(series: string, fromMs: number): void {
    this.fromMs[series] = fromMs;
  }

  /** Where the series stood when the file was opened. */
  positionOf(series: string): Position {
    return this.saved.positions.get(this.format.spellingOf(series)) ?? new Position();
  }

  async append(events: readonly SavedEvent[]): Promise<void> {
    const { path, format, description, fromMs, saved } = this;
    const rows = events.map((event) => `${format.rowOf(event)}\n`);
    if (((await stat(path).catch(() => undefined))?.size ?? 0) !== this.size)
      throw unwritable(path, "something else is writing to it, such as another download");
    try {
      if (!this.hasWritten) {
        if (this.size > saved.wholeBytes) await truncate(path, (this.size = saved.wholeBytes));
        const receipt: Receipt = { description, opening: this.receipt?.opening ?? format.header + rows[0]!, fromMs };
        await replaceFile(receiptPathOf(path), `${JSON.stringify(receipt)}\n`);
        this.hasWritten = true;
      }
      const text = (this.size === 0 ? format.header : "") + rows.join("");
      await appendFile(path, text);
      this.size += Buffer.byteLength(text);
    } catch (error) {
      throw error instanceof SignalboxError ? error : unwritable(path, error);
    }
  }

  /** Drops a row that an interruption cut short, if no new row has taken its place. */
  async finish(): Promise<void> {
    if (!this.hasWritten && this.size > this.saved.wholeBytes) await truncate(this.path, this.saved.wholeBytes);
  }
}

function receiptPathOf(path: string): string {
  return `${path}.download`;
}

async function readReceipt(path: string): Promise<Receipt | undefined> {
  try {
    return receiptSchema.parse(JSON.parse(await readFile(receiptPathOf(path), "utf8")));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw foreign(`${receiptPathOf(path)} is in the way of the note that download keeps beside its file.`);
  }
}

async function assertOwn(path: string, receipt: Receipt | undefined, { description }: FeedHistory): Promise<void> {
  if (!receipt) throw foreign(`${path} exists, and no ${receiptPathOf(path)} shows that download wrote it.`);
  const opening = Buffer.from(receipt.opening);
  const handle = await open(path).catch((error: unknown) => Promise.reject(unwritable(path, error)));
  const { buffer, bytesRead } = await handle
    .read({ buffer: Buffer.alloc(opening.length) })
    .finally(() => handle.close());
  if (!buffer.subarray(0, bytesRead).equals(opening.subarray(0, bytesRead)))
    throw foreign(`${path} has been changed or replaced since download wrote it.`);
  if (receipt.description !== description)
    throw foreign(`${path} holds ${receipt.description}, and not ${description}.`);
}

function foreign(finding: string): SignalboxError {
  return new SignalboxError("foreign-file", `${finding} It is left alone. Name another file with --out, or delete it.`);
}
