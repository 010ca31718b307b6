/**
 * Yields the items of several sources as they come. A source is asked for its next item only when its last one has been
 * dealt with, so a slow reader slows them all. The first failure of any source ends the reading.
 */
export class Interleaving<Item> {
  private readonly ready: { source: AsyncIterator<Item>; result: Promise<IteratorResult<Item>>; isUrgent: boolean }[] =
    [];
  private wake = (): void => undefined;

  /** An urgent source's items go before those that are waiting. */
  add(source: AsyncIterator<Item>, isUrgent = false): void {
    const result = source.next();
    const enqueue = (): void => {
      this.ready[isUrgent ? "unshift" : "push"]({ source, result, isUrgent });
      this.wake();
    };
    result.then(enqueue, enqueue);
  }

  /** Waits for more sources when all have ended, so only a failure or `signal` ends it. */
  async *read(signal: AbortSignal): AsyncGenerator<Item> {
    signal.addEventListener("abort", () => this.wake(), { once: true });
    while (!signal.aborted) {
      const first = this.ready.shift();
      if (!first) {
        await new Promise<void>((resolve) => (this.wake = resolve));
        continue;
      }
      const next = await first.result;
      if (next.done) continue;
      yield next.value;
      this.add(first.source, first.isUrgent);
    }
  }
}
