import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { SignalboxError } from "../../core/errors.js";
import { forAll, unlessRefused } from "../../testing/mangling.js";
import { readWith } from "../../testing/tables.js";
import { daily } from "../daily/definition.js";
import { market } from "../market/definition.js";
import iconv from "iconv-lite";

const RUNS = 250;
const ROLES = ["symbol", "date", "open", "high", "low", "close", "volume", "change", "turnover"];
/** Each has a code page, a company's name, and a heading for each of `ROLES`. The Czech ones are not known. */
const LOCALES = {
  "en-US": ["windows-1252", "Acme", "Ticker,Date,Open,High,Low,Close,Volume,Change %,Turnover"],
  "en-IN": ["windows-1252", "Acme", "SYMBOL,DATE,OPEN,HIGH,LOW,LAST,VOLUME,CHG,VALUE"],
  "de-DE": ["windows-1252", "Münchener Rück", "Wertpapier,Datum,Eröffnung,Hoch,Tief,Schluss,Stücke,+/- %,Umsatz"],
  "de-CH": ["windows-1252", "Nestlé", "Symbol,Datum,Erster,Hoch,Tief,Schlusskurs,Volumen,Diff,Umsatz"],
  "fr-FR": ["windows-1252", "Société Générale", "Symbole,Date,Ouv.,Plus Haut,Plus Bas,Dernier,Vol.,Var. %,Capitaux"],
  "pt-BR": ["windows-1252", "Itaú", "Ativo,Data,Abertura,Máxima,Mínima,Último,Vol.,Var%,Financeiro"],
  "tr-TR": ["windows-1254", "İş Bankası", "Hisse,Tarih,Açılış,Yüksek,Düşük,Kapanış,Hacim,Fark %,Tutar"],
  "pl-PL": ["windows-1250", "Żywiec", "Walor,Data,Otwarcie,Najwyższy,Najniższy,Zamknięcie,Wolumen,Zmiana,Obrót"],
  "cs-CZ": ["windows-1250", "Komerční banka", "Titul,Datum,Otevření,Nejvýše,Nejníže,Závěr,Kusy,Změna,Obrat"],
  "ru-RU": ["windows-1251", "Сбербанк", "Тикер,Дата,Откр.,Макс.,Мин.,Цена,Объём,Изм. %,Оборот"],
  "zh-CN": ["gbk", "平安银行", "名称,日期,开盘,最高,最低,收盘,成交量,涨跌幅,成交额"],
  "zh-TW": ["big5", "台積電", "名稱,日期,開盤價,最高價,最低價,收盤價,成交股數,漲跌幅,成交金額"],
  "ja-JP": ["shift_jis", "トヨタ自動車", "銘柄,日付,始値,高値,安値,終値,出来高,前日比,売買代金"],
  "ko-KR": ["euc-kr", "삼성전자", "종목명,날짜,시가,고가,저가,종가,거래량,등락률,거래대금"],
};

const layouts = fc.record({
  locale: fc.constantFrom(...Object.keys(LOCALES)),
  header: fc.constantFrom("own", "own", "own", "english", "none"),
  order: fc.shuffledSubarray(ROLES, { minLength: ROLES.length }),
  isShuffled: fc.boolean(),
  leftOut: fc.subarray(["symbol", "volume", "change", "turnover"]),
  delimiter: fc.constantFrom(",", ";", "\t", "|"),
  quotesAll: fc.boolean(),
  lineEnd: fc.constantFrom("\n", "\r\n"),
  encoding: fc.constantFrom("utf-8", "utf-8 with a mark", "utf-16", "code page", "code page", "gzip"),
  dates: fc.constantFrom("iso", "local", "local", "epoch"),
  isNewestFirst: fc.boolean(),
  useGrouping: fc.boolean(),
  isPadded: fc.boolean(),
  decimals: fc.constantFrom(0, 2, 3, 5),
  firstTicks: fc.constantFrom(500, 995, 6170, 97_150, 1_234_567),
  firstDay: fc.nat(300),
  moves: fc.array(fc.tuple(...[20, 4, 4, 6].map((most) => fc.nat(most)), fc.nat(999), fc.nat(4)), {
    minLength: 4,
    maxLength: 30,
    size: "max",
  }),
});

function barsOf({ firstTicks, decimals, firstDay, moves }) {
  let close = firstTicks;
  const tick = Math.ceil(firstTicks / 1100);
  return moves.map(([move, above, below, gap, volume, power], at) => {
    const open = close + Math.trunc(gap / 3 - 1) * tick;
    close = open + (move - 10 || 11) * tick;
    const ticks = {
      open,
      high: Math.max(open, close) + above * tick,
      low: Math.min(open, close) - below * tick,
      close,
    };
    const prices = Object.entries(ticks).map(([name, count]) => [name, count / 10 ** decimals]);
    const time = new Date(Date.UTC(2023, 0, 1 + firstDay + at));
    return { time, ...Object.fromEntries(prices), volume: (volume + 1) * 7 ** power + at };
  });
}

function rolesOf({ locale, header, isShuffled, order, leftOut }) {
  const roles = (isShuffled ? order : ROLES).filter((role) => !leftOut.includes(role));
  if (header === "english" || (header === "own" && locale !== "cs-CZ")) return roles;
  // Without headings, only its place tells a symbol from a note, and only a volume beside it tells a turnover.
  const leading = ["symbol", "date"].filter((role) => roles.includes(role));
  return [...new Set([...leading, ...roles])].filter((role) => role !== "turnover" || roles.includes("volume"));
}

function textOf(bars, roles, layout) {
  const { locale, header, delimiter, quotesAll, useGrouping, decimals, isPadded } = layout;
  const [, symbol] = LOCALES[locale];
  const format = (digits, least = digits) => {
    const numbers = new Intl.NumberFormat(locale, {
      useGrouping,
      minimumFractionDigits: least,
      maximumFractionDigits: digits,
    });
    return (value) => numbers.format(value).replace("\u202f", "\u00a0");
  };
  const [price, whole, cents] = [format(decimals, isPadded ? decimals : 0), format(0), format(2)];
  const localDates = new Intl.DateTimeFormat(locale, { timeZone: "UTC" });
  const dateOf = {
    iso: (time) => time.toISOString().slice(0, 10),
    local: (time) => localDates.format(time),
    epoch: (time) => String(time / 1000),
  }[layout.dates];
  const rows = bars.map(({ time, volume, ...prices }) => ({
    ...Object.fromEntries(Object.entries(prices).map(([name, value]) => [name, price(value)])),
    symbol,
    date: dateOf(time),
    volume: whole(volume),
    change: `${cents(100 * (prices.close / prices.open - 1))}%`,
    turnover: cents(volume * prices.close),
  }));
  const headings = LOCALES[header === "own" ? locale : "en-US"][2].split(",");
  const quoted = (cell) => (quotesAll || cell.includes(delimiter) ? `"${cell}"` : cell);
  return [
    ...(header === "none" ? [] : [roles.map((role) => headings[ROLES.indexOf(role)])]),
    ...(layout.isNewestFirst ? rows.toReversed() : rows).map((row) => roles.map((role) => row[role])),
  ]
    .map((cells) => cells.map(quoted).join(delimiter) + layout.lineEnd)
    .join("");
}

const ENCODERS = {
  "utf-8": (text) => text,
  "utf-8 with a mark": (text) => `\ufeff${text}`,
  "utf-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "code page": (text, locale) => iconv.encode(text, LOCALES[locale][0]),
  gzip: (text) => gzipSync(text),
};

/** Whole prices such as 6.170, with nothing beside them to show a language, are a valid English file of other bars. */
function passesForEnglish(text, { header, decimals }, roles) {
  const hasFractions = roles.includes("change") || roles.includes("turnover");
  return header !== "own" && decimals === 0 && !hasFractions && /(?<![\d.])\d+\.\d{3}(?![\d.])/.test(text);
}

test("known bars in any layout, locale and encoding are read exactly or refused", async () => {
  let readCount = 0;
  await forAll(fc.noBias(layouts), RUNS, async (layout) => {
    const [bars, roles] = [barsOf(layout), rolesOf(layout)];
    const text = textOf(bars, roles, layout);
    fc.pre(!passesForEnglish(text, layout, roles));
    const files = { "X.csv": ENCODERS[layout.encoding](text, layout.locale) };
    const expected = bars.map(({ time, volume, ...prices }) => ({
      symbol: roles.includes("symbol") ? LOCALES[layout.locale][1] : "X",
      day: time.toISOString().slice(0, 10),
      ...prices,
      volume: roles.includes("volume") ? volume : undefined,
    }));
    for (const pipeline of [market, daily]) {
      const read = await unlessRefused(SignalboxError, () => readWith(pipeline, files));
      if (!read) continue;
      const found = read.events.map(({ symbol, ticker, time, date, open, high, low, close, volume }) => ({
        ...{ symbol: symbol ?? ticker, day: date ?? time.replace("T00:00:00Z", "") },
        ...{ open, high, low, close, volume },
      }));
      expect(
        found.sort((a, b) => a.day.localeCompare(b.day)),
        text,
      ).toEqual(expected);
      readCount++;
    }
  });
  // Refusing everything would pass too.
  expect(readCount / (2 * RUNS)).toBeGreaterThan(0.8);
});
