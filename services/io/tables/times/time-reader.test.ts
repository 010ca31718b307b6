import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { scratchFile } from "../../../testing/command.js";
import { forAll, mangled } from "../../../testing/mangling.js";
import { formatIsoTime } from "../../../core/time/iso.js";
import { TimeZone } from "../../../core/time/time-zone.js";
import { CellError } from "../cell-error.js";
import { openText } from "../files/table-text.js";
import { openTable } from "../open-table.js";
import { parseDate } from "./dates.js";
import { parseEpoch, splitTime } from "./time-parts.js";
import { TIME_LAYOUT, timeColumnOf } from "./time-column.js";
import { TimeReader } from "./time-reader.js";

/** Each row's time, or why it has none. A bar divides cells. */
async function read(rows, { header = "time", zone = "UTC", ...spelling } = {}) {
  const text = await openText(scratchFile("t.csv", [`${header}|x`, ...rows.map((row) => `${row}|1`)].join("\n")));
  const table = await openTable(text, { times: TIME_LAYOUT });
  const [column, timeZone] = [timeColumnOf(table), new TimeZone(zone)];
  const reader = await TimeReader.of(table, [column], timeZone, spelling);
  const times = [];
  const timeIn = (row) => CellError.faultOf(() => times.push(formatIsoTime(reader.read(row, column, timeZone))));
  for await (const faults of table.rows(timeIn)) times.push(...faults.map(({ message }) => message));
  return times;
}

test.each(
  `2024-03-14 21:05 · 2024/3/14 21:05:00 · 2024.03.14 21:05 · 2024-03-14T21:05:00.000000000 · 2024年3月14日 21:05 · 20240314 21:05:00
  20240314 210500 · 20240314T210500Z · 20240314210500 · 202403142105 · 20240314 210500000 · 20240314-21:05:00 · 2024-03-14 2105
  14/03/2024 21:05 · 3/14/2024 9:05 PM · 3/14/24 9:05:00 p.m. · 14.03.2024 21.05 · 14-03-2024 21:05 · 14/03/2024 21h05 · 21:05 14/03/2024
  14-Mar-2024 21:05 · 14MAR24 21:05 · March 14th, 2024 at 9:05pm · 14. März 2024 21:05 · 14 de marzo de 2024 21:05 · 2024-Mar-14 21:05
  Thu, 14 Mar 2024 22:05:00 +0100 · Thu Mar 14 21:05:00 UTC 2024 · Thu Mar 14 2024 17:05:00 GMT-0400 (Eastern Daylight Time)
  14.03.2024 23:05:00.000 GMT+0200 · 20240314 17:05:00 US/Eastern · 2024-03-14 17:05 EDT · 2024-03-14 17:05 ET · 2024-03-15 02:35 +5:30
  20240314 210500 0000000 · 20240314  210500 · 20240314210500000000 · 20240314 21:05:00:000 · 2024-03-14 21:05:00 000
  2024年3月14日 下午9:05 · 2024年3月14日星期四 21时05分 · 2024. 3. 14. 오후 9:05:00 · 2024년 3월 14일 (목) 21시 5분 · 令和6年3月14日 21:05
  民國113年3月14日 21:05 · 113/03/14 21:05 · 14/03/2567 21:05 · 14 มี.ค. 67 21:05 · 14 марта 2024 г. 21:05 · 14.3.2024 klo 21.05
  1710450300 · 1710450300.0 · 1710450300000 · 1710450300000000 · 1710450300000000999 · 1.710450300e+09 · 45365.878472222`.split(
    /\s*[·\n]\s*/,
  ),
)("%s is five past nine on 14 March", async (cell) => {
  expect(await read([cell])).toEqual(["2024-03-14T21:05:00Z"]);
});

test.each([
  ["Date|Time", "2024-03-14|21:05"],
  ["Date|Time", "2024-03-14 00:00:00|9:05:00 PM"],
  ["Datum|Uhrzeit", "14.03.2024|21.05"],
  ["Date|Time", "20240314|2105"],
  ["Date|Timestamp", "14-Mar-24|210500"],
  ["Date|Time", "2024-03-14|2024-03-14 21:05"],
  ["unix|date", "1710450300|2024-03-14"],
])("so is %s as %s", async (header, row) => {
  expect(await read([row], { header })).toEqual(["2024-03-14T21:05:00Z"]);
});

test("midnight may be a bare date, 12 AM or 24:00, and a heading may say UTC", async () => {
  expect(
    await read(["2024-03-15", "2024-03-15 12:00 AM", "2024-03-14 24:00"], { header: "Time (UTC)", zone: "Asia/Tokyo" }),
  ).toEqual(Array(3).fill("2024-03-15T00:00:00Z"));
});

test.each([
  ["2024-02-30 09:00", /is not a time/],
  ["2024-03-14 25:00", /is not a time/],
  ["2024-03-14 13:00 PM", /is not a time/],
  ["2024-03-14 09:00 XYZ", /is not a time/],
  ["2024-03-14 09:00 IST", /several zones. Pass --timezone/],
  ["1403/02/25", /is not a time/],
  ["1.71045E+12", /rounded by a spreadsheet/],
])("%s is refused", async (cell, message) => {
  expect(await read([cell])).toEqual([expect.stringMatching(message)]);
});

describe("the order of day and month", () => {
  test("is settled by a row far below the first", async () => {
    const rows = [...Array(5000).fill("03/04/2021 09:00"), "03/13/2021 09:00"];
    expect((await read(rows))[0]).toBe("2021-03-04T09:00:00Z");
  });

  test.each([
    ["by rows that run through midnight", ["03/04/2021 23:30", "04/04/2021 00:00"], {}],
    ["by points", ["03.04.2021 23:30"], {}],
    ["by the layout", ["03/04/2021 23:30"], { usualOrder: "dmy" }],
    ["by --date-order", ["21/04/03 23:30"], { dateOrder: "ymd" }],
  ])("is settled %s", async (_, rows, spelling) => {
    expect((await read(rows, spelling))[0]).toBe("2021-04-03T23:30:00Z");
  });

  test.each([
    [["04/04/2021", "03/04/2021"], /line 3: "03\/04\/2021" could be 3 April or 4 March.*--date-order dmy or mdy/],
    [["03/04/2021 15:59", "04/04/2021 09:15"], /--date-order/],
    [["13/04/2021", "04/14/2021"], /line 2: .*day first, but .* line 3 has its month first/],
    [["21-03-04", "21-03-05"], /begin or end with its year/],
  ])("of %j is asked for", async (rows, message) => {
    await expect(read(rows)).rejects.toThrow(message);
  });
});

test("any time is read back from the ways that Intl writes it", () => {
  const styles = "en-US en-GB de fr es nl it pt ru pl tr sv da nb fi id vi ja zh zh-TW ko th"
    .split(" ")
    .flatMap((locale) =>
      (locale === "th" ? ["medium"] : ["short", "medium"]).map((dateStyle) => [
        locale,
        new Intl.DateTimeFormat(locale, { dateStyle, timeStyle: "medium", timeZone: "UTC" }),
      ]),
    );
  return forAll(fc.tuple(fc.noBias(fc.nat(3e9)), fc.constantFrom(...styles)), 1000, ([seconds, [locale, format]]) => {
    const { date, clockMs } = splitTime(format.format(seconds * 1000));
    expect(
      parseDate(date, { "en-US": "mdy", ko: "ymd" }[locale] ?? "dmy") + clockMs,
      format.format(seconds * 1000),
    ).toBe(seconds * 1000);
  });
});

test("a mangled time is a time or is none", () =>
  forAll(
    fc.oneof(...["Thu, 14 Mar 2024 9:05:00.5 PM +0100", "20240314T210500Z", "1710450300.25"].map(mangled)),
    3000,
    (bytes) => {
      const { date, clockMs = 0 } = splitTime(bytes.toString());
      const timeMs = parseEpoch(bytes.toString())?.timeMs ?? parseDate(date, "dmy") + clockMs;
      expect(Number.isNaN(timeMs) || Number.isSafeInteger(timeMs)).toBe(true);
    },
  ));
