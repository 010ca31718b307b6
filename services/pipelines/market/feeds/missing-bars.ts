import type { FeedContext } from "../../../core/contract/live-feed.js";
import { formatIsoTime } from "../../../core/time/iso.js";
import type { BarOrTrade, Provider } from "./provider.js";

/** Warns if the first item of a history comes long after the time that was asked for. */
export function warnOfLateStart(
  { title, maxQuietMs }: Provider,
  { symbol, time }: BarOrTrade,
  fromMs: number,
  lengthMs: number,
  { monitor }: FeedContext,
): void {
  if (time - fromMs <= maxQuietMs + lengthMs) return;
  monitor.warn(
    `${title} has nothing of ${symbol} from ${formatIsoTime(fromMs)} until ${formatIsoTime(time)}. It was not traded then, or its history is not kept that long.`,
  );
}

/** Warns if a history ends long before the time that was asked for. */
export function warnOfEarlyEnd(
  { title, maxQuietMs }: Provider,
  last: { symbol: string; endMs: number },
  toMs: number,
  lengthMs: number,
  { monitor }: FeedContext,
): void {
  if (toMs - last.endMs <= maxQuietMs + lengthMs) return;
  monitor.warn(
    `${title} has had no bar of ${last.symbol} since ${formatIsoTime(last.endMs)}. It may be delisted or halted.`,
  );
}
