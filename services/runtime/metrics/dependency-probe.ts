import { pause } from "../waiting.js";

const ASK_EVERY_MS = 5000;
// Long enough for a cluster to replace a leader. A frozen server gives no error, so only silence can show it.
const DOWN_AFTER_MS = 20_000;

/** Keeps asking a server a small question, so that its loss shows even while no events flow. */
export class DependencyProbe {
  private answeredAtMs = performance.now();

  constructor(
    readonly name: string,
    private readonly ask: () => Promise<unknown>,
  ) {}

  get isUp(): boolean {
    return performance.now() - this.answeredAtMs < DOWN_AFTER_MS;
  }

  async run(signal: AbortSignal): Promise<void> {
    for (;;) {
      await pause(ASK_EVERY_MS, signal);
      if (signal.aborted) return;
      await this.ask().then(
        () => (this.answeredAtMs = performance.now()),
        () => undefined,
      );
    }
  }
}
