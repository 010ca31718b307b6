import type { RowRecord } from "../../../core/contract/input-record.js";
import type { TableReading } from "../../../core/contract/configured-pipeline.js";
import { CellError } from "../../../io/tables/cell-error.js";
import { openTexts } from "../../../io/tables/files/table-text.js";
import { NO_VALUE } from "../../../io/tables/numbers.js";
import type { Row } from "../../../io/tables/row.js";
import { widthFault } from "../../../io/tables/open-table.js";
import { assertUnderstood } from "../../../io/tables/time-order.js";
import type { TimeColumn } from "../../../io/tables/times/time-reader.js";
import { openPriceTables, type PriceTable } from "../../price-tables/open-price-table.js";
import type { DailySettings } from "../settings.js";
import { dateReader } from "./date-reader.js";
import type { FastPath } from "./fast-path/fast-path.js";
import { lineLayoutOf } from "./fast-path/line-layout.js";

type DayRecords = (fastPath?: FastPath) => AsyncIterable<RowRecord[]>;

/** Reads the tables one after another, each in the order of its rows. */
export async function* readDailyTables(
  files: readonly string[],
  settings: DailySettings,
  { onOpen, explain }: TableReading,
  fastPath?: FastPath,
): AsyncGenerator<RowRecord[]> {
  const tables: DayRecords[] = [];
  for (const text of await openTexts(files, settings)) {
    onOpen?.(text.file, text.findings);
    for (const prices of await openPriceTables(text, "days", settings)) tables.push(await daysOf(prices, settings));
    explain?.(text.file, text.findings);
  }
  for (const records of tables) yield* records(fastPath);
}

async function daysOf(prices: PriceTable, settings: DailySettings): Promise<DayRecords> {
  const { table, time, price: close, amount: volume, symbolOf, readPrice, readAmount, volumeOf } = prices;
  const { open, adj_close: adjClose, low, high } = table.columns;
  if (!low || !high) table.findings.add("no low and high (name them with --columns low=HEADING,high=HEADING)");
  // A trading day may differ from the day of a timestamp beside it.
  const date: TimeColumn = table.columns.date && table.columns.date.index !== time.index ? table.columns.date : time;
  const readDate = await dateReader(table, date, settings);

  function recordOf(row: Row): RowRecord | undefined {
    // In a table with several tickers side by side, each ticker has days without a price.
    if (table.symbols.length > 1 && NO_VALUE.test(row.cell(close.index))) return undefined;
    let event: unknown;
    const fault =
      widthFault(row, table) ??
      CellError.faultOf(() => {
        event = {
          type: "day",
          ticker: symbolOf(row),
          date: readDate(row),
          open: open && readPrice(row, open),
          close: readPrice(row, close),
          adjClose: adjClose && readPrice(row, adjClose),
          low: low && readPrice(row, low),
          high: high && readPrice(row, high),
          volume: volumeOf(row),
        };
      });
    return { kind: "row", source: { file: table.file, line: row.line }, raw: row.raw, event, fault };
  }

  await assertUnderstood(table, table.rows(recordOf));
  const isPlain = readPrice.isPlain && readAmount.isPlain && !date.textIn && table.symbols.length <= 1;
  const layout = lineLayoutOf(table, {
    ticker: prices.symbols.plainColumn,
    date,
    open,
    close,
    adjClose,
    low,
    high,
    volume,
  });
  return (fastPath) =>
    fastPath && isPlain && layout && table.rowSource
      ? fastPath.read(table, table.rowSource(recordOf), layout)
      : table.rows(recordOf);
}
