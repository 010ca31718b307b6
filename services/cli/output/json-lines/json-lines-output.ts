import { on } from "node:events";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { JsonWriter } from "../../../runtime/encoding/json-writer.js";
import { blaming } from "../../../runtime/processing/failure-site.js";
import type { Results } from "../result-file.js";
import { RowPacker } from "./packed-rows.js";

/** A job with fewer signals is over before a second thread has repaid its start-up. */
const MIN_SIGNALS_FOR_A_THREAD = 30_000;
const SIGNALS_PER_MESSAGE = 2048;
const MAX_UNWRITTEN_MESSAGES = 16;

/**
 * Writes signals as JSON Lines, in order. Once there have been many, flat ones are encoded on a second thread, since
 * packing them for it takes a fraction of the time.
 */
export class JsonLinesOutput implements Results<readonly unknown[]> {
  private readonly json = new JsonWriter();
  private signalCount = 0;
  private wantsThread = availableParallelism() > 1;
  private thread: Worker | undefined;
  private isThreadUsed = false;
  private packer: RowPacker | undefined;
  /** The thread's answers in order, and then its error if it fails. */
  private answers: AsyncIterator<[ArrayBuffer]> | undefined;
  /** For each of the latest messages, a promise that it and all before it have been written. */
  private readonly writes: Promise<void>[] = [];

  constructor(
    private readonly pipelineName: string,
    private readonly output: Results,
    private readonly minSignalsForAThread = MIN_SIGNALS_FOR_A_THREAD,
  ) {}

  async write(signals: readonly unknown[]): Promise<void> {
    if (signals.length === 0) return;
    this.signalCount += signals.length;
    if (this.isThreadUsed && blaming(this.pipelineName, () => this.pack(signals))) {
      while (this.writes.length > MAX_UNWRITTEN_MESSAGES) await this.writes.shift();
      return;
    }
    if (this.isThreadUsed) await this.stopThread();
    else if (this.wantsThread && this.signalCount >= this.minSignalsForAThread) this.startThread(signals[0]);
    await this.output.write(blaming(this.pipelineName, () => this.json.lines(signals)));
  }

  async finish(): Promise<void> {
    await this.stopThread().catch(async (error: unknown) => {
      await this.output.abandon();
      throw error;
    });
    await this.output.finish();
  }

  async abandon(): Promise<void> {
    // The job's own error is the one to report.
    await this.stopThread().catch(() => undefined);
    await this.output.abandon();
  }

  private pack(signals: readonly unknown[]): boolean {
    if (this.packer?.hasRoomFor(signals.length) === false) this.send();
    if (!this.packer) {
      this.packer = new RowPacker(signals[0], Math.max(SIGNALS_PER_MESSAGE, signals.length));
      // Signals must not be held back while the job waits for more input.
      setImmediate(() => this.send());
    }
    return this.packer.add(signals);
  }

  private send(): void {
    if (!this.packer) return;
    const { packed } = this.packer;
    this.packer = undefined;
    this.thread!.postMessage(packed, [packed.kinds.buffer, packed.numbers.buffer]);
    const written = this.writeAnswer(this.writes.at(-1));
    // A failure is thrown by the call that next waits for this write or a later one.
    written.catch(() => undefined);
    this.writes.push(written);
  }

  private async writeAnswer(earlier: Promise<void> | undefined): Promise<void> {
    await earlier;
    const [bytes] = (await this.answers!.next()).value as [ArrayBuffer];
    await this.output.write(Buffer.from(bytes));
  }

  private startThread(signal: unknown): void {
    this.wantsThread = false;
    if (!blaming(this.pipelineName, () => new RowPacker(signal, 1).add([signal]))) return;
    const thread = (this.thread = new Worker(new URL("encoding-thread.js", import.meta.url)));
    // If the thread cannot start, it is never ready and this one does all the work.
    thread.on("error", () => undefined);
    thread.once("message", () => {
      this.answers = on(thread, "message") as AsyncIterator<[ArrayBuffer]>;
      this.isThreadUsed = this.thread === thread;
    });
  }

  /** Resolves once all that the thread was given has been written. */
  private async stopThread(): Promise<void> {
    this.send();
    const { thread } = this;
    [this.thread, this.isThreadUsed] = [undefined, false];
    try {
      await this.writes.splice(0).at(-1);
    } finally {
      void thread?.terminate();
    }
  }
}
