import type { RowRecord } from "../../../core/contract/input-record.js";
import type { TableReading } from "../../../core/contract/configured-pipeline.js";
import { CellError } from "../../../io/tables/cell-error.js";
import { openTexts, type TableText } from "../../../io/tables/files/table-text.js";
import type { Layout } from "../../../io/tables/headers/headings.js";
import { isNumber, NO_VALUE, numberReader } from "../../../io/tables/numbers.js";
import { CLOSE, HIGH, LAST, LOW, OPEN, SYMBOL, VOLUME } from "../../../io/tables/prices/headings.js";
import { checkOneSymbol, guessVolumeColumn } from "../../../io/tables/prices/unnamed-columns.js";
import type { Row } from "../../../io/tables/row.js";
import type { Table } from "../../../io/tables/table.js";
import { openTable, widthFault } from "../../../io/tables/open-table.js";
import { assertUnderstood } from "../../../io/tables/time-order.js";
import { TIME_LAYOUT } from "../../../io/tables/times/time-column.js";
import type { DailySettings } from "../settings.js";
import { dateReader } from "./date-reader.js";
import { fastRowReader, type FastPath } from "./fast-path.js";

const USUAL_COLUMNS = ["ticker", "open", "close", "adj_close", "low", "high", "volume", "date"];

const LAYOUTS = {
  days: {
    required: {
      date: [...TIME_LAYOUT.optional.date, "timestamp", ...TIME_LAYOUT.required.timestamp],
      close: [...CLOSE, ...LAST],
    },
    optional: {
      ticker: ["symbol", ...SYMBOL],
      open: OPEN,
      adj_close: ["adjusted close", "close adj", "adjusted"],
      low: LOW,
      high: HIGH,
      volume: VOLUME,
    },
  },
} satisfies Record<string, Layout>;

interface DayTable {
  readonly table: Table;
  readonly records: (fastPath?: FastPath) => AsyncIterable<RowRecord[]>;
}

/** Reads the tables one after another, each in the order of its rows. */
export async function* readDailyTables(
  files: readonly string[],
  settings: DailySettings,
  { onOpen, explain }: TableReading,
  fastPath?: FastPath,
): AsyncGenerator<RowRecord[]> {
  const tables: DayTable[] = [];
  for (const text of await openTexts(files, settings)) {
    onOpen?.(text.file, text.findings);
    const first = await openDays(text, settings);
    tables.push(first);
    for (const wantedSymbol of first.table.symbols.slice(1)) tables.push(await openDays(text, settings, wantedSymbol));
    explain?.(text.file, text.findings);
  }
  for (const { records } of tables) yield* records(fastPath);
}

async function openDays(text: TableText, settings: DailySettings, wantedSymbol?: string): Promise<DayTable> {
  const table = await openTable(text, LAYOUTS, {
    columns: settings.columns,
    guess,
    example: USUAL_COLUMNS.join(),
    wantedSymbol,
  });
  const { ticker, date, open, close, adj_close: adjClose, low, high } = table.columns;
  const volume = table.columns.volume ?? guessVolumeColumn(table, close, "volume");
  const defaultTicker = table.symbol ?? settings.symbol ?? table.name;
  if (!ticker) checkOneSymbol(table, close, defaultTicker, settings.symbol !== undefined);
  if (!low || !high) table.findings.add("no low and high (name them with --columns low=HEADING,high=HEADING)");
  const prices = [open, close, low, high].filter((column) => column !== undefined);
  const readNumber = numberReader(table, prices, { ...settings, amounts: volume ? [volume] : [] });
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
          ticker: ticker ? row.cell(ticker.index) : defaultTicker,
          date: readDate(row),
          open: open && readNumber(row, open),
          close: readNumber(row, close),
          adjClose: adjClose && readNumber(row, adjClose),
          low: low && readNumber(row, low),
          high: high && readNumber(row, high),
          volume: volume && readNumber(row, volume),
        };
      });
    return { kind: "row", source: { file: table.file, line: row.line }, raw: row.raw, event, fault };
  }

  await assertUnderstood(table, table.rows(recordOf));
  function records(fastPath?: FastPath): AsyncIterable<RowRecord[]> {
    if (!(fastPath && readNumber.isPlain && ticker && low && high && volume)) return table.rows(recordOf);
    const take = fastRowReader(fastPath, { ...table.columns, ticker, low, high, volume });
    return table.rows((row) => (row.width === table.width && take(row) ? undefined : recordOf(row)));
  }

  return { table, records };
}

/** Assumes the usual column order for a table with no header, if its prices are consistent with that order. */
function guess(rows: readonly (readonly string[])[]): string[] | undefined {
  const fitting = rows.filter((cells) => {
    const [open, close, , low, high] = cells.slice(1).map(Number) as [number, number, number, number, number];
    const isPossible = low <= Math.min(open, close) && high >= Math.max(open, close);
    return cells.length === USUAL_COLUMNS.length && !isNumber(cells[0]!) && isPossible;
  });
  return fitting.length > 0.9 * rows.length ? USUAL_COLUMNS : undefined;
}
