import { SignalboxError } from "../../../core/errors.js";
import type { TimeWriter } from "../../../core/contract/configured-pipeline.js";
import { zoneFinder } from "../../../core/contract/settings.js";
import type { TableText } from "../../../io/tables/files/table-text.js";
import { Headings, plainName, type Layout } from "../../../io/tables/headers/headings.js";
import { numberReader } from "../../../io/tables/number-reader.js";
import { holdsNumbers } from "../../../io/tables/numbers.js";
import type { Row } from "../../../io/tables/row.js";
import type { Column, TableOf } from "../../../io/tables/table.js";
import { cellsOf, openTable } from "../../../io/tables/open-table.js";
import type { TimedTable } from "../../../io/tables/time-order.js";
import { holdsWholeDays, TIME_LAYOUT, timeColumnOf, withoutTimeColumns } from "../../../io/tables/times/time-column.js";
import { parseDate } from "../../../io/tables/times/dates.js";
import { splitTime } from "../../../io/tables/times/time-parts.js";
import { TimeReader } from "../../../io/tables/times/time-reader.js";
import { DAY_MS } from "../../../core/time/units.js";
import { withoutTextMark } from "../../price-tables/text-mark.js";
import { MAX_FUNDAMENTALS } from "../context/fundamentals.js";
import { HEADLINE_NAMES, labelIn } from "../news/labelled-headlines.js";
import type { MarketCommandSettings } from "../settings.js";

/** Headings for the time of publication, the most exact first. */
const PUBLISHED = [
  ...["published at", "published", "published date", "published time", "time published", "publish date", "pub date"],
  ...["publication time", "publication date", "accepted date", "filing date", "filling date", "filed"],
  ...["release time", "release date", "released", "reported date", "announced", "announcement date", "created at"],
];
/** Matches the headings of columns that label a row, such as its fiscal period, and hold no values. */
const LABEL = /^((fiscal|calendar|report)?(period|quarter|year|date)(end|ending)?|f[yqp]|cik|asof)$/;
const IDENTIFIER = /[a-z]I[dD]$|(^|[ _])[iI][dD]$/;
const NAMES_OF_VALUES = ["name", "metric", "item", "series", "indicator", "field", "tag", "concept", "event"];
const SHORTEST_MONTH_MS = 27 * DAY_MS;

const TIMED = {
  required: { timestamp: [...TIME_LAYOUT.required.timestamp, ...PUBLISHED] },
  optional: { ...TIME_LAYOUT.optional, symbol: ["ticker", "symbols", "tickers", "stock", "stock symbol", "sym"] },
  preferred: { timestamp: PUBLISHED },
} satisfies Layout;

const NEWS = {
  ...TIMED,
  required: { ...TIMED.required, headline: HEADLINE_NAMES },
  optional: { ...TIMED.optional, sentiment: ["sentiment score", "overall sentiment score", "compound", "polarity"] },
} satisfies Layout;

/** Opens a table of headlines. Its events have no symbol where the table names none. */
export async function openNewsTable(
  text: TableText,
  settings: MarketCommandSettings,
  writeTime: TimeWriter,
): Promise<TimedTable> {
  const table = await openTable(text, { news: NEWS }, { columns: settings.newsColumns, option: "--news-columns" });
  const { symbol, headline, sentiment } = table.columns;
  if (sentiment && cellsOf(table, sentiment).includes("2"))
    throw new SignalboxError(
      "unreadable-table",
      `${text.file} has 2 under "${sentiment.heading}". A sentiment is from -1 to 1, or a word.`,
    );
  const readNumber = numberReader(table, sentiment ? [sentiment] : [], settings);
  function sentimentIn(row: Row, column: Column): number | undefined {
    const label = labelIn(row.cell(column.index));
    return label < 0 ? readNumber(row, column) : label - 1;
  }
  const zoned = settings.newsTimezone ? { ...settings, timezone: settings.newsTimezone, timezones: {} } : settings;
  return {
    ...(await timed(table, zoned, saysPublished(table.columns.timestamp))),
    eventOf: (row, timeMs) => ({
      type: "news",
      symbol: (symbol && withoutTextMark(row.cell(symbol.index))) || undefined,
      time: writeTime(timeMs),
      headline: row.cell(headline.index) || undefined,
      sentiment: sentiment && sentimentIn(row, sentiment),
    }),
  };
}

/**
 * Opens a table of fundamentals. Each numeric column is a value named by its heading, unless the table has a column of
 * names and a column of values.
 */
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
  const isPublished = saysPublished(timestamp) || settings.fundamentalsColumns.length > 0;
  if (!isPublished && endsPeriods(cellsOf(opened, timestamp)))
    throw refusal(
      `has only days at the turn of a month under "${timestamp.heading}", which look like the periods that the numbers describe. ` +
        `Add a column called published, or pass ${option} "published=${timestamp.heading}" if that is when they came out.`,
    );

  const { table, timeMsOf } = await timed(opened, settings, isPublished);
  const others = table.otherColumns.filter(
    ({ heading }) => !LABEL.test(plainName(heading)) && !IDENTIFIER.test(heading),
  );
  const numeric = others.filter(({ index }) => holdsNumbers(table.sample, index, true));
  const names = others.find(
    (column) => NAMES_OF_VALUES.includes(plainName(column.heading)) && !numeric.includes(column),
  );
  const value = numeric.find(({ heading }) => /^(value|val|amount|actual)$/i.test(heading));
  const isLong = names !== undefined && value !== undefined;
  const numbers = isLong ? [value] : numeric;
  if (numbers.length === 0 || numbers.length > MAX_FUNDAMENTALS)
    throw refusal(
      `has ${numbers.length} columns of numbers, and needs 1 to ${MAX_FUNDAMENTALS}. Name its columns in order with ${option}, and leave some out.`,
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
      symbol: (symbol && withoutTextMark(row.cell(symbol.index))) || undefined,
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

function saysPublished({ heading }: Column): boolean {
  return new Headings([heading]).find(PUBLISHED).length > 0;
}

/**
 * Makes the reader of a table's times. A row dated only by its day may have come out at any hour, so it counts from the
 * day's end.
 */
async function timed(
  opened: TableOf<typeof TIMED>,
  settings: MarketCommandSettings,
  isPublished: boolean,
): Promise<Pick<TimedTable, "table" | "timeMsOf">> {
  const { timestamp, symbol, time: clock } = opened.columns;
  // If the table has a day of publication, any other date column is the period described, and is not used.
  const time = timeColumnOf(isPublished ? { ...opened, columns: { timestamp, time: clock } } : opened);
  const [table, zoneOf] = [withoutTimeColumns(opened, time), zoneFinder(settings)];
  const times = await TimeReader.of(table, [time], zoneOf(), settings);
  if (holdsWholeDays(table, time)) table.findings.add("whole days, which count from their end");
  if (!symbol) table.findings.add("no symbols, so each row is for all");
  return {
    table,
    timeMsOf(row, previousMs) {
      const timeMs = times.read(row, time, symbol ? zoneOf(withoutTextMark(row.cell(symbol.index))) : zoneOf(), {
        afterMs: previousMs,
      });
      return timeMs + (holdsWholeDays({ sample: [row.cells] }, time) ? DAY_MS : 0);
    },
  };
}

/**
 * Whether dates look like the ends of reporting periods: days with no time, a month or more apart, near the turn of a
 * month. A week's slack is allowed, since some firms end their quarters on a weekday.
 */
function endsPeriods(cells: readonly string[]): boolean {
  const spelled = [...new Set(cells)].map(splitTime);
  if (spelled.length === 0 || spelled.some(({ clockMs }) => clockMs)) return false;
  return (["dmy", "mdy"] as const).some((order) => {
    const days = spelled.map(({ date }) => parseDate(date, order)).sort((a, b) => a - b);
    const isAtTurn = (dayMs: number): boolean => new Date(dayMs + DAY_MS).getUTCDate() === 1;
    const isNearTurn = (dayMs: number): boolean => new Date(dayMs + 7 * DAY_MS).getUTCDate() <= 10;
    const areApart = days.every((dayMs, at) => at === 0 || dayMs - days[at - 1]! >= SHORTEST_MONTH_MS);
    return areApart && days.every(days.length < 3 ? isAtTurn : isNearTurn);
  });
}
