import type { RowRecord } from "../../../core/contract/input-record.js";
import type { TableReading, TimeWriter } from "../../../core/contract/configured-pipeline.js";
import { zoneFinder } from "../../../core/contract/settings.js";
import { openText, openTexts, type TableText } from "../../../io/tables/files/table-text.js";
import { NO_VALUE, numberReader } from "../../../io/tables/numbers.js";
import type { Row } from "../../../io/tables/row.js";
import type { TableOf } from "../../../io/tables/table.js";
import { openTable } from "../../../io/tables/open-table.js";
import { count } from "../../../core/text/number-format.js";
import { mergeByTime, timeOrdered, type TimedTable } from "../../../io/tables/time-order.js";
import type { TimedRecords } from "../../../io/tables/timed-record.js";
import { timeColumnOf, withoutTimeColumns } from "../../../io/tables/times/time-column.js";
import { TimeReader } from "../../../io/tables/times/time-reader.js";
import type { MarketCommandSettings } from "../settings.js";
import { openFundamentalsTable, openNewsTable } from "./context-tables.js";
import { guessBarColumns } from "./guess-columns.js";
import { MARKET_LAYOUTS } from "./layouts.js";
import { assignSymbols } from "./assign-symbols.js";
import { finishTrades, tradeReader } from "./trade-rows.js";
import { checkOneSymbol, guessVolumeColumn } from "../../../io/tables/prices/unnamed-columns.js";

type BarTable = TableOf<typeof MARKET_LAYOUTS.bars>;
type SymbolReader = (row: Row) => string;

const EXAMPLE = "timestamp,open,high,low,close,volume for bars, or timestamp,price,size for trades";
// India's exchange lists a company's bonds, warrants and block deals under its own symbol.
const SIDE_SERIES = /^([NYZ].|[A-Z]\d|BL)$/;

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
  let hasTrades = false;
  for (const text of await openTexts(files, settings)) {
    onOpen?.(text.file, text.findings);
    const tables = [await openMarketTable(text, settings, writeTime)];
    const [{ table: first, hasOrderedTies }] = tables as [TimedTable];
    for (const wantedSymbol of first.symbols.slice(1))
      tables.push(await openMarketTable(text, settings, writeTime, wantedSymbol));
    for (const table of tables) streams.push(await timeOrdered(table, trustsFirstRows));
    hasTrades ||= hasOrderedTies === true;
    explain?.(text.file, text.findings);
  }
  const merged = hasTrades ? finishTrades(mergeByTime(streams), settings, writeTime) : mergeByTime(streams);
  const explainLeftOut = (symbols: string[]): void =>
    explain?.(settings.basket!, [
      `left out the news and fundamentals of ${count(symbols.length, "symbol")} with no prices, such as ${symbols[0]!}`,
    ]);
  yield* hasContext ? assignSymbols(merged, settings.basket, explainLeftOut) : merged;
}

async function openMarketTable(
  text: TableText,
  settings: MarketCommandSettings,
  writeTime: TimeWriter,
  wantedSymbol?: string,
): Promise<TimedTable> {
  const opened = await openTable(text, MARKET_LAYOUTS, {
    columns: settings.columns,
    guess: guessBarColumns,
    example: EXAMPLE,
    wantedSymbol,
  });
  const time = timeColumnOf(opened);
  const table = withoutTimeColumns(opened, time);
  const zoneOf = zoneFinder(settings);
  const defaultSymbol = table.symbol ?? settings.symbol ?? table.name;
  const symbolIn = symbolReader(table.columns, settings);
  const symbolOf = symbolIn ?? ((): string => defaultSymbol);
  const price = table.kind === "trades" ? table.columns.price : table.columns.close;
  if (!symbolIn) checkOneSymbol(table, price, defaultSymbol, settings.symbol !== undefined);
  const defaultZone = zoneOf(defaultSymbol);
  const times = await TimeReader.of(table, [time], defaultZone, settings);
  const timeMsOf = (row: Row): number => times.read(row, time, symbolIn ? zoneOf(symbolIn(row)) : defaultZone);
  if (table.kind === "trades")
    return { table, timeMsOf, hasOrderedTies: true, eventOf: tradeReader(table, symbolOf, settings, writeTime) };

  const { open, high, low, close, volume = guessVolumeColumn(table, close, "volume") } = table.columns;
  const readNumber = numberReader(table, [open, high, low, close], { ...settings, amounts: volume ? [volume] : [] });
  const hasNoPrices = (row: Row): boolean =>
    [open, high, low, close].every(({ index }) => NO_VALUE.test(row.cell(index)));
  return {
    table,
    timeMsOf,
    isSkipped: table.symbols.length > 1 ? hasNoPrices : undefined,
    eventOf: (row, timeMs) => ({
      type: "bar",
      symbol: symbolOf(row),
      time: writeTime(timeMs),
      open: readNumber(row, open),
      high: readNumber(row, high),
      low: readNumber(row, low),
      close: readNumber(row, close),
      volume: volume && readNumber(row, volume),
    }),
  };
}

/** Returns undefined if no column gives the symbol. */
function symbolReader(
  columns: Partial<BarTable["columns"]>,
  settings: MarketCommandSettings,
): SymbolReader | undefined {
  const { series, symbol = settings.symbol === undefined ? columns["instrument-id"] : undefined } = columns;
  if (!symbol) return undefined;
  return (row) =>
    row.cell(symbol.index) + (series && SIDE_SERIES.test(row.cell(series.index)) ? `-${row.cell(series.index)}` : "");
}
