import type { Measurement } from "../../../core/contract/pipeline.js";
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from "../../../core/time/units.js";
import type { MarketSettings } from "../settings.js";
import type { SymbolState } from "../state.js";
import { ALWAYS_OPEN, closedFromWallMs, TradingHours } from "./trading-hours.js";

/** For each set of trading hours, whether its market is open and how overdue the next bar of any of its symbols is. */
export function silenceMeasurements(
  symbols: readonly SymbolState[],
  settings: MarketSettings,
  nowMs: number,
): Measurement[] {
  const ownHours = new Map(Object.entries(settings.symbolHours));
  const newestByHours = new Map<string, SymbolState>();
  // A symbol with no bar in a whole day of others' trading is delisted or closed, and its hours cannot be learned.
  const hasTradedAllDay = symbols.some(({ recent }) => recent.seenHours.hasSeenWholeDayOpen);
  for (const symbol of symbols) {
    const hours = ownHours.get(symbol.name) ?? ownHours.get(symbol.basket) ?? settings.hours ?? learnedHoursOf(symbol);
    if (hours === "learned" && hasTradedAllDay && !symbol.recent.seenHours.hasSeenBars) continue;
    if (symbol.recent.latestTimeMs > (newestByHours.get(hours)?.recent.latestTimeMs ?? -Infinity))
      newestByHours.set(hours, symbol);
  }
  return [...newestByHours].flatMap(([hours, symbol]) => {
    const isOpenAt = calendarOf(hours, symbol, settings.closedDays);
    const { latestTimeMs, shortestStepMs } = symbol.recent;
    const barMs = Number.isFinite(shortestStepMs) ? shortestStepMs : settings.barSeconds * SECOND_MS;
    // A bar comes when it ends, so the next is due one bar after the last one's end, or after the opening.
    const dueMs = Math.max(latestTimeMs + barMs, openedAtMs(isOpenAt, nowMs, barMs + HOUR_MS)) + barMs;
    return [
      { name: "open", help: "1 within the trading hours.", labels: { hours }, value: Number(isOpenAt(nowMs)) },
      {
        name: "bar_overdue_seconds",
        help: "How long the next bar has been overdue, and 0 while the market is closed.",
        labels: { hours },
        value: Math.max(0, nowMs - dueMs) / SECOND_MS,
      },
    ];
  });
}

/** Symbols that trade all day are kept apart, or an exchange's night would hide their silence. */
function learnedHoursOf({ recent }: SymbolState): string {
  return recent.seenHours.hasSeenWholeDayOpen ? "learned-all-day" : "learned";
}

function calendarOf(hours: string, symbol: SymbolState, closedDays: readonly string[]): (timeMs: number) => boolean {
  if (hours === ALWAYS_OPEN) return () => true;
  const given = TradingHours.parse(hours);
  const zone = given?.zone ?? symbol.zone;
  const closingsMs = closedDays.map(closedFromWallMs);
  return (timeMs) => {
    const wallMs = zone.wallClockMs(timeMs);
    const midnightMs = Math.floor(wallMs / DAY_MS) * DAY_MS;
    if (closingsMs.some((closingMs) => closingMs >= midnightMs && closingMs <= wallMs)) return false;
    return (given ?? symbol.recent.seenHours).isOpenAt(wallMs, zone);
  };
}

/** When the present session began. It is in the future while closed, and -Infinity if it was over `withinMs` ago. */
function openedAtMs(isOpenAt: (timeMs: number) => boolean, nowMs: number, withinMs: number): number {
  const stepMs = MINUTE_MS * Math.ceil(withinMs / (2 * HOUR_MS));
  for (let timeMs = Math.floor(nowMs / MINUTE_MS) * MINUTE_MS; timeMs > nowMs - withinMs; timeMs -= stepMs)
    if (!isOpenAt(timeMs)) return timeMs + stepMs;
  return -Infinity;
}
