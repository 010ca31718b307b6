import type { RowRecord } from "../../../core/contract/input-record.js";
import type { TimeWriter } from "../../../core/contract/configured-pipeline.js";
import { zoneFinder } from "../../../core/contract/settings.js";
import type { Row } from "../../../io/tables/row.js";
import type { Column } from "../../../io/tables/table.js";
import type { TimedTable } from "../../../io/tables/time-order.js";
import type { TimedRecord } from "../../../io/tables/timed-record.js";
import { HOUR_MS, SECOND_MS } from "../../../core/time/units.js";
import { barStartMs } from "../bars/open-bar.js";
import type { MarketCommandSettings } from "../settings.js";
import { oldestFirst } from "../../price-tables/guessing/sampled-rows.js";
import { NO_VOLUME } from "../../price-tables/guessing/volume-column.js";
import type { PriceTable } from "../../price-tables/open-price-table.js";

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
export function tradeReader(prices: PriceTable, writeTime: TimeWriter): TimedTable["eventOf"] {
  const { table, price, amount, symbolOf, readPrice, readAmount } = prices;
  const isVolume = amount?.name === "volume";
  const isCumulative = amount?.name === "cumulative-volume" || (isVolume && onlyGrows(prices, amount));
  if (isCumulative) {
    table.findings.add(`cumulative volumes, so differences (if not, pass --columns size=${amount.heading})`);
    table.findings.describeColumn(amount.index, { role: "cumulative-volume" });
  } else if (isVolume) {
    table.findings.add(`volumes as sizes (if they are totals, pass --columns cumulative-volume=${amount.heading})`);
    table.findings.describeColumn(amount.index, { role: "size" });
  }
  const amounts = amount ? table.sample.map((cells) => readAmount.parse(cells[amount.index])) : [];
  const hasNoSizes = amounts.every((size) => size === NO_VOLUME);
  // Some exchanges give a sale a negative size.
  const isSigned = !hasNoSizes && amounts.filter((size) => size < 0).length >= Math.max(2, amounts.length / 10);
  if (isSigned) table.findings.add("sizes without their signs");
  function sizeOf(row: Row): number | undefined {
    const size = amount && readAmount(row, amount);
    return hasNoSizes && size === NO_VOLUME ? undefined : size && isSigned ? Math.abs(size) : size;
  }
  const volumeOnly = table.columns["volume-only"];
  return (row, timeMs) => ({
    type: "trade",
    symbol: symbolOf(row),
    time: writeTime(timeMs),
    price: readPrice(row, price),
    [isCumulative ? "cumulativeVolume" : "size"]: sizeOf(row),
    ...(volumeOnly && /^(1|true|yes)$/i.test(row.cell(volumeOnly.index)) && { volumeOnly: true }),
  });
}

/**
 * Whether each symbol's values move one way, but for a reset now and then. With very few rows, the values must also
 * never repeat, and take small steps.
 */
function onlyGrows({ table: { sample }, time, symbols, readAmount }: PriceTable, { index }: Column): boolean {
  const latest = new Map<string | undefined, number>();
  let [rises, falls, oddSteps] = [0, 0, 0];
  for (const cells of oldestFirst(sample, sample, time.index)) {
    const key = symbols.read?.((at) => cells[at] ?? "");
    const [before = NaN, value] = [latest.get(key), readAmount.parse(cells[index])];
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
