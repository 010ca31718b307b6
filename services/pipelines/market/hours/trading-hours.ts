import { TimeZone } from "../../../core/time/time-zone.js";
import { DAY_MS, MINUTE_MS } from "../../../core/time/units.js";

const WEEKDAYS = ["sun", "mon", "tue", "wed", "thu", "fri", "sat"];
const DAYS = `(?:${WEEKDAYS.join("|")})(?:-(?:${WEEKDAYS.join("|")}))?`;
const CLOCK = String.raw`(?:(?:[01]?\d|2[0-3]):[0-5]\d|24:00)`;
const HOURS = new RegExp(String.raw`^(${DAYS}(?:,${DAYS})*)((?: ${CLOCK}-${CLOCK})+)(?: (\S+))?$`, "i");
const CLOSED_DAY = new RegExp(String.raw`^(\d{4}-\d\d-\d\d)(?: (${CLOCK}))?$`);

export const ALWAYS_OPEN = "always";

/** The weekly sessions of a market, as in "Mon-Fri 09:00-11:30 12:30-15:30 Asia/Tokyo". */
export class TradingHours {
  /** Returns undefined for text that is not such hours. */
  static parse(text: string): TradingHours | undefined {
    const [, days, sessions, zone] = HOURS.exec(text.trim().replace(/\s+/g, " ").replaceAll(", ", ",")) ?? [];
    if (!days || !sessions || (zone !== undefined && !TimeZone.isKnown(zone))) return undefined;
    const spans = sessions
      .trim()
      .split(" ")
      .map((session) => session.split("-").map(clockMs) as [number, number]);
    return new TradingHours(
      new Set(days.toLowerCase().split(",").flatMap(weekdaysIn)),
      spans.map(([opensMs, closesMs]) => [opensMs, closesMs > opensMs ? closesMs : closesMs + DAY_MS]),
      zone === undefined ? undefined : new TimeZone(zone),
    );
  }

  private constructor(
    private readonly weekdays: ReadonlySet<number>,
    private readonly sessions: readonly (readonly [opensMs: number, closesMs: number])[],
    readonly zone: TimeZone | undefined,
  ) {}

  /** A session that runs past midnight belongs to the day on which it opens. */
  isOpenAt(wallMs: number): boolean {
    const todayMs = Math.floor(wallMs / DAY_MS) * DAY_MS;
    return [todayMs, todayMs - DAY_MS].some(
      (dayMs) =>
        this.weekdays.has(new Date(dayMs).getUTCDay()) &&
        this.sessions.some(([opensMs, closesMs]) => wallMs >= dayMs + opensMs && wallMs < dayMs + closesMs),
    );
  }
}

/** Reads "2026-12-25", or "2026-12-24 13:00" for an early close, as the local time from which that day is closed. */
export function closedFromWallMs(text: string): number {
  const [, day, closes = "00:00"] = CLOSED_DAY.exec(text) ?? [];
  const dayMs = Date.parse(day ?? "");
  const isRealDay = !Number.isNaN(dayMs) && new Date(dayMs).toISOString().startsWith(day!);
  return isRealDay && closes !== "24:00" ? dayMs + clockMs(closes) : NaN;
}

function clockMs(clock: string): number {
  const [hours, minutes] = clock.split(":").map(Number) as [number, number];
  return (60 * hours + minutes) * MINUTE_MS;
}

function weekdaysIn(range: string): number[] {
  const [first, last = first] = range.split("-").map((name) => WEEKDAYS.indexOf(name)) as [number, number?];
  return Array.from({ length: ((last - first + 7) % 7) + 1 }, (_, index) => (first + index) % 7);
}
