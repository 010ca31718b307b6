import { describe, expect, test } from "vitest";
import { readWith } from "../../../testing/tables.js";
import { market } from "../definition.js";

/** A space and a slash divide lines. */
const read = (content, settings) => readWith(market, { "A.csv": content.replaceAll(" / ", "\n") }, settings);
const barsAt = (header, ...times) =>
  [`${header},open,high,low,close`, ...times.map((time) => `${time},5,7,4,6`)].join("\n");
const valuesOf = async (name, ...args) => (await read(...args)).events.flatMap((event) => event[name] ?? []);

test.each([
  ["Date,Exec Tm", "2023-06-21,14:45:00", "14:45:00"],
  ["Date,High Time,Bar", "2023-06-21,15:00,14:45", "14:45:00"],
  ["Date,Time", "20230621,144507250", "14:45:07.250"],
  ["Date,Time", "20230621,53160", "14:46:00"],
  ["Date,Time", "45098,0.614583333", "14:45:00"],
  ["Date,Time", "2023-06-21,45098.614583333", "14:45:00"],
  ["Date,Time", "2023-06-21,14:45 Uhr", "14:45:00"],
  ["Date,Time", "2023-06-21 00:00:00,1900-01-01 14:45:00", "14:45:00"],
  ["Date,Hour", "2023-06-21,14", "14:00:00"],
  ["Year,Month,Day,Hour,Minute", "2023,6,21,14,5", "14:05:00"],
  ["timestamp,Open time", "2023-06-21T23:59:59Z,2023-06-21T00:00:00Z", "00:00:00"],
  ["time", "2023-06-21D14:45:00", "14:45:00"],
  ["time", "2023062114", "14:00:00"],
  ["Date,Time (CT)", "2023-06-21,09:45", "14:45:00"],
  ["Time [GMT+5:30]", "2023-06-21 20:15", "14:45:00"],
  ["Time zone: Asia/Tokyo\ntime", "2023-06-21 23:45", "14:45:00"],
  ["Date (ET)", "2023-06-21", "00:00:00"],
  ["Date,Time", "230621,144500", "14:45:00", { dateOrder: "ymd" }],
  ["Date,Time", "2023-06-21,14", "14:00:00", { columns: "hour=Time" }],
  ["Time (EST)", "2023-06-21 10:45", "14:45:00", { timezone: "America/New_York" }],
  ["Time (IST)", "2023-06-21 20:15", "14:45:00", { timezone: "Asia/Kolkata" }],
  ["Time (ET)", "2023-06-21 10:45", "14:45:00", { timezone: "Europe/Paris" }],
])("under %s, %s is at %s", async (header, cell, clock, settings = {}) => {
  expect(await valuesOf("time", barsAt(header, cell), settings)).toEqual([`2023-06-21T${clock}Z`]);
});

test("a reply's zone is taken", async () => {
  const reply = { meta: { timezone: "Europe/Paris" }, rows: [{ t: "2023-06-21 16:45", o: 5, h: 7, l: 4, c: 6 }] };
  expect(await valuesOf("time", JSON.stringify(reply))).toEqual(["2023-06-21T14:45:00Z"]);
});

test.each([
  [barsAt("Date,Time", "2023-06-21,morning"), /"Time" holds "morning".*--columns time=/],
  [barsAt("Date,Time", "2023-06-21,14"), /hours, or minutes.*hour=Time/],
  [barsAt("Date,Sent,Seen", "2023-06-21,14:45,14:46"), /both "Sent" and "Seen".*--columns/],
  [barsAt("Date", "230621"), /--date-order/],
  [barsAt("Time (IST)", "2023-06-21 20:15"), /IST.*--timezone/],
  ["date;open;high;low;close;volume / 2023-06-21;5;7;4;6;3.250", /"3.250".*--decimal/],
  ["Papier,time,price / X,1687358700,20 / Y,1687358701,90 / X,1687358702,20.1", /several symbols.*symbol=Papier/],
  ["1687358700,20.5,3", /timestamp,price,size for trades/],
  ["when,price,qty / 1687358700,20.5,3", /--columns timestamp=HEADING/],
])("a doubt is refused, with its cure (%#)", async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});

test.each([
  ["date,open,high,low,close,volume / 21.06.2023,5.125,7.125,4.125,6.125,3.250", [3.25]],
  ["date;open;high;low;close;volume / 21.06.2023;5;7;4;6;3.250 / 22.06.2023;5;7;4;6;1.003.250", [3250, 1_003_250]],
  ["date;open;high;low;close;volume / 21.06.2023;5;7;4;6;3.250", [3250], { decimal: "comma" }],
  ["2012-05-02,50,52,49,51,40.8,7000 / 2012-05-03,51,56,50,55,44.0,9100", [7000, 9100]],
  ["date,open,high,low,close,Volume EUR,Volume ETH / 2023-06-21,5,7,4,6,18,3", [3]],
  ["date,open,high,low,close,Trades,Number of Shares / 2023-06-21,5,7,4,6,18,300", [300]],
])("the volumes of %s are %j", async (content, volumes, settings = {}) => {
  expect(await valuesOf("volume", content, settings)).toEqual(volumes);
});

test.each([
  [
    [10, 40, 90, 95, 200],
    [10, 30, 50, 5, 105],
  ],
  [
    [50, 50, 60, 70],
    [50, 50, 60, 70],
  ],
  [
    [70, 60, 50],
    [70, 60, 50],
  ],
])("the trades' volumes %j are the sizes %j", async (volumes, sizes) => {
  const rows = volumes.map((volume, at) => `${1_687_358_700 + at},9,${volume}`);
  expect(await valuesOf("size", ["time,price,volume", ...rows].join("\n"))).toEqual(sizes);
});

test("columns that could be the symbol or the volume are not left out in silence", async () => {
  const { said } = await read(barsAt("date,Papier,Umsatz", "2023-06-21,X,8"));
  expect(said).toMatch(/text in Papier left out.*no volume/);
});

describe.each([200, 1500])("a share class that changes after %d trades is named", (rowCount) => {
  const trades = (label, price, start, step = 1) =>
    Array.from({ length: rowCount }, (_, at) => ({ second: start + step * at, label, price: price + (at % 7) / 10 }));
  const tableOf = (header, symbol, rows) =>
    [header, ...rows.map(({ second, label, price }) => `${1_687_358_700 + second},${symbol}${label},${price},5`)].join(
      "\n",
    );
  const withSymbol = (...rows) => tableOf("time,symbol,Klasse,price,size", "BRK,", rows.flat());

  test.each(["A", ""])("after %j, whether the classes take turns or follow each other", async (first) => {
    const turns = [...trades(first, 600, rowCount, 2), ...trades("B", 400, rowCount + 1, 2)].sort(
      (a, b) => a.second - b.second,
    );
    for (const later of [turns, trades("B", 400, 0)]) {
      const content = withSymbol(trades(first, 600, 0), later);
      await expect(read(content)).rejects.toThrow(/under "Klasse".*--columns "suffix=Klasse"/);
      expect(new Set(await valuesOf("symbol", content, { columns: "suffix=Klasse" })).size).toBe(2);
    }
  });

  test("where it could be the symbol", async () => {
    const rows = [...trades("A", 600, 0), ...trades("B", 400, rowCount)];
    await expect(read(tableOf("time,Klasse,price,size", "", rows))).rejects.toThrow('--columns "symbol=Klasse"');
  });

  test("but not if prices go on as before", async () => {
    const content = withSymbol(trades("A", 600, 0), trades("B", 600, rowCount));
    expect(await valuesOf("price", content)).toHaveLength(2 * rowCount);
  });
});

test("a numeric code loses the mark that kept it text in a spreadsheet", async () => {
  const content = barsAt("date,symbol", "2023-06-21,'000001", '2023-06-22,="000001"', "2023-06-23,'tis");
  expect(await valuesOf("symbol", content)).toEqual(["000001", "000001", "'tis"]);
});

test("a column of symbols that is wholly empty names none, but one empty cell is no symbol", async () => {
  const empty = barsAt("date,symbol", "2023-06-21,", "2023-06-22,");
  expect(await valuesOf("symbol", empty, { symbol: "ACME" })).toEqual(["ACME", "ACME"]);
  expect(await valuesOf("symbol", `${empty}\n2023-06-23,B,5,7,4,6`)).toEqual(["", "", "B"]);
});
