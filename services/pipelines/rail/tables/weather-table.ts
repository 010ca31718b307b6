import { SignalboxError } from "../../../core/errors.js";
import type { TimeWriter } from "../../../core/contract/configured-pipeline.js";
import type { TableText } from "../../../io/tables/files/table-text.js";
import { numberReader } from "../../../io/tables/number-reader.js";
import { holdsNumbers } from "../../../io/tables/numbers.js";
import type { Row } from "../../../io/tables/row.js";
import type { Column } from "../../../io/tables/table.js";
import { openTable } from "../../../io/tables/open-table.js";
import type { TimedTable } from "../../../io/tables/time-order.js";
import {
  holdsWholeDays,
  partsOfTime,
  TIME_LAYOUT,
  timeColumnOf,
  withoutTimeColumns,
} from "../../../io/tables/times/time-column.js";
import { TimeReader } from "../../../io/tables/times/time-reader.js";
import type { TimeZone } from "../../../core/time/time-zone.js";
import type { RailCommandSettings } from "../settings.js";

/** The values that weather services write for a missing reading. */
const NO_READING = [-999, -999.9, -9999];

/**
 * Reads a table of timed readings as one network's weather events. Each numeric column is a reading named by its
 * heading.
 */
export async function openWeatherTable(
  text: TableText,
  network: string,
  zone: TimeZone,
  settings: RailCommandSettings,
  writeTime: TimeWriter,
): Promise<TimedTable> {
  const opened = await openTable(
    text,
    { weather: TIME_LAYOUT },
    { columns: settings.weatherColumns, option: "--weather-columns" },
  );
  const refusal = (finding: string): SignalboxError =>
    new SignalboxError("unreadable-table", `${text.file} ${finding}`);
  const time = timeColumnOf(opened);
  // Some stations end a row at its last reading.
  const shortestWidth = 1 + Math.max(...partsOfTime(time).map(({ index }) => index));
  const table = { ...withoutTimeColumns(opened, time), shortestWidth };
  // Readings are sorted by name, so that the order of the columns changes nothing.
  const readings = table.otherColumns
    .filter(({ index }) => holdsNumbers(table.sample, index, true))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
  const names = readings.map(({ name }) => name);
  const repeated = names.find((name, index) => names.indexOf(name) < index);
  if (repeated) throw refusal(`names "${repeated}" twice. Rename one.`);
  if (table.sample.length > 0 && readings.length === 0)
    throw refusal("has no column of numbers beside its times, so it holds no readings.");
  if (holdsWholeDays(table, time))
    throw refusal(
      "has whole days, whose readings would count from before they were known. Give each the time at which it was measured.",
    );

  for (const { index } of readings) table.findings.describeColumn(index, { role: "reading", isGeneric: true });
  const others = table.otherColumns.filter((column) => !readings.includes(column)).map(({ name }) => name);
  table.findings.add(
    `${readings.length} readings${others.length > 0 ? `, and text in ${others.join(", ")}, which is left out` : ""}`,
  );
  const times = await TimeReader.of(table, [time], zone, settings);
  const readNumber = numberReader(table, readings, { ...settings, hasUnits: true, mayBeThousands: true });
  const readingIn = (row: Row, column: Column): number | null => {
    const value = column.index < row.width ? readNumber(row, column) : undefined;
    return value === undefined || NO_READING.includes(value) ? null : value;
  };
  return {
    table,
    timeMsOf: (row, previousMs) => times.read(row, time, zone, { afterMs: previousMs }),
    eventOf: (row, timeMs) => ({
      type: "weather",
      network,
      time: writeTime(timeMs),
      values: Object.fromEntries(readings.map((column) => [column.name, readingIn(row, column)])),
    }),
  };
}
