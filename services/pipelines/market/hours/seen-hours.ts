import type { TimeZone } from "../../../core/time/time-zone.js";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../../core/time/units.js";

const SHORTEST_PAUSE_MS = 30 * MINUTE_MS;
const SHORTEST_NIGHT_MS = 8 * HOUR_MS;
const REMEMBERED_DAYS = 14;
const [SUNDAY, SATURDAY] = [0, 6];

/**
 * A symbol's hours, as its bars have shown them to this process. Only metrics use them, so they are not stored. The
 * fields are private to the language, so that a restored state still equals the one that was saved.
 */
export class SeenHours {
  #firstMs = NaN;
  #latestMs = NaN;
  #stepMs = Infinity;
  /** The starts of the bars on either side of each long gap. */
  #pauses: (readonly [beforeMs: number, afterMs: number])[] = [];

  get hasSeenBars(): boolean {
    return !Number.isNaN(this.#latestMs);
  }

  get hasSeenWholeDayOpen(): boolean {
    return this.#latestMs - this.#firstMs >= DAY_MS && !this.#hasSeenNight;
  }

  get #hasSeenNight(): boolean {
    return this.#pauses.some(([beforeMs, afterMs]) => afterMs - beforeMs >= SHORTEST_NIGHT_MS);
  }

  add(timeMs: number): void {
    const gapMs = timeMs - this.#latestMs;
    if (Number.isNaN(gapMs)) this.#firstMs = timeMs;
    else if (gapMs < this.#stepMs) this.#stepMs = gapMs;
    else if (gapMs >= this.#stepMs + SHORTEST_PAUSE_MS) {
      this.#pauses = this.#pauses.filter(([, afterMs]) => timeMs - afterMs <= REMEMBERED_DAYS * DAY_MS);
      this.#pauses.push([this.#latestMs, timeMs]);
    }
    this.#latestMs = timeMs;
  }

  /**
   * The market counts as open if it was at this local time on any comparable day, so that one holiday or outage hides
   * no later one. With nothing to compare it counts as open, except on the weekend of a market that closes at night.
   */
  isOpenAt(wallMs: number, zone: TimeZone): boolean {
    const weekday = weekdayOf(wallMs);
    const seen = this.#seenAtSameTimeOfDay(wallMs, zone);
    const sameWeekday = seen.filter((each) => each.weekday === weekday);
    const comparable =
      sameWeekday.length > 1 || isWeekend(weekday) ? sameWeekday : seen.filter((each) => !isWeekend(each.weekday));
    if (comparable.length > 0) return comparable.some(({ wasOpen }) => wasOpen);
    if (!this.#hasSeenNight) return true;
    // Bars on a weekend day show that this market does not keep weekends.
    const hasWeekendBars = isWeekend(weekdayOf(zone.wallClockMs(this.#latestMs)));
    if (isWeekend(weekday) && !hasWeekendBars) return false;
    return seen.length === 0 || seen.some(({ wasOpen }) => wasOpen);
  }

  #seenAtSameTimeOfDay(wallMs: number, zone: TimeZone): { weekday: number; wasOpen: boolean }[] {
    const lastWallMs = wallMs - Math.ceil((wallMs - zone.wallClockMs(this.#latestMs)) / DAY_MS) * DAY_MS;
    if (Number.isNaN(lastWallMs)) return [];
    return Array.from({ length: REMEMBERED_DAYS }, (_, days) => lastWallMs - days * DAY_MS).flatMap((thenWallMs) => {
      const [thenMs] = zone.instantsAt(thenWallMs);
      if (thenMs === undefined || thenMs < this.#firstMs) return [];
      const wasOpen = !this.#pauses.some(
        ([beforeMs, afterMs]) => thenMs >= beforeMs + this.#stepMs && thenMs < afterMs,
      );
      return [{ weekday: weekdayOf(thenWallMs), wasOpen }];
    });
  }
}

function weekdayOf(wallMs: number): number {
  return new Date(wallMs).getUTCDay();
}

function isWeekend(weekday: number): boolean {
  return weekday === SATURDAY || weekday === SUNDAY;
}
