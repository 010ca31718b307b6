import type { RowRecord } from "../../../core/contract/input-record.js";
import type { TableReading, TimeWriter } from "../../../core/contract/configured-pipeline.js";
import { zoneFinder } from "../../../core/contract/settings.js";
import { openText, openTexts } from "../../../io/tables/files/table-text.js";
import { largerBatches } from "../../../io/tables/larger-batches.js";
import { NO_VALUE } from "../../../io/tables/numbers.js";
import type { Row } from "../../../io/tables/row.js";
import { count } from "../../../core/text/number-format.js";
import { mergeByTime, timeOrdered } from "../../../io/tables/time-order.js";
import type { TimedRecords } from "../../../io/tables/timed-record.js";
import { RowTimes } from "../../../io/tables/times/row-times.js";
import { TimeReader } from "../../../io/tables/times/time-reader.js";
import type { MarketCommandSettings } from "../settings.js";
import { openFundamentalsTable, openNewsTable } from "./context-tables.js";
import { assignSymbols } from "./assign-symbols.js";
import { cancelledTradeTest } from "./cancelled-trades.js";
import { checkFilesAgree, checkOverlaps, type MarketTable } from "./overlaps.js";
import { finishTrades, tradeReader } from "./trade-rows.js";
import type { BarColumns } from "../../price-tables/checks/believable-prices.js";
import { openPriceTables, type PriceTable } from "../../price-tables/open-price-table.js";

/** Each batch has a cost of its own in every host, and a chunk of a file gives only about 300 rows. */
const MIN_BATCH_ROWS = 1000;

/** Reads the bars and trades of several tables, with any news and fundamentals, in time order. */
export async function* readMarketTables(
  files: readonly string[],
  settings: MarketCommandSettings,
  { writeTime, onOpen, explain }: TableReading,
  trustsFirstRows = false,
): AsyncGenerator<RowRecord[]> {
  const streams: TimedRecords[] = [];
  // Context tables go first, so that what was published at a bar's start is known to that bar.
  for (const [file, open] of [
    [settings.fundamentals, openFundamentalsTable],
    [settings.news, openNewsTable],
  ] as const) {
    if (file === undefined) continue;
    const text = await openText(file, settings);
    streams.push(await timeOrdered(await open(text, settings, writeTime)));
    explain?.(text.file, text.findings);
  }
  const hasContext = streams.length > 0 || settings.basket !== undefined;
  const tables: MarketTable[] = [];
  for (const text of await openTexts(files, settings)) {
    onOpen?.(text.file, text.findings);
    for (const prices of await openPriceTables(text, "bars or trades", settings)) {
      const table = await timedTableOf(prices, settings, writeTime);
      streams.push(await timeOrdered({ ...table, checkBeforeSorting: () => checkOverlaps([table]) }, trustsFirstRows));
      tables.push(table);
    }
    explain?.(text.file, text.findings);
  }
  await checkFilesAgree(tables);
  const hasTrades = tables.some(({ prices }) => prices.table.kind === "trades");
  const merged = hasTrades ? finishTrades(mergeByTime(streams), settings, writeTime) : mergeByTime(streams);
  const explainLeftOut = (symbols: string[]): void =>
    explain?.(settings.basket!, [
      `left out the news and fundamentals of ${count(symbols.length, "symbol")} with no prices, such as ${symbols[0]!}`,
    ]);
  yield* hasContext ? assignSymbols(merged, settings.basket, explainLeftOut) : largerBatches(merged, MIN_BATCH_ROWS);
}

async function timedTableOf(
  prices: PriceTable,
  settings: MarketCommandSettings,
  writeTime: TimeWriter,
): Promise<MarketTable> {
  const { table, time, symbolOf, readPrice, volumeOf } = prices;
  const zoneOf = zoneFinder(settings);
  const defaultZone = zoneOf(prices.defaultSymbol);
  const times = await TimeReader.of(table, [time], defaultZone, settings);
  const hasSymbols = prices.symbols.read !== undefined;
  const rowTimes = new RowTimes(table, time, times, {
    keyOf: symbolOf,
    zoneOf: hasSymbols ? (row) => zoneOf(symbolOf(row)) : () => defaultZone,
    allowsTies: table.kind === "trades",
  });
  const { timeMsOf } = rowTimes;
  if (table.kind === "trades")
    return {
      ...{ table, prices, timeMsOf, rowTimes, hasOrderedTies: true },
      isSkipped: cancelledTradeTest(table),
      eventOf: tradeReader(prices, writeTime),
    };

  const { open, high, low, close } = table.columns as BarColumns;
  const hasNoPrices = (row: Row): boolean =>
    [open, high, low, close].every(({ index }) => NO_VALUE.test(row.cell(index)));
  return {
    ...{ table, prices, timeMsOf, rowTimes },
    isSkipped: table.symbols.length > 1 ? hasNoPrices : undefined,
    eventOf: (row, timeMs) => ({
      type: "bar",
      symbol: symbolOf(row),
      time: writeTime(timeMs),
      open: readPrice(row, open),
      high: readPrice(row, high),
      low: readPrice(row, low),
      close: readPrice(row, close),
      volume: volumeOf(row),
    }),
  };
}
