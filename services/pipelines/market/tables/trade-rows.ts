import type { RowRecord } from "../../../core/contract/input-record.js";
import type { TimeWriter } from "../../../core/contract/configured-pipeline.js";
import { zoneFinder } from "../../../core/contract/settings.js";
import { numberReader, roughNumber } from "../../../io/tables/numbers.js";
import type { Row } from "../../../io/tables/row.js";
import type { Column, TableOf } from "../../../io/tables/table.js";
import type { TimedTable } from "../../../io/tables/time-order.js";
import type { TimedRecord } from "../../../io/tables/timed-record.js";
import { HOUR_MS, SECOND_MS } from "../../../core/time/units.js";
import { barStartMs } from "../bars/open-bar.js";
import type { MarketCommandSettings } from "../settings.js";
import { isNewestFirst } from "./guess-columns.js";
import type { MARKET_LAYOUTS } from "./layouts.js";
import { guessVolumeColumn } from "../../../io/tables/prices/unnamed-columns.js";

type TradeTable = TableOf<typeof MARKET_LAYOUTS.trades>;

/** After a silence this long, a cumulative volume is taken to have restarted, even if it is higher. */
const SESSION_BREAK_MS = 6 * HOUR_MS;
/** Trade sizes do not move one way this often in a row, so a column that does is cumulative. */
const CONVINCING_STEPS = 10;
/** In a short table, a column that rises this often and never falls is cumulative. */
const CONVINCING_RISES = 4;

interface TradeRow {
  readonly type: "trade";
  readonly symbol: string;
  readonly size?: number;
  readonly cumulativeVolume?: number;
}

/** Makes the reader of a table's trades. Its events must go through `finishTrades`, in time order. */
export function tradeReader(
  table: TradeTable,
  symbolOf: (row: Row) => string,
  settings: MarketCommandSettings,
  writeTime: TimeWriter,
): TimedTable["eventOf"] {
  const { price, size, volume, "cumulative-volume": total } = table.columns;
  const amount = total ?? size ?? volume ?? guessVolumeColumn(table, price, "size");
  const isCumulative =
    total !== undefined || (amount !== undefined && amount === volume && !size && onlyGrows(table, amount));
  if (isCumulative)
    table.findings.add(`cumulative volumes, so differences (if not, pass --columns size=${amount!.heading})`);
  else if (volume && amount === volume)
    table.findings.add(`volumes as sizes (if they are totals, pass --columns cumulative-volume=${volume.heading})`);
  const readNumber = numberReader(table, [price], { ...settings, amounts: amount ? [amount] : [] });
  return (row, timeMs) => ({
    type: "trade",
    symbol: symbolOf(row),
    time: writeTime(timeMs),
    price: readNumber(row, price),
    [isCumulative ? "cumulativeVolume" : "size"]: amount && readNumber(row, amount),
  });
}

/**
 * Whether each symbol's values move one way, but for a reset now and then. With very few rows, the values must also
 * never repeat, and take small steps.
 */
function onlyGrows({ sample, columns: { symbol, timestamp } }: TradeTable, { index }: Column): boolean {
  const latest = new Map<string | undefined, number>();
  let [rises, falls, oddSteps] = [0, 0, 0];
  for (const cells of isNewestFirst(sample, timestamp.index) ? sample.toReversed() : sample) {
    const key = symbol && cells[symbol.index];
    const [before = NaN, value] = [latest.get(key), roughNumber(cells[index] ?? "")];
    if (value > before) rises++;
    if (value < before) falls++;
    if (value === before || value >= 1.5 * before) oddSteps++;
    latest.set(key, value);
  }
  const [most, fewest] = [Math.max(rises, falls), Math.min(rises, falls)];
  if (most >= CONVINCING_STEPS) return most >= CONVINCING_STEPS * fewest;
  return falls === 0 && rises >= (oddSteps === 0 ? 2 : CONVINCING_RISES);
}

/**
 * Turns cumulative volumes into sizes, gives each trade an id that is the same on every reading, and closes each
 * symbol's last bar.
 */
export async function* finishTrades(
  batches: AsyncIterable<TimedRecord[]>,
  settings: MarketCommandSettings,
  writeTime: TimeWriter,
): AsyncGenerator<RowRecord[]> {
  const tapes = new Map<string, { last: TimedRecord; tieCount: number; total: number }>();
  function finished(record: TimedRecord): TimedRecord {
    if ((record.event as { type: string } | undefined)?.type !== "trade") return record;
    const { cumulativeVolume, ...trade } = record.event as TradeRow;
    const tape = tapes.get(trade.symbol) ?? { last: record, tieCount: 0, total: 0 };
    const pauseMs = record.timeMs - tape.last.timeMs;
    tapes.set(trade.symbol, Object.assign(tape, { last: record, tieCount: pauseMs === 0 ? tape.tieCount + 1 : 1 }));
    const event = { ...trade, id: `${record.timeMs}-${tape.tieCount}` };
    if (cumulativeVolume === undefined) return { ...record, event };
    // Only a large fall restarts the total. A small fall is a tick out of order.
    if (pauseMs >= SESSION_BREAK_MS || cumulativeVolume < tape.total / 2) tape.total = 0;
    const size = Number(Math.max(0, cumulativeVolume - tape.total).toFixed(8));
    tape.total = Math.max(tape.total, cumulativeVolume);
    return { ...record, event: { ...event, size } };
  }
  for await (const batch of batches) yield batch.map(finished);

  const [zoneOf, lengthMs] = [zoneFinder(settings), settings.barSeconds * SECOND_MS];
  yield Array.from(tapes, ([symbol, { last }]) => ({
    kind: "row",
    source: last.source,
    isAdded: true,
    event: { type: "clock", symbol, time: writeTime(barStartMs(last.timeMs, lengthMs, zoneOf(symbol)) + lengthMs) },
  }));
}
