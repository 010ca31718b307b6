import { describe, expect, test } from "vitest";
import { barCsv, bars } from "../../testing/bars.js";
import { readWith } from "../../testing/tables.js";
import { daily } from "../daily/definition.js";
import { market } from "../market/definition.js";

const lines = (...rows) => rows.flat().join("\n");
const read = (content, settings) => readWith(market, { "X.csv": content }, settings);
const valuesOf = ({ symbol, ticker, time, date, open, high, low, close, volume }) =>
  [symbol ?? ticker, (time ?? date).slice(0, 10), open, high, low, close, volume].join(" ").trim();

/** Reads a table as bars and as days, which must agree. */
async function readAlike(content, settings) {
  const [asBars, asDays] = [await read(content, settings), await readWith(daily, { "X.csv": content }, settings)];
  expect([...asBars.faults, ...asDays.faults]).toEqual([]);
  expect(asDays.events.map(valuesOf).sort()).toEqual(asBars.events.map(valuesOf).sort());
  return asBars.events.map(valuesOf);
}

async function expectRefusal(content, message, settings = {}) {
  for (const pipeline of [market, daily])
    await expect(readWith(pipeline, { "X.csv": content }, settings)).rejects.toThrow(message);
}

const INDEX_DAYS = [
  '"16.05.2024","98.410","97.950","98.620","97.800","7,41M","0,47%"',
  '"15.05.2024","97.950","98.200","98.330","97.510","6,90M","-0,25%"',
  '"14.05.2024","98.200","97.700","98.450","97.640","8,12M","0,51%"',
  '"13.05.2024","97.700","97.420","97.910","97.150","5,55M","0,29%"',
];
const CHINESE_DAYS = [
  "2024-05-13,20.10,20.22,20.25,20.05,51000",
  "2024-05-14,20.22,20.14,20.26,20.11,43000",
  "2024-05-15,20.14,20.31,20.33,20.12,62000",
];

describe("headings", () => {
  test.each([
    "Data,Último,Abertura,Máxima,Mínima,Vol.,Var%",
    "Date,Dernier,Ouv., Plus Haut,Plus Bas,Vol.,Variation %",
    "Дата,Цена,Откр.,Макс.,Мин.,Объём,Изм. %",
    "Tarih,Şimdi,AÇILIŞ,Yüksek,Düşük,Hac.,Fark %",
    "Data,Ostatnio,Otwarcie,Max.,Min.,Wol.,Zmiana%",
    "日付け,終値,始値,高値,安値,出来高,変化率 %",
    "날짜,종가,시가,고가,저가,거래량,변동 %",
    // Only the close is known here, and each day is no trade all the same.
    "Data,Último,Primeiro,Topo,Fundo,Vol.,Var%",
  ])("%s are bars", async (header) => {
    const found = await readAlike(lines(header, INDEX_DAYS));
    expect([found.length, found[0]]).toEqual([4, "X 2024-05-13 97420 97910 97150 97700 5550000"]);
  });

  test("a French index has thousands and decimals", async () => {
    const content = lines(
      '"Date","Dernier","Ouv."," Plus Haut","Plus Bas","Vol.","Variation %"',
      '"14/05/2024","6.210,40","6.190,10","6.225,00","6.181,55","51,20M","0,33%"',
      '"13/05/2024","6.190,10","6.170,00","6.201,30","6.160,25","48,70M","0,30%"',
    );
    expect((await readAlike(content))[0]).toBe("X 2024-05-13 6170 6201.3 6160.25 6190.1 48700000");
  });

  test.each([
    "日期,开盘,收盘,最高,最低,成交量",
    "日期,开盘价（元）,收盘价（元）,最高价（元）,最低价（元）,成交量（手）",
    "a,b,d,e,f,g",
  ])("under %s a report reads what a replay does", async (header) => {
    expect((await readAlike(lines(header, CHINESE_DAYS)))[0]).toBe("X 2024-05-13 20.1 20.25 20.05 20.22 51000");
  });

  test.each(["600999", "002345"])("the stock code %s is a symbol, with a header or without", async (code) => {
    const rows = CHINESE_DAYS.map((row) => row.replace(",", `,${code},`));
    for (const content of [lines("日期,股票代码,开盘,收盘,最高,最低,成交量", rows), lines(rows)]) {
      expect((await readAlike(content))[0]).toBe(`${code} 2024-05-13 20.1 20.25 20.05 20.22 51000`);
      expect((await read(content)).events[0].time).toBe("2024-05-13T00:00:00Z");
    }
  });

  test("an open and close that could be swapped are refused, with both readings", async () => {
    const content = lines("2024-05-13,21,22,19,20", "2024-05-14,23,24,20,21", "2024-05-15,22,25,21,23");
    const swapped = "timestamp=1,open=5,high=3,low=4,close=2";
    await expectRefusal(content, `--columns timestamp=1,open=2,high=3,low=4,close=5 or --columns ${swapped},`);
    expect((await readAlike(content, { columns: swapped }))[0]).toBe("X 2024-05-13 20 22 19 21");
  });

  test("a trade between its bid and its ask is no bar", async () => {
    const rows = [0, 1, 2].map((at) => `${1_715_680_800 + at},1${at}.1,1${at}.0,1${at}.1,1${at}.2`);
    for (const header of ["time,price,bid,mid,ask", "time,price,x,y,z"])
      expect((await read(lines(header, rows))).events[0].type).toBe("trade");
  });

  test("ticks that carry the day's range so far are trades", async () => {
    const prices = bars(40).map(({ close }) => close);
    const rows = prices.map((price, at) => {
      const soFar = prices.slice(0, at + 1);
      return [1_715_680_800 + at, price, prices[0], Math.max(...soFar), Math.min(...soFar), 99].join();
    });
    const { events } = await read(lines("time,last_price,open,high,low,close", rows));
    expect(events.flatMap(({ price }) => price ?? [])).toEqual(prices);
  });
});

describe("numbers", () => {
  test("a point groups thousands beside a column of decimal commas", async () => {
    const rows = INDEX_DAYS.map((row) => row.replace(/"[\d,]+M"/, '""'));
    const found = await readAlike(lines("Fecha,Último,Apertura,Máximo,Mínimo,Vol.,% var.", rows));
    expect(found[0]).toBe("X 2024-05-13 97420 97910 97150 97700");
  });

  test("with no such column the doubt is refused with both readings, and the option settles it", async () => {
    const content = lines(
      "Fecha,Último,Apertura,Máximo,Mínimo",
      INDEX_DAYS.map((row) => row.replace(/,"[\d,]+M".*/, "")),
    );
    await expectRefusal(content, /"97.950" could hold .*97950 or 97.95.*--decimal/);
    expect((await readAlike(content, { decimal: "point" }))[0]).toBe("X 2024-05-13 97.42 97.91 97.15 97.7");
  });

  test.each([[["677", '"3,058"', '"1,326"']], [['"1,677"', '"3,058"', '"1,326"']]])(
    "the volumes %j are thousands beside prices with points",
    async (volumes) => {
      const rows = volumes.map((volume, at) => `2024-05-14T09:0${at}:00Z,54.120,54.150,54.110,54.140,${volume}`);
      const { events } = await read(lines("timestamp,open,high,low,close,volume", rows));
      expect(events.map(({ open, volume }) => [open, volume])).toEqual(
        volumes.map((volume) => [54.12, Number(volume.replace(/\D/g, ""))]),
      );
    },
  );

  test("a comma groups thousands beside American dates, and is in doubt beside others", async () => {
    const content = lines("Date,Open,High,Low,Close", '05/14/2024,"3,380","3,420","3,370","3,413"');
    expect(await readAlike(content)).toEqual(["X 2024-05-14 3380 3420 3370 3413"]);
    await expectRefusal(content.replace("05/14", "14/05"), "(3380 or 3.38)");
  });

  test("a point is decimal beside ISO dates and bare commas, in any language", async () => {
    const content = lines("Data,Otwarcie,Najwyzszy,Najnizszy,Zamkniecie", "2024-05-14,4.234,4.241,4.231,4.238");
    expect(await readAlike(content)).toEqual(["X 2024-05-14 4.234 4.241 4.231 4.238"]);
    await expectRefusal(content.replace("2024-05-14", "14/05/2024"), /4234 or 4.234/);
  });

  test("a spelling that first shows after thousands of rows is found", async () => {
    const rows = Array.from({ length: 3000 }, (_, at) => [1_715_680_800 + at, at < 2990 ? "998" : "1.002"].join("\t"));
    expect((await read(lines("time\tprice", rows))).events[2999].price).toBe(1002);
  });
});

describe("the volume", () => {
  const MINUTES = [
    "2024-05-14 09:35:00,20.10,20.22,20.25,20.05,0.60,0.12,5100,10290000.0,1.0,0.05",
    "2024-05-14 09:40:00,20.22,20.14,20.26,20.11,-0.40,-0.08,4300,8680000.0,0.7,0.04",
    "2024-05-14 09:45:00,20.14,20.31,20.33,20.12,0.84,0.17,6200,12540000.0,1.0,0.06",
    "2024-05-14 09:50:00,20.31,20.19,20.35,20.17,-0.59,-0.12,3900,7900000.0,0.9,0.04",
  ];
  const volumesOf = async (...args) => (await read(...args)).events.map(({ volume }) => volume);

  test.each(["时间,开盘,收盘,最高,最低,涨跌幅,涨跌额,成交量,成交额,振幅,换手率", ""])(
    "is no change in percent, under the header %j",
    async (header) => {
      expect(await volumesOf(lines(header, MINUTES))).toEqual([5100, 4300, 6200, 3900]);
    },
  );

  test("is asked for where two columns could be it", async () => {
    const content = lines(MINUTES.map((row, at) => row.replace(/,\d+\.0,.*/, `,${[70, 20, 90, 35][at]}`)));
    await expect(read(content)).rejects.toThrow(/column 8 \("5100"\) or column 9 \("70"\).*--columns volume=8/);
    expect(await volumesOf(content, { columns: "volume=8" })).toEqual([5100, 4300, 6200, 3900]);
  });

  test("is none where it is -1, or where --columns drops it", async () => {
    const content = lines(
      "date,open,high,low,close,volume,average,barCount",
      "2024-05-14 10:00:00-04:00,1.2710,1.2714,1.2708,1.2712,-1.0,-1.0,-1",
      "2024-05-15 10:01:00-04:00,1.2712,1.2716,1.2711,1.2715,-1.0,-1.0,-1",
    );
    const expected = ["X 2024-05-14 1.271 1.2714 1.2708 1.2712", "X 2024-05-15 1.2712 1.2716 1.2711 1.2715"];
    expect(await readAlike(content)).toEqual(expected);
    expect((await read(content)).events[0].time).toBe("2024-05-14T14:00:00Z");
    expect(await readAlike(content.replaceAll("-1.0", "7"), { columns: "volume=" })).toEqual(expected);
  });

  test("is a lone column of counts, even one that rises by one", async () => {
    const steps = [1, 2, 3, 4, 5, 6, 7];
    const content = lines(steps.map((at) => `2024-05-1${at},${100 + at},${102 + at},${99 + at},${101 + at},${at}`));
    expect(await volumesOf(content)).toEqual(steps);
  });

  test("is the one of two that is not in money", async () => {
    const content = lines("date,open,high,low,close,Volume_(Currency),Volume_(BTC)", "2024-05-14,5,7,4,6,18,3");
    expect(await volumesOf(content)).toEqual([3]);
  });

  test.each(["Stuecke,Volumen", "Quantidade,Volume"])(
    "is the first of %s, where the second is its turnover",
    async (pair) => {
      const content = lines(`date,open,high,low,close,${pair}`, "2024-05-14,5,7,4,6,3,18");
      expect(await volumesOf(content)).toEqual([3]);
      expect(await volumesOf(content, { columns: `volume=${pair.split(",")[1]}` })).toEqual([18]);
    },
  );

  test("is refused where it is often negative", async () => {
    const rows = CHINESE_DAYS.map((row) => row.replace(/,(\d+)$/, ",-$1"));
    await expectRefusal(lines("date,open,close,high,low,volume", rows), /often negative.*--columns volume=/);
  });
});

describe("a range that does not hold", () => {
  test("is refused, with the reading in which it does", async () => {
    const content = lines("date,open,high,low,close,volume", CHINESE_DAYS);
    const cure = "open=2,high=4,low=5,close=3";
    await expectRefusal(content, `They do with --columns ${cure}.`);
    expect((await readAlike(content, { columns: cure }))[0]).toBe("X 2024-05-13 20.1 20.25 20.05 20.22 51000");
  });

  test("only warns of days whose range is a placeholder", async () => {
    const content = lines(
      "date,open,high,low,close",
      [13, 14, 15].map((date) => `2024-05-${date},1,1,1,${date}`),
    );
    const { events, said } = await readWith(daily, { "X.csv": content });
    expect([events.map(({ close }) => close), said]).toEqual([[13, 14, 15], expect.stringContaining("do not enclose")]);
  });

  test("only warns where the user chose the columns", async () => {
    const content = lines("date,open,close,high,low,adjusted", CHINESE_DAYS);
    const { events, said } = await readWith(daily, { "X.csv": content }, { columns: "close=adjusted" });
    expect([events[0].close, said]).toEqual([51_000, expect.stringContaining("do not enclose")]);
  });
});

describe("trades", () => {
  const FREQTRADE = JSON.stringify([
    [1715680801000, "90001", null, "buy", 0.512, 40.0, 20.48],
    [1715680815000, "90002", null, "sell", 0.511, 10.0, 5.11],
    [1715680870000, "90003", null, "buy", 0.513, 25.0, 12.825],
  ]);
  const tradesOf = async (...args) =>
    (await read(...args)).events.flatMap(({ type, symbol, price, size }) =>
      type === "trade" ? `${symbol} ${price} ${size}` : [],
    );

  test("with no header are found by their costs", async () => {
    expect(await tradesOf(FREQTRADE)).toEqual(["X 0.512 40", "X 0.511 10", "X 0.513 25"]);
  });

  test("are not priced by their ids, under a list of names that is too short", async () => {
    await expect(read(FREQTRADE, { columns: "timestamp,price,size" })).rejects.toThrow(
      /counts upwards from 90001.*names only the first 3 columns.*7 cells: "1715680801000", "90001"/,
    );
    const { said, events } = await read(FREQTRADE, { columns: "timestamp,,,,price" });
    expect([events[0].price, said]).toEqual([0.512, expect.stringContaining("names only the first 5 columns")]);
  });

  test.each([
    ["correction", "0", "8"],
    ["TR_CORR", "01", "12"],
    ["cancelled", "false", "true"],
    ["u", "corrected", "incorrect"],
    ["status", "OK", "CANCELLED"],
    ["cancel_flag", "", "X"],
  ])("that %s takes back are left out", async (heading, standing, taken) => {
    const content = lines(
      `ticker,conditions,${heading},price,sip_timestamp,size`,
      `ACME,,${standing},61.20,1715693401000000000,100`,
      `ACME,,${taken},58.00,1715693410000000000,900`,
      `ACME,"12,37",${standing},61.25,1715693430000000000,200`,
    );
    expect(await tradesOf(content)).toEqual(["ACME 61.2 100", "ACME 61.25 200"]);
    expect((await read(content)).said).toMatch(new RegExp(`ignored: conditions.*${heading}.*left out`));
  });

  test("that leap a few times are read, with a warning", async () => {
    const content = lines(
      "time,price,size",
      [10, 50, 10, 60].map((price, at) => `${1715680800 + at},${price},1`),
    );
    expect(await tradesOf(content)).toEqual(["X 10 1", "X 50 1", "X 10 1", "X 60 1"]);
    expect((await read(content)).said).toContain("leaps in most rows");
  });

  test("stay trades beside averages that enclose them", async () => {
    const content = lines(
      "time,price,size,vwap,ema,sma",
      "1715680800,9.5,2,9.4,9.7,9.1",
      "1715680801,9.6,3,9.5,9.7,9.2",
    );
    expect(await tradesOf(content)).toEqual(["X 9.5 2", "X 9.6 3"]);
  });

  test("in Databento's billionths get a warning", async () => {
    const { said } = await read(lines("ts_event,price,size", "1715693401000000000,5120250000000,2"));
    expect(said).toContain("would mean 5120.25");
  });

  test("lose the signs of their sizes", async () => {
    const content = lines("time,price,amount", "1715680800,9.5,-2", "1715680801,9.4,3", "1715680802,9.6,-1");
    expect(await tradesOf(content)).toEqual(["X 9.5 2", "X 9.4 3", "X 9.6 1"]);
  });

  const classes = (heading) =>
    lines(
      `DATE,TIME_M,SYM_ROOT,${heading},SIZE,PRICE`,
      "20240514,9:30:01.100,ACME,A,2,5120.00",
      "20240514,9:30:05.200,ACME,B,300,34.10",
      "20240514,9:30:20.300,ACME,A,1,5122.00",
      "20240514,9:30:41.400,ACME,B,200,34.15",
    );
  const APART = ["ACME.A 5120 2", "ACME.B 34.1 300", "ACME.A 5122 1", "ACME.B 34.15 200"];

  test("of two share classes stay apart", async () => {
    expect(await tradesOf(classes("SYM_SUFFIX"))).toEqual(APART);
    await expect(read(classes("Gattung"))).rejects.toThrow(/under "Gattung" \(A, B\).*"suffix=Gattung"/);
    expect(await tradesOf(classes("Gattung"), { columns: "suffix=Gattung" })).toEqual(APART);
    await expect(read(classes("x").replace(/,[ABx],/g, ","))).rejects.toThrow(
      /leaps in most rows, as from 5120 to 34.1/,
    );
  });
});

describe("one symbol's rows", () => {
  const day = (date, terms, close) => `2024-05-${date},ACME,${terms},${close},${close + 1},${close - 1},${close}`;
  const symbolsOf = async (heading, ...rows) =>
    (await readAlike(lines(`date,symbol,${heading},open,high,low,close`, rows))).map((line) => line.split(" ")[0]);

  test("are parted by strike and type", async () => {
    expect(await symbolsOf("strike,type", day(13, "50,call", 4), day(13, "50,put", 5), day(13, "0,XX", 51))).toEqual([
      "ACME-50-call",
      "ACME-50-put",
      "ACME",
    ]);
  });

  test("are parted by a vague heading only if it holds calls and puts", async () => {
    expect(await symbolsOf("right", day(13, "C", 4), day(13, "P", 5))).toEqual(["ACME-C", "ACME-P"]);
    expect(await symbolsOf("right", day(13, "yes", 5), day(14, "no", 5))).toEqual(["ACME", "ACME"]);
  });

  test("are parted by expiry, unless one contract follows the other", async () => {
    expect(await symbolsOf("expiry", day(13, "May", 50), day(13, "Jun", 51))).toEqual(["ACME-May", "ACME-Jun"]);
    expect(await symbolsOf("expiry", day(13, "May", 50), day(14, "Jun", 51))).toEqual(["ACME", "ACME"]);
  });

  test("are not merged from two exchanges, though their prices are close", async () => {
    const rows = [13, 14].flatMap((date) => [day(date, "NSE", 50), day(date, "BSE", 50.1)]);
    const content = lines("date,symbol,venue,open,high,low,close", rows);
    await expectRefusal(content, /under "venue".*--where "venue=NSE"/);
    expect(await readAlike(content, { where: { venue: "BSE" } })).toHaveLength(2);
    await expectRefusal(content, /--where names the column "place"/, { where: { place: "BSE" } });
  });

  test("are not merged where the second company starts after a thousand rows, unless it only has a new name", async () => {
    const rowsOf = (company, price, firstDay) =>
      Array.from({ length: 1100 }, (_, at) => {
        const date = new Date(Date.UTC(2001, 0, firstDay + at)).toISOString().slice(0, 10);
        return `${date},${company},${price},${price},${price},${price}`;
      });
    const joined = (firstDay) =>
      lines("date,firm,open,high,low,close", rowsOf("Alba", 50, 1), rowsOf("Brio", 51, firstDay));
    await expectRefusal(joined(1), /under "firm" \(Alba, Brio\).*"symbol=firm"/);
    expect(await readAlike(joined(1101))).toHaveLength(2200);
  });

  test("stay together across a split, whatever columns record it", async () => {
    const rows = [10, 11, 12, 13, 14, 15, 16, 17].map((date) =>
      day(date, `${date === 14 ? 4 : 0},${date < 14 ? 0.25 : 1}`, date < 14 ? 200 : 50),
    );
    expect(await symbolsOf("split,factor", ...rows)).toEqual(Array(8).fill("ACME"));
  });
});

describe("bars of two lengths", () => {
  const minutes = bars(6000);
  const fives = minutes.filter((_, at) => at % 5 === 0);
  const labelled = (events, label) =>
    barCsv(events)
      .trim()
      .split("\n")
      .slice(1)
      .map((row) => `${row},${label}`);
  const joined = (heading) =>
    lines(`timestamp,open,high,low,close,volume,${heading}`, labelled(fives, "5m"), labelled(minutes, "1m"));

  test("are refused by their interval, and --where reads one", async () => {
    await expect(read(joined("interval"))).rejects.toThrow(
      /"interval" is 5m at first, and 1m on line 1202.*--where "interval=1m"/,
    );
    const { events } = await read(joined("interval"), { where: { interval: "1m" } });
    expect(events).toEqual(minutes.map((bar) => ({ ...bar, symbol: "X" })));
  });

  test("are refused by their times, in one file or in two", async () => {
    await expect(read(joined("Takt"))).rejects.toThrow(/5 minutes from .* line 2, and 1 minute from .* line 1202/);
    const files = { "a.csv": barCsv(fives), "b.csv": barCsv(minutes) };
    await expect(readWith(market, files, { symbol: "X" })).rejects.toThrow(
      /5 minutes from .*a.csv.*1 minute from .*b.csv/,
    );
    expect((await readWith(market, files)).events).toHaveLength(7200);
  });

  test.each([1, -1])("are refused where they are sorted together, in direction %d", async (direction) => {
    const long = fives.slice(0, 20).map((bar, at) => ({ ...bar, close: minutes[5 * at + 4].close }));
    const sorted = (events) => barCsv(events.sort((a, b) => direction * a.time.localeCompare(b.time)));
    const wide = (bar) => ({ ...bar, high: 2 * bar.high, low: bar.low / 2 });
    await expect(read(sorted([...long.map(wide), ...minutes.slice(0, 100)]))).rejects.toThrow(/two lengths.*spans 5/);
    const revised = long.map((bar) => wide({ ...bar, close: bar.close + 0.123 }));
    expect((await read(sorted([...revised, ...minutes.slice(0, 100)]))).events).toHaveLength(120);
  });

  test.each([
    ["PER", "12", "13"],
    ["period", "Q1", "Q2"],
  ])("are not what %s tells apart with %s and %s", async (heading, ...cells) => {
    const rows = [13, 14, 15, 16].map((date) => `2024-05-${date},5,7,4,6,${cells[date < 15 ? 0 : 1]}`);
    const content = lines(`date,open,high,low,close,${heading}`, rows);
    expect(await readAlike(content)).toHaveLength(4);
    await expectRefusal(content.replaceAll(`6,${cells[0]}`, "6,60").replaceAll(`6,${cells[1]}`, "6,D"), /two lengths/);
  });

  test("are read where one follows the other, and so are shuffled bars", async () => {
    const files = { "a.csv": barCsv(fives.slice(0, 100)), "b.csv": barCsv(minutes.slice(500)) };
    expect((await readWith(market, files, { symbol: "X" })).events).toHaveLength(5600);
    const shuffled = minutes.map((_, at) => minutes[(at * at * 3 + at * 7919) % 6000]);
    expect((await read(barCsv(shuffled))).events).toHaveLength(6000);
  });
});
