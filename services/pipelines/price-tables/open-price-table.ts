import type { TableText } from "../../io/tables/files/table-text.js";
import { numberReader, withTellingRows, type NumberReader } from "../../io/tables/number-reader.js";
import { openTable } from "../../io/tables/open-table.js";
import type { Row } from "../../io/tables/row.js";
import { headingOf, type Column, type Table, type TableOf } from "../../io/tables/table.js";
import { clockFormatNamed } from "../../io/tables/times/clock-format.js";
import { partsOfTime, timeColumnOf, withoutTimeColumns } from "../../io/tables/times/time-column.js";
import type { TimeColumn } from "../../io/tables/times/time-reader.js";
import { checkPriceSteps, checkRange, checkVolumes } from "./checks/believable-prices.js";
import { checkOneBarLength } from "./checks/one-bar-length.js";
import { checkLaterLabels, checkOneInstrument } from "./checks/one-instrument.js";
import { warnOfScaledPrices } from "./checks/scaled-prices.js";
import { type PricedRow } from "./checks/priced-rows.js";
import { DAILY_HISTORY, guessBarColumns } from "./guessing/bar-columns.js";
import { withoutRunningRange, withoutTurnover, withUnknownRange } from "./guessing/revise-header.js";
import { guessTradeColumns } from "./guessing/trade-columns.js";
import { NO_VOLUME, volumeByHeading } from "./guessing/volume-column.js";
import { usualMarkOf } from "./headings.js";
import { BARS, DAYS, TRADES } from "./layouts.js";
import type { PriceTableSettings } from "./settings.js";
import { symbolsOf, type Symbols } from "./symbols.js";
import { holdsNumbers } from "../../io/tables/numbers.js";

const MAX_IGNORED_SHOWN = 8;
const KINDS = {
  "bars or trades": {
    layouts: { bars: BARS, trades: TRADES },
    example: "timestamp,open,high,low,close,volume for bars, or timestamp,price,size for trades",
  },
  days: { layouts: { days: DAYS }, example: DAILY_HISTORY.join() },
};

type PriceColumns = TableOf<typeof DAYS>["columns"] & TableOf<typeof TRADES>["columns"];
type OpenedTable = Table<Partial<PriceColumns> & Pick<PriceColumns, "timestamp">> & { readonly kind: string };

/** A table of bars, days or trades whose reading has been checked. */
export interface PriceTable {
  readonly table: OpenedTable;
  readonly time: TimeColumn;
  /** The close of a bar, or the price of a trade. */
  readonly price: Column;
  /** The volume of a bar, or the size or cumulative volume of a trade. */
  readonly amount: Column | undefined;
  readonly defaultSymbol: string;
  readonly symbols: Symbols;
  readonly symbolOf: (row: Row) => string;
  readonly readPrice: NumberReader;
  readonly readAmount: NumberReader;
  /** Returns undefined for a bar that has no volume. */
  readonly volumeOf: (row: Row) => number | undefined;
}

/** Opens a file of prices: one table, or one for each symbol where several stand side by side. */
export async function openPriceTables(
  text: TableText,
  wanted: keyof typeof KINDS,
  settings: PriceTableSettings,
): Promise<PriceTable[]> {
  const tables = [await checked(await open(text, wanted, settings), settings)];
  for (const symbol of tables[0]!.table.symbols.slice(1))
    tables.push(await checked(await open(text, wanted, settings, symbol), settings));
  return tables;
}

function open(
  text: TableText,
  wanted: keyof typeof KINDS,
  settings: PriceTableSettings,
  wantedSymbol?: string,
): Promise<OpenedTable> {
  const { columns, where } = settings;
  const { layouts, example } = KINDS[wanted];
  const takesTrades = "trades" in layouts;
  return openTable(text, layouts, {
    ...{ columns, where, example, wantedSymbol },
    guess: (rows, file) =>
      guessBarColumns(rows, file, !isNamed(settings, "volume")) ?? (takesTrades ? guessTradeColumns(rows) : undefined),
    reviseHeader(written, sample) {
      const cells = (isNamed(settings, "volume") ? undefined : withoutTurnover(written, sample)) ?? [...written];
      if (isNamed(settings, "price", "open", "high", "low")) return cells;
      const ticks = takesTrades ? withoutRunningRange(cells, sample) : undefined;
      if (ticks) text.findings.add("an open, high and low that are the day's so far, so left out");
      return ticks ?? withUnknownRange(cells, sample) ?? cells;
    },
  });
}

async function checked(opened: OpenedTable, settings: PriceTableSettings): Promise<PriceTable> {
  const areBars = opened.kind !== "trades";
  const clockFormat = clockFormatNamed(settings.clockFormat);
  const time = timeColumnOf({ ...opened, clockFormat }, { day: settings.day, isIntraday: !areBars });
  const timeless = withoutTimeColumns(opened, time);
  const { open, high, low, close, adj_close: adjClose, price = close! } = opened.columns;
  const amount = amountOf(timeless, price, settings);
  const defaultSymbol = opened.symbol ?? settings.symbol ?? opened.name;
  const symbols = await symbolsOf(timeless, time, defaultSymbol, settings.symbol !== undefined);
  const isIgnored = ({ index }: Column): boolean => ![amount, ...symbols.columns].some((each) => each?.index === index);
  const table = { ...timeless, otherColumns: timeless.otherColumns.filter(isIgnored) };

  const prices = [open, high, low, price, adjClose].filter((column) => column !== undefined);
  const amounts = amount ? [amount] : [];
  const spelled = await withTellingRows(table, [...prices, ...amounts]);
  const options = { decimal: settings.decimal, mayBeThousands: true, usualMark: usualMarkOf(prices.map(headingOf)) };
  const readPrice = numberReader(spelled, prices, { ...options, neighbours: [...amounts, ...table.otherColumns] });
  const readAmount = numberReader(spelled, amounts, {
    ...options,
    areCounts: true,
    neighbours: [price, ...table.otherColumns],
  });

  const { read = (): string => defaultSymbol, plainColumn } = symbols;
  const timeParts = partsOfTime(time);
  const pricedRowOf = (cells: readonly string[]): PricedRow => ({
    cells,
    symbol: read((index) => cells[index] ?? ""),
    timeText: timeParts.map(({ index }) => cells[index]).join(),
    price: readPrice.parse(cells[price.index]),
  });
  const rows = table.sample.map(pricedRowOf).filter((row) => row.price > 0);
  const hasSymbolColumn = symbols.read !== undefined;
  const symbolOf: PriceTable["symbolOf"] = plainColumn
    ? (row) => row.cell(plainColumn.index)
    : hasSymbolColumn
      ? (row) => read((index) => row.cell(index))
      : () => defaultSymbol;
  const isOneSymbol = settings.symbol !== undefined && !hasSymbolColumn;
  const instrument = { rows, hasSymbolColumn, isOneSymbol, areBars };
  checkOneInstrument(table, instrument);
  await checkLaterLabels(table, instrument, pricedRowOf, symbolOf);
  if (areBars) checkOneBarLength(table, rows);
  checkPriceSteps(table, time, price, rows, settings.symbol !== undefined);
  if (open && high && low) checkRange(table, time, { open, high, low, close: price }, readPrice);
  if (areBars && amount) checkVolumes(table, amount, readAmount);
  warnOfScaledPrices(table, time, rows);
  describeOmissions(table, amount, readAmount);

  return {
    ...{ table, time, price, amount, defaultSymbol, symbols, symbolOf, readPrice, readAmount },
    volumeOf(row) {
      const volume = amount && readAmount(row, amount);
      return volume === NO_VOLUME ? undefined : volume;
    },
  };
}

function amountOf(table: OpenedTable, price: Column, settings: PriceTableSettings): Column | undefined {
  const { volume, size, "cumulative-volume": total } = table.columns;
  const given = [total, size, volume].find((column) => column?.isGiven);
  if (given ?? isNamed(settings, "volume", "size")) return given;
  return total ?? size ?? volume ?? volumeByHeading(table, price, table.kind === "trades" ? "size" : "volume");
}

function isNamed({ columns }: PriceTableSettings, ...names: string[]): boolean {
  return columns.some((item) => item.includes("=") && names.includes(item.split("=")[0]!.trim()));
}

function describeOmissions(table: OpenedTable, amount: Column | undefined, readAmount: NumberReader): void {
  const { findings, sample, otherColumns } = table;
  if (amount && table.kind !== "trades" && sample.some((cells) => readAmount.parse(cells[amount.index]) === NO_VOLUME))
    findings.add(`a volume of ${NO_VOLUME} taken as none`);
  const role = table.kind === "trades" ? "size" : "volume";
  if (!amount && otherColumns.some(({ index }) => holdsNumbers(sample, index)))
    findings.add(`no ${role} (name one with --columns ${role}=HEADING)`);
  const ignored = otherColumns.filter(({ index }) => sample.some((cells) => cells[index])).map(headingOf);
  const rest = ignored.length > MAX_IGNORED_SHOWN ? ` and ${ignored.length - MAX_IGNORED_SHOWN} more` : "";
  if (ignored.length > 0) findings.add(`ignored: ${ignored.slice(0, MAX_IGNORED_SHOWN).join(", ")}${rest}`);
}
