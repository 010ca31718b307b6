import type { Archive, Persistent } from "../../../core/state/archive.js";
import type { TimeZone } from "../../../core/time/time-zone.js";
import { HOUR_MS } from "../../../core/time/units.js";
import type { Bar, PriceEvent, Trade } from "../events.js";

/** The most trade ids that one bar remembers. */
export const MAX_TRADE_IDS = 200_000;

/** The start of the bar that holds `timeMs`. Bars are counted from local midnight. */
export function barStartMs(timeMs: number, lengthMs: number, zone: TimeZone): number {
  const wallMs = zone.wallClockMs(timeMs);
  const wallStartMs = Math.floor(wallMs / lengthMs) * lengthMs;
  const unchangedMs = timeMs - (wallMs - wallStartMs);
  // The clocks may have changed since a long bar began.
  return lengthMs <= HOUR_MS ? unchangedMs : (zone.instantsAt(wallStartMs)[0] ?? unchangedMs);
}

/** The bar that a symbol's trades are building. */
export class OpenBar implements Persistent {
  private open = 0;
  private high = 0;
  private low = Infinity;
  private close = 0;
  private volume = 0;
  private firstMs = Infinity;
  private lastMs = -Infinity;
  private isWarmUp = false;
  private readonly ids = new Set<string>();

  constructor(public startMs = NaN) {}

  get idCount(): number {
    return this.ids.size;
  }

  has(id: string): boolean {
    return this.ids.has(id);
  }

  /** Trades may be added in any order. Those with equal times count in the order in which they are added. */
  add({ time, price, size, id, volumeOnly, warmUp = false }: Trade): void {
    if (!volumeOnly) {
      if (time < this.firstMs) [this.firstMs, this.open] = [time, price];
      if (time >= this.lastMs) [this.lastMs, this.close] = [time, price];
      this.high = Math.max(this.high, price);
      this.low = Math.min(this.low, price);
    }
    this.volume += size;
    this.isWarmUp = warmUp;
    if (id !== undefined) this.ids.add(id);
  }

  /**
   * Returns undefined if no trade set a price. The bar is marked `warmUp` if a clock with that mark closes it, or if
   * both its last trade and the event that closes it have the mark.
   */
  toBar({ type, symbol, basket, warmUp: isClosedByWarmUp }: PriceEvent): Bar | undefined {
    if (this.firstMs === Infinity) return undefined;
    const { startMs: time, open, high, low, close, volume } = this;
    const warmUp = (this.isWarmUp || (type === "clock" && isClosedByWarmUp === true)) && isClosedByWarmUp;
    return { type: "bar", symbol, basket, time, open, high, low, close, volume, warmUp };
  }

  persist(archive: Archive): void {
    for (const name of ["startMs", "open", "high", "low", "close", "volume", "firstMs", "lastMs"] as const)
      this[name] = archive.number(this[name]);
    this.isWarmUp = archive.boolean(this.isWarmUp);
    // Joining ids with line breaks is safe, because no id is empty or holds a control character.
    const ids = archive.string([...this.ids].join("\n"));
    if (archive.loading && ids !== "") for (const id of ids.split("\n")) this.ids.add(id);
  }
}
