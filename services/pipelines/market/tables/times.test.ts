import { describe, expect, test } from "vitest";
import { zipOf } from "../../../testing/archives.js";
import { readWith } from "../../../testing/tables.js";
import { daily } from "../../daily/definition.js";
import { market } from "../definition.js";

const NEW_YORK = { timezone: "America/New_York" };
const SHANGHAI = { timezone: "Asia/Shanghai" };
const list = (text) => text.split(" · ");

/** Each bar's volume is its row's number. */
const barsAt = (header, times) =>
  [`${header},open,high,low,close,volume`, ...times.map((time, at) => `${time},50,52,49,51,${at + 1}`)].join("\n");
const tradesAt = (header, times) => [`${header},price,size`, ...times.map((time) => `${time},50.5,3`)].join("\n");

async function read(content, settings = {}, name = "A.csv") {
  const { events, faults, said } = await readWith(market, { [name]: content }, settings);
  const priced = events.filter(({ type }) => type !== "clock");
  return {
    events: priced,
    times: priced.map(({ time }) => time),
    rows: priced.map(({ volume }) => volume),
    faults,
    said,
  };
}

const clocksOf = ({ times }) => times.map((time) => time.slice(11, -1).replace(/(?<=:\d\d):00$/, "")).join(" ");

describe("a stock's code beside the date", () => {
  const rowsOf = (code) => [
    `2024-05-13,${code},20.10,20.22,20.25,20.05,51000`,
    `2024-05-14,${code},20.22,20.14,20.26,20.11,43000`,
    `2024-05-15,${code},20.14,20.31,20.33,20.12,62000`,
  ];

  test.each(
    ["600999", "002345"].flatMap((code) => [
      [code, ["日期,股票代码,开盘,收盘,最高,最低,成交量"]],
      [code, []],
    ]),
  )("%s is no clock under %j", async (symbol, header) => {
    const { events } = await read([...header, ...rowsOf(symbol)].join("\n"));
    expect(events).toHaveLength(3);
    expect(events[0]).toMatchObject({ symbol, time: "2024-05-13T00:00:00Z", open: 20.1, close: 20.22, volume: 51000 });
  });

  test("is blamed, and not the date, if it is called the time", async () => {
    await expect(read(barsAt("date,time", ["2024-05-13,600999"]))).rejects.toThrow('"time" holds "600999"');
  });
});

describe("times with no day", () => {
  const LOBSTER = "34200.25,4,7001,10,612000,1\n34230.50,4,7002,20,612100,-1\n34265.75,4,7003,15,612300,1";
  const LEAN = "34200000,612000,612500,611800,612300,900\n34260000,612300,612600,612100,612200,700";
  const [MESSAGES, BARS] = [
    { columns: "timestamp,,,size,price," },
    { columns: "timestamp,open,high,low,close,volume" },
  ];

  test("LOBSTER's seconds are on the day in the file's name, and its prices are not rescaled", async () => {
    const { times, events, said } = await read(LOBSTER, MESSAGES, "ACME_2024-05-14_34200000_57600000_message_1.csv");
    expect(times).toEqual(
      ["00.250", "30.500"].map((end) => `2024-05-14T09:30:${end}Z`).concat("2024-05-14T09:31:05.750Z"),
    );
    expect(events[0].price).toBe(612000);
    expect(said).toContain("times 10,000");
  });

  test.each([
    ["20240514_acme_minute_trade.csv", LEAN, {}],
    ["20240514_trade.zip", zipOf({ "acme.csv": LEAN }), {}],
    ["20200101_acme.csv", LEAN, { day: "2024-05-14" }],
  ])("Lean's milliseconds in %s have their day", async (name, content, settings) => {
    const { times } = await read(content, { ...BARS, ...settings }, name);
    expect(times).toEqual(["2024-05-14T09:30:00Z", "2024-05-14T09:31:00Z"]);
  });

  test.each([
    "34200.25 · 34230.50 · 34265.75",
    "34200.004241176 · 34200.025551909 · 34201.743219",
    "34200 · 34260 · 34320",
    "34200 · 34201 · 34202",
    "57000 · 57001 · 57003",
    "34200000 · 34260000",
    "09:30:00 · 09:31:00",
    "093000 · 093100",
  ])("%s are refused with no day, and read with --day", async (cells) => {
    const content = tradesAt("time", list(cells));
    await expect(read(content)).rejects.toThrow(/rows have no day. Pass --day/);
    expect((await read(content, { day: "2024-05-14" })).times[0]).toMatch(/^2024-05-14T(09:30|15:50):00/);
  });

  test("digits that fit two clocks are refused with both, and --clock-format settles them", async () => {
    const [content, day] = [tradesAt("time", list("41205 · 41210 · 41233")), "2024-05-14"];
    await expect(read(content, { day })).rejects.toThrow(
      /"41205".* 11:26:45 \(seconds since midnight\) or 04:12:05 \(HHMMSS\).*--clock-format seconds or hhmmss/,
    );
    expect(clocksOf(await read(content, { day, clockFormat: "seconds" }))).toBe("11:26:45 11:26:50 11:27:13");
    expect(clocksOf(await read(content, { day, clockFormat: "HHMMSS" }))).toBe("04:12:05 04:12:10 04:12:33");
  });

  test.each([
    ["whole minutes when packed", list("80500 · 80600 · 80700"), "08:05:00"],
    ["whole minutes when counted", list("34320 · 34440 · 34500"), "09:32:00"],
    ["once past sixty", Array.from({ length: 20 }, (_, at) => 41241 + at), "11:27:21"],
    ["never past sixty", Array.from({ length: 18 }, (_, at) => 41201 + 100 * (at >> 2) + 3 * at), "04:12:01"],
  ])("digits that are %s need no option", async (_, cells, clock) => {
    expect((await read(tradesAt("time", cells), { day: "2024-05-14" })).times[0]).toBe(`2024-05-14T${clock}Z`);
  });

  test("trades in a file that is named for a day are not a spreadsheet's whole days", async () => {
    const { times } = await read(tradesAt("time", list("41259 · 41261 · 41275")), {}, "A_2024-05-14.csv");
    expect(times[0]).toBe("2024-05-14T11:27:39Z");
  });

  test("beside a date such digits are packed, with a warning, unless the option says otherwise", async () => {
    const content = tradesAt("date,time", list("2024-05-14,41205 · 2024-05-14,41210"));
    const usual = await read(content);
    expect([clocksOf(usual), usual.said]).toEqual([
      "04:12:05 04:12:10",
      expect.stringContaining("--clock-format seconds"),
    ]);
    const told = await read(content, { clockFormat: "seconds" });
    expect([clocksOf(told), told.said]).toEqual(["11:26:45 11:26:50", expect.not.stringContaining("could be")]);
  });

  test("rows that seem to be of several days get a warning", async () => {
    const content = tradesAt("time", list("09:30 · 12:00 · 15:59 · 09:30 · 12:00 · 15:59 · 09:30"));
    expect((await read(content, { day: "2024-05-14" })).said).toContain("as if the rows were of several days");
  });

  test("a unit is judged by the whole file, not by its busy first minute", async () => {
    const cells = Array.from({ length: 1500 }, (_, at) => (at < 1100 ? 34_320_000 + at : 34_000_000 + 777 * at));
    expect((await read(tradesAt("time", cells), { day: "2024-05-14" })).times[0]).toBe("2024-05-14T09:32:00Z");
  });

  test.each([
    ["time", "45425 · 45426 · 45427", "2024-05-13T00:00:00Z"],
    ["time", "45426.395833333 · 45426.396527778", "2024-05-14T09:30:00Z"],
    ["time", "34204 · 34205 · 34206 · 34207 · 34208 · 34211", "1993-08-23T00:00:00Z"],
    ["time", "34205.395833333 · 34205.396527778", "1993-08-24T09:30:00Z"],
    ["Date", "34200 · 34201", "1993-08-19T00:00:00Z"],
    ["time", "34200 · 34201", "1993-08-19T00:00:00Z", { day: "spreadsheet" }],
  ])("under %s, %s are a spreadsheet's days", async (header, cells, first, settings = {}) => {
    expect((await read(barsAt(header, list(cells)), settings, "A_2024-06-01.csv")).times[0]).toBe(first);
  });
});

test("NinjaTrader's ticks have their fraction after a space", async () => {
  const ticks = "20240514 093001 1250000;5120.25;5120.00;5120.25;3\n20240514 093102 0160000;5120.00;5120.00;5120.25;2";
  const { events, times } = await read(ticks, { columns: "timestamp,price,,,size" });
  expect(times).toEqual(["2024-05-14T09:30:01.125Z", "2024-05-14T09:31:02.016Z"]);
  expect(events[0]).toMatchObject({ price: 5120.25, size: 3 });
});

describe("when the clocks change", () => {
  const onTheDay = (clocks) => clocks.split(" ").map((clock) => `2024-11-03 ${clock.replace("/", ",")}`);
  const HALF_HOURS = onTheDay("00:30 01:00 01:30 01:00 01:30 02:00");

  test.each([
    ["Asia/Jerusalem", "2002-10-07", "2002-10-06T21:00:00Z"],
    ["America/Sao_Paulo", "2018-11-04", "2018-11-04T03:00:00Z"],
    ["America/Sao_Paulo", "2018-11-04 00:00:00", "2018-11-04T03:00:00Z"],
  ])("in %s, the day %s begins at %s", async (timezone, day, time) => {
    expect((await read(barsAt("Date", [day]), { timezone })).times).toEqual([time]);
  });

  test.each([
    ["oldest", HALF_HOURS, [1, 2, 3, 4, 5, 6]],
    ["newest", HALF_HOURS.toReversed(), [6, 5, 4, 3, 2, 1]],
  ])("rows that run %s first settle the repeated hour", async (_, times, rows) => {
    const bars = await read(barsAt("timestamp", times), NEW_YORK);
    expect([clocksOf(bars), bars.rows]).toEqual(["04:30 05:00 05:30 06:00 06:30 07:00", rows]);
  });

  test.each([
    ["hourly bars", barsAt("time", onTheDay("00:00 01:00 01:00 02:00")), "04:00 05:00 06:00 07:00"],
    ["that hour alone", barsAt("time", onTheDay("01:00 01:30 01:00 01:30")), "05:00 05:30 06:00 06:30"],
    [
      "equal times",
      tradesAt("time", onTheDay("00:59 01:10 01:10 01:50 01:05 01:05")),
      "04:59 05:10 05:10 05:50 06:05 06:05",
    ],
    [
      "symbols in turn",
      barsAt("time,symbol", onTheDay("00:30/A 01:00/A 01:00/B 01:30/A 01:00/A 01:30/A 01:30/C")),
      "04:30 05:00 05:00 05:30 06:00 06:30 06:30",
    ],
    [
      "symbols in blocks",
      barsAt("time,symbol", onTheDay("00:30/A 01:30/A 01:00/A 00:30/B 01:00/B 01:00/B")),
      "04:30 04:30 05:00 05:30 06:00 06:00",
    ],
  ])("so do %s", async (_, content, clocks) => {
    expect(clocksOf(await read(content, NEW_YORK))).toBe(clocks);
  });

  test.each([
    ["come once", "00:30 01:00 01:30 02:00", 2],
    ["were sorted as text", "00:30 01:00 01:00 01:30 01:30 02:00", 4],
    ["are shuffled", "02:00 01:30 00:30 02:30 01:00 00:00 03:00", 2],
  ])("rows of that hour that %s are refused", async (_, clocks, count) => {
    const { faults } = await read(barsAt("time", onTheDay(clocks)), NEW_YORK);
    expect(faults.map(({ fault }) => fault.message)).toEqual(Array(count).fill(expect.stringContaining("twice")));
  });
});

describe("a night session", () => {
  const inMay = (text) => list(text).map((each) => `2024-05-${each}`);
  const NIGHTS = inMay("14,21:00 · 14,21:01 · 14,09:00 · 14,09:01 · 15,21:00 · 15,09:00");
  const wallsOf = ({ times }) => times.map((time) => time.slice(8, 16).replace("T", ",")).join(" · ");

  test("that bears the next trading day stays before that day", async () => {
    const { times, rows, said } = await read(barsAt("date,time", NIGHTS), SHANGHAI);
    expect([times[0], rows]).toEqual(["2024-05-13T13:00:00Z", [1, 2, 3, 4, 5, 6]]);
    expect(said).toContain("dated by the next trading day");
    expect((await read(barsAt("date,time", NIGHTS.toReversed()), SHANGHAI)).rows).toEqual([6, 5, 4, 3, 2, 1]);
  });

  test.each([
    [
      "of Monday is on Friday, and runs into Saturday",
      "10,14:59 · 13,21:00 · 13,23:59 · 13,00:00 · 13,02:29 · 13,09:00 · 13,14:59 · 14,21:00",
      "10,14:59 · 10,21:00 · 10,23:59 · 11,00:00 · 11,02:29 · 13,09:00 · 13,14:59 · 13,21:00",
    ],
    [
      "that trades through the dawn opens on Sunday",
      "13,18:00 · 13,23:00 · 13,00:00 · 13,07:00 · 13,16:00",
      "12,18:00 · 12,23:00 · 13,00:00 · 13,07:00 · 13,16:00",
    ],
    [
      "that keeps its date past midnight goes on into the next day",
      "13,09:00 · 13,21:00 · 13,23:59 · 13,00:00 · 14,09:00",
      "13,09:00 · 13,21:00 · 13,23:59 · 14,00:00 · 14,09:00",
    ],
    [
      "in a shuffled file is sorted as written",
      "14,21:00 · 15,09:00 · 14,09:00 · 15,21:00 · 14,09:01",
      "14,09:00 · 14,09:01 · 14,21:00 · 15,09:00 · 15,21:00",
    ],
  ])("%s", async (_, written, meant) => {
    expect(wallsOf(await read(barsAt("date,time", inMay(written))))).toBe(meant);
  });

  test("of ticks is timed by their UpdateTime", async () => {
    const ticks = list("21:00:00 · 22:59:59 · 09:00:00 · 09:00:01").map((clock) => `20240514,${clock}`);
    expect(wallsOf(await read(tradesAt("TradingDay,UpdateTime", ticks)))).toBe(
      "13,21:00 · 13,22:59 · 14,09:00 · 14,09:00",
    );
  });

  test("is not guessed at where time steps back in another way, but that is said", async () => {
    const { said } = await read(barsAt("date,time", inMay("14,11:00 · 14,12:00 · 14,01:00 · 15,12:00 · 15,01:00")));
    expect(said).toContain("Time steps back by hours within most dates");
  });
});

test.each([
  ["participant_timestamp,sip_timestamp", "1715722199000000000,1715722200000000000"],
  ["日付,時刻", "2024年5月14日(火),午後9時30分"],
  ["交易日期,時間", "113/05/14,下午 09:30:00"],
  ["日期,时间", "1130514,213000"],
  ["날짜,시간", "2024. 05. 14.,오후 9:30"],
  ["Дата,Время", "14 мая 2024 г.,21:30"],
  ["Tarih,Saat", "14 Mayıs 2024,21:30"],
  ["Ngày,Giờ", "14/05/2024,9:30 CH"],
  ["Tanggal,Waktu", "14 Mei 2024,21.30"],
  ["วันที่,เวลา", "14/05/67,21:30"],
  ["Data/Hora", "14/05/2024 21:30"],
  ["Sitzung,Time", "2024-05-14,21:30"],
])("under %s, %s is half past nine in the evening", async (header, cell) => {
  expect((await read(barsAt(header, [cell]))).times).toEqual(["2024-05-14T21:30:00Z"]);
});

test.each([
  [
    "a time among dates",
    "date,time",
    "2024-05-14,09:30 · 2024-05-14 17:00,09:31 · 2024-05-14,09:32",
    "09:30 09:31 09:32",
  ],
  ["a bad first clock", "date,Bar", "2024-05-14,x · 2024-05-14,09:31 · 2024-05-14,09:32", "09:31 09:32"],
  ["a doubtful date", "time", "2024-05-14 09:30 · 03/04/2024 09:31 · 2024-05-14 09:32", "09:30 09:32"],
])("%s does not decide for its column", async (_, header, cells, clocks) => {
  expect(clocksOf(await read(barsAt(header, list(cells))))).toBe(clocks);
});

test.each([
  ["Year,Month,Day", "2024,5,14"],
  ["time", "2024051409"],
  ["timestamp", "1715644800"],
  ["Date", "20240514.0"],
  ["Date", "45426"],
  ["Date", "2567-05-14"],
  ["日期", "113/05/14"],
])("under %s, daily and market both put %s on 14 May", async (header, cell) => {
  const content = barsAt(header, [cell]);
  expect((await readWith(daily, { "A.csv": content })).events[0].date).toBe("2024-05-14");
  expect((await read(content)).times[0]).toMatch(/^2024-05-14T/);
});
