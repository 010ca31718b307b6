// These are vendors' names for the columns that say when a row is, the likeliest first.

const list = (...languages: string[]): string[] => languages.flatMap((names) => names.split(", "));

export const DATES = list(
  "trade date, trad dt, date1, dtyyyymmdd, day, datum, fecha, data, mess datum, trading date, trading day",
  "handelstag, handelsdatum, séance, date de séance, data pregão, data do pregão, data sesji, giorno",
  "dato, päivämäärä, päivä, pvm, tarih, işlem tarihi, ngày, ngày giao dịch, tanggal, tarikh",
  "дата, дата торгов, ημερομηνία, التاريخ, تاريخ, תאריך, दिनांक, तारीख, วันที่",
  "日期, 交易日期, 交易日, 成交日期, 资料日期, 資料日期, 年月日, 日付, 日付け, 取引日, 約定日",
  "날짜, 일자, 거래일자, 거래일, 기준일자, 기준일, 영업일자, 년월일",
);

/** Most languages use these words for a whole timestamp too. */
export const CLOCKS = list(
  "uhrzeit, zeit, heure, hora, ora, clock, horário, orario, tijd, tijdstip, czas, godzina, čas",
  "tid, tidpunkt, tidspunkt, klockslag, klokkeslett, klokkeslæt, aika, kellonaika, saat, zaman",
  "giờ, thời gian, waktu, jam, время, время сделки, ώρα, الوقت, שעה, เวลา",
  "时间, 時間, 交易时间, 交易時間, 成交时间, 成交時間, 时刻, 時刻, 約定時刻",
  "시간, 시각, 체결시간, 체결시각, 거래시간",
);

export const STARTS = list(
  "open time, time open, start time, candle begin time, time period start, window start",
  "开盘时间, 開盤時間",
);

export const TIMESTAMPS = [
  "datetime",
  ...STARTS,
  ...list(
    "ts event, gmt time, local time, zeitstempel",
    // Polygon orders its trades by the time on the consolidated tape. Only its other markets lack that.
    "sip timestamp, participant timestamp",
    "date and time, datum zeit, datum uhrzeit, datum und uhrzeit, datum tijd, date heure, date et heure, horodatage",
    "fecha hora, fecha y hora, data hora, data e hora, data ora, data e ora, data i czas, data i godzina",
    "datum och tid, dato og tid, tarih saat, tarih ve saat, ngày giờ, tanggal waktu, дата время, дата и время",
    "日期时间, 日期時間, 时间戳, 時間戳, 日時, 約定日時, 일시, 체결일시, 거래일시",
  ),
];

export const HOURS = list("hr, hh, hours, hour of day, stunde");
/** These languages use one word for the hour and the time of day. */
export const HOURS_OR_CLOCKS = list("heure, hora, ora, godzina, saat, giờ, jam");
export const YEARS = list("year, yr, yyyy, jahr, année, año, anno, jaar, rok, yıl, năm, tahun, год, 年, 년");
export const MONTHS = list("month, mo, mm, monat, mois, mes, mese, maand, miesiąc, ay, tháng, bulan, месяц, 月, 월");
export const DAYS_OF_MONTH = list("tag, jour, día, dag, dzień, gün, день, 日, 일");
