import type { FeedContext, FeedHistory, TimeSpan } from "../../../core/contract/live-feed.js";
import { UsageError } from "../../../core/errors.js";
import { formatIsoTime } from "../../../core/time/iso.js";
import { DAY_MS, SECOND_MS } from "../../../core/time/units.js";
import { SETTLING_MS } from "./candles.js";
import { warnOfEarlyEnd, warnOfLateStart } from "./missing-bars.js";
import type { BarOrTrade, Provider, ProviderClient } from "./provider.js";

/** This is 30 days of minute bars. */
const DEFAULT_BARS = 43_200;
const MAX_DEFAULT_SPAN_MS = 5 * 365 * DAY_MS;
/** This reaches past a long weekend. */
const DEFAULT_TRADES_SPAN_MS = 4 * DAY_MS;

/** Offers for download the history that a provider's live feed warms up on. */
export class ProviderHistory implements FeedHistory {
  readonly description: string;
  readonly columns: FeedHistory["columns"];
  readonly defaultSpanMs: number;
  private client: ProviderClient | undefined;

  constructor(
    private readonly provider: Provider,
    readonly series: readonly string[],
    private readonly lengthMs: number,
    private readonly startOfBar: (symbol: string, timeMs: number) => number,
  ) {
    if (provider.itemType === "bar") {
      this.description = `${lengthMs / SECOND_MS}-second bars from ${provider.title}`;
      this.columns = ["time", "symbol", "open", "high", "low", "close", "volume"];
      this.defaultSpanMs = Math.min(DEFAULT_BARS * lengthMs, MAX_DEFAULT_SPAN_MS);
    } else {
      this.description = `trades from ${provider.title}`;
      this.columns = ["time", "symbol", "price", "size", "volumeOnly"];
      this.defaultSpanMs = DEFAULT_TRADES_SPAN_MS;
    }
  }

  async *read(symbol: string, { fromMs, toMs }: TimeSpan, context: FeedContext): AsyncGenerator<object[]> {
    const { itemType, delayMs = 0, refusals } = this.provider;
    if (refusals?.history) throw new UsageError(refusals.history);
    const client = (this.client ??= this.provider.open(context));
    let endMs = toMs;
    let last: BarOrTrade | undefined;
    for await (const page of client.history([symbol], { fromMs, toMs }, context.signal)) {
      // A file's last trades are read as a whole bar, so those of a bar that is not over must wait.
      if (itemType === "trade")
        endMs = Math.min(endMs, this.startOfBar(symbol, Math.min(toMs, client.clock.nowMs - delayMs - SETTLING_MS)));
      const items = page.filter(({ time }) => time >= fromMs && time < endMs);
      if (!last && items[0]) warnOfLateStart(this.provider, items[0], fromMs, this.lengthMs, context);
      last = items.at(-1) ?? last;
      yield items.map((item) => ({ ...item, time: formatIsoTime(item.time) }));
    }
    if (!last) return;
    const reached = { symbol, endMs: last.time + this.lengthMs };
    warnOfEarlyEnd(this.provider, reached, Math.min(toMs, client.clock.nowMs), this.lengthMs, context);
  }
}
