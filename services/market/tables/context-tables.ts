import { SignalboxError } from "../../errors.js";
import type { TimeWriter } from "../../stream/pipeline-definition.js";
import { zoneFinder } from "../../stream/settings.js";
import type { TableText } from "../../tables/files/table-text.js";
import { Headings, type Layout } from "../../tables/headings.js";
import { holdsNumbers, numberReader } from "../../tables/numbers.js";
import type { Row } from "../../tables/row.js";
import { cellsOf, openTable, type Column, type TableOf } from "../../tables/table.js";
import type { TimedTable } from "../../tables/time-order.js";
import { holdsWholeDays, TIME_LAYOUT, timeColumnOf, withTimeTaken } from "../../tables/times/time-column.js";
import { TimeReader } from "../../tables/times/time-reader.js";
import { DAY_MS } from "../../time/units.js";
import { MAX_FIGURES } from "../context/figures.js";
import { HEADLINE_NAMES, labelIn } from "../news/labelled-headlines.js";
import type { MarketCommandSettings } from "../settings.js";

/** The most exact first. */
const PUBLISHED = [
  ...["published at", "published", "published date", "published time", "time published", "publish date", "pub date"],
  ...["publication time", "publication date", "accepted date", "filing date", "filling date", "filed"],
  ...["release time", "release date", "released", "reported date", "announced", "announcement date", "created at"],
];
const PERIOD = /period|fiscal|quarter|^(calendar.?)?year$|^f[yq]$|observation|as.?of|^cik$/i;

const TIMED = {
  required: { timestamp: [...TIME_LAYOUT.required.timestamp, ...PUBLISHED] },
  optional: { ...TIME_LAYOUT.optional, symbol: ["ticker", "stock", "stock symbol", "sym"] },
  preferred: { timestamp: PUBLISHED },
} satisfies Layout;

const NEWS = {
  ...TIMED,
  required: { ...TIMED.required, headline: HEADLINE_NAMES },
  optional: { ...TIMED.optional, sentiment: ["sentiment score", "compound", "polarity"] },
} satisfies Layout;

/** Its events have no symbol where the table names none. */
export async function openNewsTable(
  text: TableText,
  settings: MarketCommandSettings,
  writeTime: TimeWriter,
): Promise<TimedTable> {
  const table = await openTable(text, { news: NEWS }, { columns: settings.newsColumns, option: "--news-columns" });
  const { symbol, headline, sentiment } = table.columns;
  const readNumber = numberReader(table, sentiment ? [sentiment] : [], settings);
  function sentimentIn(row: Row, column: Column): number | undefined {
    const label = labelIn(row.cell(column.index));
    return label < 0 ? readNumber(row, column) : label - 1;
  }
  return {
    ...(await timed(table, settings.newsTimezone ? { ...settings, timezone: settings.newsTimezone, timezones: {} } : settings)),
    eventOf: (row, timeMs) => ({
      type: "news",
      symbol: symbol && row.cell(symbol.index),
      time: writeTime(timeMs),
      headline: row.cell(headline.index) || undefined,
      sentiment: sentiment && sentimentIn(row, sentiment),
    }),
  };
}

/** Every column of numbers is a value under its own name, unless the rows give names and values. */
export async function openFundamentalsTable(
  text: TableText,
  settings: MarketCommandSettings,
  writeTime: TimeWriter,
): Promise<TimedTable> {
  const option = "--fundamentals-columns";
  const opened = await openTable(text, { fundamentals: TIMED }, { columns: settings.fundamentalsColumns, option });
  const refusal = (finding: string): SignalboxError =>
    new SignalboxError("unreadable-table", `${text.file} ${finding}`);
  const { timestamp, symbol } = opened.columns;
  if (
    settings.fundamentalsColumns.length === 0 &&
    new Headings([timestamp.heading]).find(PUBLISHED).length === 0 &&
    endsPeriods(cellsOf(opened, timestamp))
  )
    throw refusal(
      `has only the first or last days of months under "${timestamp.heading}", which look like the periods that the numbers describe. ` +
        `Add a column called published, or pass ${option} "published=${timestamp.heading}" if that is when they came out.`,
    );

  const { table, timeMsOf } = await timed(opened, settings);
  const others = table.otherColumns.filter(({ heading }) => !PERIOD.test(heading));
  const numbers = others.filter(({ index }) => holdsNumbers(table.sample, index, true));
  const names =
    numbers.length === 1
      ? others.find(({ heading }) => /^(name|metric|item|series|indicator|field)$/i.test(heading))
      : undefined;
  const isLong = names !== undefined && /^(value|amount)$/i.test(numbers[0]!.heading);
  if (numbers.length === 0 || numbers.length > MAX_FIGURES)
    throw refusal(
      `has ${numbers.length} columns of numbers, and needs 1 to ${MAX_FIGURES}. Name its columns in order with ${option}, and leave some out.`,
    );
  table.findings.add(
    isLong ? `values by ${names.heading}` : `values ${numbers.map(({ heading }) => heading).join(", ")}`,
  );

  // A letter is a magnitude here, as in 1.2B, and only a percent or multiple sign is a unit.
  const readers = numbers.map((column) =>
    numberReader(table, numbers, { ...settings, hasUnits: cellsOf(table, column).some((cell) => /[%x]$/.test(cell)) }),
  );
  return {
    table,
    timeMsOf,
    eventOf: (row, timeMs) => ({
      type: "fundamentals",
      symbol: symbol && row.cell(symbol.index),
      time: writeTime(timeMs),
      values: Object.fromEntries(
        numbers.map((column, at) => [
          isLong ? row.cell(names.index) : column.heading,
          readers[at]!(row, column) ?? null,
        ]),
      ),
    }),
  };
}

/** What is dated by its day alone may have come out at any hour, and so counts from the day's end. */
async function timed(
  opened: TableOf<typeof TIMED>,
  settings: MarketCommandSettings,
): Promise<Pick<TimedTable, "table" | "timeMsOf">> {
  const { timestamp, symbol, time: clock } = opened.columns;
  // Beside a day of publication, any other date is that of the period.
  const isPublished =
    new Headings([timestamp.heading]).find(PUBLISHED).length > 0 || settings.fundamentalsColumns.length > 0;
  const time = timeColumnOf(isPublished ? { ...opened, columns: { timestamp, time: clock } } : opened);
  const [table, zoneOf] = [withTimeTaken(opened, time), zoneFinder(settings)];
  const times = await TimeReader.of(table, [time], zoneOf(), settings);
  const waitMs = holdsWholeDays(table, time) ? DAY_MS : 0;
  if (waitMs > 0) table.findings.add("whole days, which count from their end");
  return {
    table,
    timeMsOf: (row, previousMs) =>
      waitMs + times.read(row, time, symbol ? zoneOf(row.cell(symbol.index)) : zoneOf(), { afterMs: previousMs }),
  };
}

function endsPeriods(cells: readonly string[]): boolean {
  const isEdge = (cell: string): boolean =>
    /^\d{4}\D\d\d\D(01|2[89]|3[01])$|^(0?1|2[89]|3[01])\D\d\d?\D\d{4}$|^\d\d?\/(0?1|2[89]|3[01])\/\d{4}$/.test(cell);
  return new Set(cells).size >= 3 && cells.every(isEdge);
}
