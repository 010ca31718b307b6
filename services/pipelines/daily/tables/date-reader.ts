import { mostly } from "../../../io/tables/majority.js";
import { detached, type Row } from "../../../io/tables/row.js";
import type { Table } from "../../../io/tables/table.js";
import { parseEpoch } from "../../../io/tables/times/time-parts.js";
import { TimeReader, type TimeColumn } from "../../../io/tables/times/time-reader.js";
import { formatIsoDay } from "../../../core/time/iso.js";
import { TimeZone } from "../../../core/time/time-zone.js";
import type { DailySettings } from "../settings.js";

const MAX_REMEMBERED_DATES = 50_000;

/** Makes a reader of each row's day as YYYY-MM-DD. The day is taken as written, whatever time and offset follow it. */
export async function dateReader(
  table: Table,
  column: TimeColumn,
  settings: DailySettings,
): Promise<(row: Row) => string> {
  const zone = new TimeZone(settings.timezone);
  const times = await TimeReader.ofDays(table, column, settings);
  const { textIn } = column;
  const epochs = textIn ? [] : table.sample.map((cells) => parseEpoch(cells[column.index] ?? ""));
  table.findings.timeZone = "none, since each day is taken as written";
  if (mostly(epochs, Boolean)) {
    table.findings.add(`${epochs.find(Boolean)!.name}, on their day in ${zone.name} (see --timezone)`);
    table.findings.timeZone = `${zone.name}, for the day of each epoch time`;
    table.findings.pinningOptions.set("--timezone", zone.name);
  }

  // Dates are cached, because each comes once for every ticker and takes microseconds to parse.
  const known = new Map<string, string>();
  return (row) => {
    const cell = textIn ? textIn((index) => row.cell(index)) : row.cell(column.index);
    // A year such as 2567 is of Thailand's calendar.
    if (cell.length === 10 && cell[1] !== "5" && cell[4] === "-" && cell[7] === "-") return cell;
    let date = known.get(cell);
    if (date === undefined) {
      const timeMs = textIn ? undefined : parseEpoch(cell)?.timeMs;
      date = formatIsoDay(timeMs === undefined ? times.readDay(row, column) : zone.wallClockMs(timeMs));
      if (known.size === MAX_REMEMBERED_DATES) known.clear();
      known.set(detached(cell), date);
    }
    return date;
  };
}
