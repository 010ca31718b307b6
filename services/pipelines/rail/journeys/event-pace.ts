import { MINUTE_MS } from "../../../core/time/units.js";

const LONGEST_STEADY_GAP_MS = 2 * MINUTE_MS;
const STEADY_AFTER_MS = 10 * MINUTE_MS;

/**
 * Whether a network's events come so steadily, as clocks do, that a few minutes without one mean a fault. Only metrics
 * use it, so it is not stored. The fields are private to the language, so that a restored state equals the saved one.
 */
export class EventPace {
  #unbrokenSinceMs = NaN;
  #latestMs = -Infinity;

  get isSteady(): boolean {
    return this.#latestMs - this.#unbrokenSinceMs >= STEADY_AFTER_MS;
  }

  /** Takes the network's time, which may step back by a little when a report comes late. */
  add(timeMs: number): void {
    if (timeMs - this.#latestMs > LONGEST_STEADY_GAP_MS) this.#unbrokenSinceMs = timeMs;
    if (timeMs > this.#latestMs) this.#latestMs = timeMs;
  }
}
