import { TransientError, sleep } from "./reconnecting.js";

/** Starts requests in turn, `spacingMs` apart. None waits for another's reply, and a rate limit pauses them all. */
export class RequestQueue {
  private nextMs = 0;
  private lastTurn = Promise.resolve();

  constructor(private readonly spacingMs: number) {}

  async run<Reply>(signal: AbortSignal, request: () => Promise<Reply>): Promise<Reply> {
    await (this.lastTurn = this.lastTurn.then(() => this.takeTurn(signal)));
    signal.throwIfAborted();
    try {
      return await request();
    } catch (error) {
      if (error instanceof TransientError) this.nextMs = Math.max(this.nextMs, performance.now() + error.waitMs);
      throw error;
    }
  }

  private async takeTurn(signal: AbortSignal): Promise<void> {
    while (!signal.aborted && performance.now() < this.nextMs) await sleep(this.nextMs - performance.now(), signal);
    if (!signal.aborted) this.nextMs = performance.now() + this.spacingMs;
  }
}
