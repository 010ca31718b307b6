import { filter, map } from "rxjs";
import type { FeatureTable } from "../../../core/contract/configured-pipeline.js";
import type { Pipeline } from "../../../core/contract/pipeline.js";
import { SignalboxError } from "../../../core/errors.js";
import { formatIsoTime } from "../../../core/time/iso.js";
import type { MarketEvent } from "../events.js";
import { INDICATOR_COLUMNS } from "../indicators/indicator-set.js";
import { admitBars } from "../operators/admit-bars.js";
import { buildBars } from "../operators/build-bars.js";
import { storeContext } from "../operators/store-context.js";
import { rememberBars } from "../operators/remember-bars.js";
import { withIndicators, type BarWithIndicators } from "../operators/with-indicators.js";
import { marketPipeline } from "../pipeline.js";
import type { MarketCommandSettings } from "../settings.js";
import type { MarketState } from "../state.js";

const HEADER = ["timestamp", "open", "high", "low", "close", "volume", ...INDICATOR_COLUMNS].join();

interface IndicatorRow {
  readonly symbol: string;
  readonly csv: string;
}

/** One symbol's bars with their indicators, as CSV. */
export function indicatorTable(settings: MarketCommandSettings): FeatureTable<IndicatorRow> {
  const header = [HEADER];
  let symbol: string | undefined;
  return {
    pipeline: indicatorCsvPipeline(settings),
    toText(rows) {
      symbol ??= rows[0]?.symbol;
      const other = rows.find((row) => row.symbol !== symbol);
      if (!other) return [...header.splice(0), ...rows.map((row) => row.csv), ""].join("\n");
      const finding = `The input holds both ${symbol!} and ${other.symbol}, and the table has no column for the symbol.`;
      throw new SignalboxError("several-symbols", `${finding} Choose one with --symbol.`);
    },
  };
}

/** The market pipeline up to its indicators, so that the CSV holds exactly what the stream would see. */
function indicatorCsvPipeline({
  symbol: onlySymbol,
  barSeconds,
  timezone,
  timezones,
}: MarketCommandSettings): Pipeline<MarketEvent, MarketState, IndicatorRow> {
  return {
    ...marketPipeline({ timezone, timezones }),
    subjectOf: (row) => row.symbol,
    view: undefined,
    policy: undefined,
    process: (inputs) =>
      inputs.pipe(
        filter(({ event }) => onlySymbol === undefined || event.symbol.normalize() === onlySymbol.normalize()),
        storeContext({ name: "none", sentimentOf: () => 0 }),
        buildBars({ barSeconds }),
        admitBars({ name: "none" }),
        rememberBars(),
        withIndicators(),
        map(toRow),
      ),
    signalKinds: undefined,
    scorecard: undefined,
  };
}

function toRow({ bar, indicators }: BarWithIndicators): IndicatorRow {
  const numbers = [bar.open, bar.high, bar.low, bar.close, bar.volume, ...indicators];
  return { symbol: bar.symbol, csv: `${formatIsoTime(bar.time)},${numbers.join().replaceAll("NaN", "")}` };
}
