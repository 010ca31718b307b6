import { Observable, type OperatorFunction } from "rxjs";
import type { Fault, Input } from "../../../core/contract/pipeline.js";
import { formatIsoTime } from "../../../core/time/iso.js";
import { SECOND_MS } from "../../../core/time/units.js";
import type { Bar, PriceEvent, Trade } from "../events.js";
import { barStartMs, MAX_TRADE_IDS, OpenBar } from "../bars/open-bar.js";
import type { MarketSettings } from "../settings.js";
import type { MarketState, SymbolState } from "../state.js";
import { impossiblePrices, noRoom } from "./admit-bars.js";

export const TRADE_REJECTION_CODES = ["too-many-trades"];

/** Gathers trades into bars. Any event of a later bar's time closes the open one, and a ready-made bar takes its place. */
export function buildBars({
  barSeconds,
}: Pick<MarketSettings, "barSeconds">): OperatorFunction<Input<PriceEvent, MarketState>, Input<Bar, MarketState>> {
  const lengthMs = barSeconds * SECOND_MS;

  /** Returns the bar that the event closes, if it closes one. */
  function closeBefore(event: PriceEvent, state: SymbolState): Bar | undefined {
    const { openBar } = state;
    if (!openBar || (event.type === "bar" && impossiblePrices(event))) return undefined;
    const isOver = barStartMs(event.time, lengthMs, state.zone) > openBar.startMs;
    if (isOver || (event.type === "bar" && event.time >= openBar.startMs)) state.openBar = undefined;
    return isOver ? openBar.toBar(event) : undefined;
  }

  function add(trade: Trade, state: SymbolState): Fault | undefined {
    const startMs = barStartMs(trade.time, lengthMs, state.zone);
    const fault = tradeFault(trade, startMs, state);
    if (!fault) (state.openBar ??= new OpenBar(startMs)).add(trade);
    return fault;
  }

  return (inputs) =>
    new Observable((bars) =>
      inputs.subscribe({
        next(input) {
          const { event, state: basket } = input;
          const known = basket.find(event.symbol);
          const closed = known && closeBefore(event, known);
          if (closed) bars.next({ ...input, event: closed });
          if (event.type === "bar") bars.next(input as Input<Bar, MarketState>);
          const fault = event.type === "trade" && (noRoom(event, basket) ?? add(event, basket.of(event.symbol)));
          if (fault) input.reject(fault);
        },
        error: (error: unknown) => bars.error(error),
        complete: () => bars.complete(),
      }),
    );
}

function tradeFault({ symbol, time, id }: Trade, startMs: number, { openBar, recent }: SymbolState): Fault | undefined {
  const fault = (code: string, finding: string): Fault => ({
    code,
    message: `The ${symbol} trade of ${formatIsoTime(time)} ${finding}`,
  });
  if (startMs <= recent.latestTimeMs || startMs < (openBar?.startMs ?? -Infinity))
    return fault("late", "came after its bar had closed. Send a symbol's trades in time order.");
  if (id === undefined || !openBar) return undefined;
  if (openBar.has(id)) return fault("duplicate", "was already accepted.");
  return openBar.idCount < MAX_TRADE_IDS
    ? undefined
    : fault(
        "too-many-trades",
        `is for a bar that has ${MAX_TRADE_IDS} already. Use shorter bars, or trades without ids.`,
      );
}
