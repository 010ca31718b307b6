import { setImmediate } from "node:timers/promises";
import { SignalboxError } from "../../../core/errors.js";
import type { Bounds } from "../../../runtime/host/partition-log.js";
import { HttpError } from "../../http-error.js";
import { HEARTBEAT_MS } from "../../protocol.js";
import type { SignalFilter } from "../signal-filter.js";
import { firstIndex, type Page } from "./page.js";
import type { ResponseStream } from "./response-stream.js";
import type { SharedLog } from "./shared-log.js";
import type { SharedReader } from "./shared-reader.js";

// A turn is short, so that no subscriber holds up the others, and one that stalls holds little memory.
const CHARACTERS_PER_TURN = 32 * 1024;
const RECORDS_PER_TURN = 2000;

export interface Subscription {
  /** Where to start: an event's id, "beginning" or "now". */
  readonly from: string;
  readonly isWanted: SignalFilter;
  /** Whether each event has the field `partition`. */
  readonly namesPartitions?: boolean;
}

/**
 * Streams server-sent events. An event's id holds the next offset of each partition, so that any replica can resume
 * from it.
 */
export async function streamEvents(
  log: SharedLog,
  { from, isWanted, namesPartitions = false }: Subscription,
  stream: ResponseStream,
): Promise<void> {
  const bounds = await log.bounds();
  const offsets = offsetsOf(from, bounds);
  stream.start("text/event-stream; charset=utf-8");
  // With an id from the start, a client that is cut off before its first event misses nothing.
  await stream.write(`retry: 1000\nid: ${offsets.join("-")}\n\n`);
  try {
    await log.withReader(bounds, (reader) =>
      new Subscriber(reader, offsets, isWanted, namesPartitions).writeTo(stream),
    );
  } catch (error) {
    if (error instanceof SignalboxError)
      await stream.write(`event: failure\ndata: ${JSON.stringify({ code: error.code, message: error.message })}\n\n`);
    throw error;
  }
}

/** One client's place in a log. */
class Subscriber {
  /** Partitions give a page each in rotation, so that a busy one cannot starve the others. */
  private partition = 0;
  private recordsLeft = 0;
  private text = "";

  constructor(
    private readonly reader: SharedReader,
    private readonly offsets: number[],
    private readonly isWanted: SignalFilter,
    private readonly namesPartitions: boolean,
  ) {}

  async writeTo(stream: ResponseStream): Promise<void> {
    const { reader, offsets } = this;
    let [isHeartbeatDue, wake] = [false, (): void => undefined];
    const onChange = (): void => wake();
    const heartbeat = setInterval(() => {
      isHeartbeatDue = true;
      wake();
    }, HEARTBEAT_MS).unref();
    reader.listeners.add(onChange);
    stream.onClose(onChange);
    try {
      while (stream.isOpen) {
        const text = await this.takeTurn();
        if (text !== "" || isHeartbeatDue) {
          await stream.write(text || `id: ${offsets.join("-")}\n\n`);
          isHeartbeatDue = false;
          heartbeat.refresh();
        }
        if (!reader.hasRecordsFrom(offsets)) {
          if (reader.failure) throw reader.failure;
          if (stream.isOpen as boolean) await new Promise<void>((resolve) => (wake = resolve));
        }
        await setImmediate();
      }
    } finally {
      clearInterval(heartbeat);
      reader.listeners.delete(onChange);
    }
  }

  private async takeTurn(): Promise<string> {
    const { reader, offsets } = this;
    [this.text, this.recordsLeft] = ["", RECORDS_PER_TURN];
    for (let emptyCount = 0; emptyCount < offsets.length && this.hasRoom();) {
      const offset = offsets[this.partition]!;
      // What has been taken goes out first, since reading an older page may be slow or may fail.
      if (this.text !== "" && !reader.isRecent(this.partition, offset)) break;
      const found = await reader.pageAt(this.partition, offset);
      if (found) this.take(found);
      else this.rotate();
      emptyCount = found?.entries.length ? 0 : emptyCount + 1;
    }
    return this.text;
  }

  private take({ entries, nextOffset }: Page): void {
    const { offsets, partition } = this;
    const start = this.namesPartitions ? `partition: ${partition}\nid: ` : "id: ";
    const before = [start, ...offsets.slice(0, partition).map((offset) => `${offset}-`)].join("");
    const after = [...offsets.slice(partition + 1).map((offset) => `-${offset}`), "\ndata: "].join("");
    let index = firstIndex(entries, ({ offset }) => offset >= offsets[partition]!);
    for (; index < entries.length && this.hasRoom(); index++, this.recordsLeft--) {
      const entry = entries[index]!;
      if (this.isWanted(entry)) this.text += `${before}${entry.offset + 1}${after}${entry.json}\n\n`;
    }
    offsets[partition] = entries[index]?.offset ?? nextOffset;
    if (index === entries.length) this.rotate();
  }

  private rotate(): void {
    this.partition = (this.partition + 1) % this.offsets.length;
  }

  private hasRoom(): boolean {
    return this.recordsLeft > 0 && this.text.length < CHARACTERS_PER_TURN;
  }
}

function offsetsOf(from: string, bounds: readonly Bounds[]): number[] {
  if (from === "now") return bounds.map(({ endOffset }) => endOffset);
  if (from === "beginning") return bounds.map(({ startOffset }) => startOffset);
  const offsets = from.split("-").map((each) => (/^\d{1,15}$/.test(each) ? Number(each) : NaN));
  if (offsets.length !== bounds.length || offsets.some(Number.isNaN))
    throw new HttpError(400, "bad-position", 'Start from an id that this stream gave, or from "beginning" or "now".');
  if (bounds.every(({ startOffset, endOffset }, each) => startOffset <= offsets[each]! && offsets[each]! <= endOffset))
    return offsets;
  const hint = "Start again from=beginning, or with no id.";
  throw new HttpError(
    410,
    "position-gone",
    `The log does not hold the id ${from}: it was trimmed, or made anew. ${hint}`,
  );
}
