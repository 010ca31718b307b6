import { SignalboxError } from "../../../core/errors.js";
import { withUnixLineEnds } from "../../../io/tables/files/csv.js";
import { openText } from "../../../io/tables/files/table-text.js";
import { parseDate, type DateOrder } from "../../../io/tables/times/dates.js";
import { splitTime } from "../../../io/tables/times/time-parts.js";
import { formatIsoDay } from "../../../core/time/iso.js";

/**
 * Reads a file with one day a line, in any column. Lines with no digit, such as a header, and # comments are skipped.
 */
export async function readHolidays(file: string, dateOrder?: DateOrder, encoding?: string): Promise<string[]> {
  let text = "";
  for await (const chunk of withUnixLineEnds((await openText(file, { encoding })).bytes())) text += chunk;
  const lines = [...text.split("\n").entries()].filter(([, line]) => !line.trim().startsWith("#") && /\d/.test(line));
  // A first line whose only number is a year is a title.
  if (/^\D*\d{4}\D*$/.test(lines[0]?.[1] ?? "")) lines.shift();
  if (lines.length === 0) throw new SignalboxError("unreadable-table", `${file} has no day such as 2026-12-25.`);

  const readings = (dateOrder ? [dateOrder] : (["dmy", "mdy"] as const)).map((order) =>
    lines.map(([, line]) => dayIn(line, order)),
  );
  const [days, other = days] = readings.filter((each) => !each.includes(undefined));
  const badAt = days
    ? days.findIndex((day, at) => day !== other![at])
    : Math.max(...readings.map((each) => each.indexOf(undefined)));
  if (badAt < 0) return [...new Set(days as string[])].sort();
  const cure = days
    ? "could have its day or its month first. Pass --date-order dmy or mdy"
    : "must have one day, such as 2026-12-25";
  throw new SignalboxError("unreadable-table", `${file} line ${lines[badAt]![0] + 1} ${cure}.`);
}

/**
 * Returns undefined if the line has no day, or several. A day is looked for in the whole line, then in its cells, and
 * then in its words.
 */
function dayIn(line: string, order: DateOrder): string | undefined {
  const [days = []] = [/\n/, /[\t;|"]/, /[\t;|",]/, /[\s;|",]/]
    .map((separator) =>
      line
        .split(separator)
        .map((part) => parseDate(splitTime(part.trim()).date, order))
        .filter((startMs) => !Number.isNaN(startMs)),
    )
    .filter((found) => found.length > 0);
  return days.length === 1 ? formatIsoDay(days[0]!) : undefined;
}
