const [LINE_FEED, CARRIAGE_RETURN, QUOTE, HYPHEN, POINT, ZERO] = [0x0a, 0x0d, 0x22, 0x2d, 0x2e, 0x30];
const DATE_BYTES = "YYYY-MM-DD".length;
/** Numbers of no more digits than these lie within the bounds of the event's schema, unless they are 0. */
const [MAX_WHOLE_DIGITS, MAX_PLACES] = [15, 17];
// These powers are exact, so dividing a safe integer by one is rounded correctly.
const POWERS_OF_TEN = Float64Array.from({ length: MAX_PLACES + 1 }, (_, power) => Number(`1e${power}`));
const HASH_PRIME = 0x01000193;

/** What a column holds. The first four are also the places of a day's numbers, and `PRICE` is any other price. */
export const [CLOSE, LOW, HIGH, VOLUME, PRICE, DATE, TICKER, IGNORED] = [0, 1, 2, 3, 4, 5, 6, 7];
export const NUMBERS_A_DAY = 4;
/** The places of a day's integers. All but the last two are offsets in its chunk. */
export const [LINE_START, LINE_END, TICKER_START, TICKER_END, TICKER_HASH, YYYYMMDD] = [0, 1, 2, 3, 4, 5];
export const INTEGERS_A_DAY = 6;

export interface LineLayout {
  readonly delimiter: number;
  readonly roles: Uint8Array;
}

/** The parsed cells of plain lines, one day after another, in memory that threads can share. */
export interface PlainDays {
  readonly integers: Int32Array;
  readonly numbers: Float64Array;
}

export function roomForDays(count: number): PlainDays {
  return {
    integers: new Int32Array(new SharedArrayBuffer(count * INTEGERS_A_DAY * Int32Array.BYTES_PER_ELEMENT)),
    numbers: new Float64Array(new SharedArrayBuffer(count * NUMBERS_A_DAY * Float64Array.BYTES_PER_ELEMENT)),
  };
}

/**
 * Parses a chunk's plain lines into `days` from the index `first`, while there is room, and returns the next free index.
 * A plain line has one cell for each column, a date as YYYY-MM-DD, and numbers of digits with at most a point. A cell
 * may be in quotes that it does not need.
 */
export function parsePlainDays(chunk: Buffer, layout: LineLayout, days: PlainDays, first: number): number {
  const room = days.numbers.length / NUMBERS_A_DAY;
  // Every loop over a cell stops at a line feed, so none can pass the last one.
  const end = chunk.lastIndexOf(LINE_FEED) + 1;
  let day = first;
  for (let start = 0; start < end && day < room;) {
    const next = parseLine(chunk, start, layout, days, day);
    if (next > 0) day++;
    start = next > 0 ? next : chunk.indexOf(LINE_FEED, start) + 1;
  }
  return day;
}

/** Returns where the next line starts, or 0 if this one is not plain. It is one function because each call would cost. */
function parseLine(chunk: Buffer, start: number, layout: LineLayout, days: PlainDays, day: number): number {
  const { delimiter, roles } = layout;
  const { integers, numbers } = days;
  const place = day * INTEGERS_A_DAY;
  let at = start;
  for (let column = 0; ; at++) {
    const role = roles[column]!;
    const isQuoted = chunk[at] === QUOTE;
    const cellStart = isQuoted ? ++at : at;
    let code = chunk[at]!;
    if (role <= PRICE) {
      let digits = 0;
      let places = 0;
      for (; isDigit(code); code = chunk[++at]!) digits = digits * 10 + (code - ZERO);
      if (at === cellStart || at - cellStart > MAX_WHOLE_DIGITS) return 0;
      if (code === POINT) {
        for (code = chunk[++at]!; isDigit(code); code = chunk[++at]!, places++) digits = digits * 10 + (code - ZERO);
        if (places > MAX_PLACES) return 0;
      }
      if (role !== PRICE)
        numbers[day * NUMBERS_A_DAY + role] =
          digits <= Number.MAX_SAFE_INTEGER
            ? digits / POWERS_OF_TEN[places]!
            : Number(chunk.toString("latin1", cellStart, at));
    } else if (role === DATE) {
      const date = at + DATE_BYTES < chunk.length ? dateAt(chunk, at) : -1;
      if (date < 0) return 0;
      integers[place + YYYYMMDD] = date;
      code = chunk[(at += DATE_BYTES)]!;
    } else {
      let hash = 0;
      for (; code !== delimiter && code > CARRIAGE_RETURN && code !== QUOTE; code = chunk[++at]!)
        hash = Math.imul(hash ^ code, HASH_PRIME);
      if (role === TICKER) {
        integers[place + TICKER_START] = cellStart;
        integers[place + TICKER_END] = at;
        integers[place + TICKER_HASH] = hash;
      }
    }
    if (isQuoted) {
      if (code !== QUOTE) return 0;
      code = chunk[++at]!;
    }
    if (++column < roles.length) {
      if (code !== delimiter) return 0;
    } else {
      if (code === CARRIAGE_RETURN) code = chunk[++at]!;
      if (code !== LINE_FEED) return 0;
      integers[place + LINE_START] = start;
      return (integers[place + LINE_END] = at + 1);
    }
  }
}

/** Returns the digits of YYYY-MM-DD as one number, or one below zero for any other text. */
function dateAt(chunk: Buffer, at: number): number {
  const century = twoDigitsAt(chunk, at);
  const year = twoDigitsAt(chunk, at + 2);
  const month = twoDigitsAt(chunk, at + 5);
  const day = twoDigitsAt(chunk, at + 8);
  if (chunk[at + 4] !== HYPHEN || chunk[at + 7] !== HYPHEN || (century | year | month | day) < 0) return -1;
  return ((century * 100 + year) * 100 + month) * 100 + day;
}

function twoDigitsAt(chunk: Buffer, at: number): number {
  const tens = chunk[at]!;
  const ones = chunk[at + 1]!;
  return isDigit(tens) && isDigit(ones) ? (tens - ZERO) * 10 + (ones - ZERO) : -1;
}

function isDigit(code: number): boolean {
  return (code - ZERO) >>> 0 <= 9;
}
