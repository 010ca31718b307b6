const LINE_FEED = 0x0a;
const SPACE = 0x20;
const QUOTE = 0x22;
const POINT = 0x2e;
const ZERO = 0x30;
const NINE = 0x39;
const NO_BREAK_SPACE = 0xa0;
const UNFINISHED = -1;
// Composing changes nothing below the first combining mark.
const BEYOND_LATIN = /[^\0-\u02ff]/;
// A quote that does not close within this many characters is taken for a stray one.
const MAX_QUOTED_CHARACTERS = 64 * 1024;
// Powers of ten are exact up to 1e22, so dividing a safe integer by one is rounded correctly.
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/**
 * One row of delimited text, held as the offsets of its cells without their padding and quotes. Numbers and times are
 * parsed in place, because making a string of each cell is slower: see docs/dependencies.md.
 */
export class Row {
  text = "";
  /** The text's code units and then a line feed. V8 reads an array faster than a string. */
  codes = new Uint16Array(0);
  line = 0;
  lineCount = 0;
  width = 0;
  isBlank = true;
  /** Set once no more text will come. */
  isLastText = false;
  private readonly delimiter: number;
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  /** The value of each cell that is only digits with at most one point, and NaN for any other cell. */
  private readonly numbers = new Float64Array(64);
  private isComposed = true;
  private rowStart = 0;
  private rowEnd = 0;

  constructor(delimiter: string) {
    this.delimiter = delimiter.charCodeAt(0);
  }

  /** The row's text exactly as the file has it. */
  get raw(): string {
    return this.text.slice(this.rowStart, this.rowEnd);
  }

  get cells(): string[] {
    const cells: string[] = [];
    for (let index = 0; index < this.width; index++) cells.push(this.cell(index));
    return cells;
  }

  is(line: string): boolean {
    return this.rowEnd - this.rowStart === line.length && this.text.startsWith(line, this.rowStart);
  }

  isEmpty(index: number): boolean {
    return this.starts[index] === this.ends[index];
  }

  startOf(index: number): number {
    return this.starts[index]!;
  }

  endOf(index: number): number {
    return this.ends[index]!;
  }

  /** Returns the number that `scan` parsed, or NaN unless the cell is only digits with at most one point. */
  plainNumber(index: number): number {
    return index < this.numbers.length && index < this.width ? this.numbers[index]! : NaN;
  }

  /**
   * Parses a number that `scan` skipped because it is quoted, padded or has another decimal mark. Returns NaN for other
   * text.
   */
  decimal(index: number, markCode: number): number {
    const { codes } = this;
    const start = this.starts[index]!;
    const end = this.ends[index]!;
    if (end - start > POWERS_OF_TEN.length) return NaN;
    let digits = 0;
    let markAt = -1;
    for (let at = start; at < end; at++) {
      const code = codes[at]!;
      if (code >= ZERO && code <= NINE) digits = digits * 10 + (code - ZERO);
      else if (code === markCode && markAt < 0) markAt = at;
      else return NaN;
    }
    if (digits > Number.MAX_SAFE_INTEGER) return Number(this.text.slice(start, end).replace(",", "."));
    if (markAt < 0) return start < end ? digits : NaN;
    return end - start > 1 ? digits / POWERS_OF_TEN[end - markAt - 1]! : NaN;
  }

  /** Returns a cell in Unicode's composed form (NFC), so that a name is one key however its accents were saved. */
  cell(index: number): string {
    const cell = this.writtenCell(index);
    return this.isComposed ? cell : cell.normalize();
  }

  /** Returns a cell as it was saved, for an id that must match one from outside any table. */
  writtenCell(index: number): string {
    const cell = this.text.slice(this.starts[index], this.ends[index]);
    return cell.includes('"') ? cell.replaceAll('""', '"') : cell;
  }

  /** Sets the text from which rows are scanned. */
  load(text: string): void {
    this.text = text;
    this.isComposed = !BEYOND_LATIN.test(text) || text === text.normalize();
    if (this.codes.length <= text.length) this.codes = new Uint16Array(2 * text.length + 1);
    Buffer.from(this.codes.buffer).write(text, "utf16le");
    this.codes[text.length] = LINE_FEED;
  }

  /**
   * Scans the row that begins at `start`. Returns where the next row begins, or `UNFINISHED` if the text ends first.
   */
  scan(start: number, line: number): number {
    const { codes, delimiter, numbers } = this;
    const { length } = this.text;
    this.rowStart = start;
    this.line = line;
    this.lineCount = 1;
    this.width = 0;
    this.isBlank = true;
    for (let at = start; at < length; at++) {
      // Most cells are plain numbers, and reading them on the way spares a second pass.
      const cellStart = at;
      let digits = 0;
      let pointAt = -1;
      let code = codes[at]!;
      for (; code >= ZERO && code <= NINE; code = codes[++at]!) digits = digits * 10 + (code - ZERO);
      if (code === POINT) {
        pointAt = at;
        for (code = codes[++at]!; code >= ZERO && code <= NINE; code = codes[++at]!)
          digits = digits * 10 + (code - ZERO);
      }
      const cell = this.width;
      let number = NaN;
      if (at > cellStart && (code === delimiter || code === LINE_FEED)) {
        this.starts[cell] = cellStart;
        this.ends[this.width++] = at;
        this.isBlank = false;
        const places = pointAt < 0 ? 0 : at - pointAt - 1;
        if (pointAt === cellStart || at - cellStart > POWERS_OF_TEN.length) number = NaN;
        else if (digits <= Number.MAX_SAFE_INTEGER) number = digits / POWERS_OF_TEN[places]!;
        else number = Number(this.text.slice(cellStart, at));
      } else {
        at = this.scanCell(cellStart);
      }
      if (cell < numbers.length) numbers[cell] = number;
      if (at < length && codes[at] === LINE_FEED) {
        this.rowEnd = at;
        return at + 1;
      }
    }
    return UNFINISHED;
  }

  /** Returns the offset of the delimiter or line end that follows the cell. */
  private scanCell(start: number): number {
    const { codes } = this;
    while (codes[start] === SPACE) start++;
    if (codes[start] === QUOTE) return this.scanQuotedCell(start);
    const end = this.nextBoundary(start);
    this.addCell(start, end);
    return end;
  }

  private scanQuotedCell(opening: number): number {
    const { text } = this;
    let closing = text.indexOf('"', opening + 1);
    while (closing >= 0 && text[closing + 1] === '"') closing = text.indexOf('"', closing + 2);
    const isOpen = closing < 0 || closing - opening > MAX_QUOTED_CHARACTERS;
    if (isOpen && !this.isLastText && text.length - opening <= MAX_QUOTED_CHARACTERS) return text.length;

    const end = this.nextBoundary(closing + 1);
    if (isOpen || text.slice(closing + 1, end).trim() !== "") {
      // The quote was text, as in `"Best" buy`, or a stray one, which must not swallow the rows below.
      const plainEnd = this.nextBoundary(opening);
      this.addCell(opening, plainEnd);
      return plainEnd;
    }
    for (let at = opening; at < closing; at++) if (text.charCodeAt(at) === LINE_FEED) this.lineCount++;
    this.addCell(opening + 1, closing);
    return end;
  }

  private nextBoundary(at: number): number {
    const { codes, delimiter } = this;
    for (let code = codes[at]; code !== delimiter && code !== LINE_FEED; code = codes[at]) at++;
    return at;
  }

  private addCell(start: number, end: number): void {
    const { codes } = this;
    while (start < end && isPadding(codes[start]!)) start++;
    while (start < end && isPadding(codes[end - 1]!)) end--;
    if (start < end) this.isBlank = false;
    this.starts[this.width] = start;
    this.ends[this.width++] = end;
  }
}

function isPadding(code: number): boolean {
  return code <= SPACE || code === NO_BREAK_SPACE;
}

/**
 * Copies a cell that will be kept. A cell is a slice of its chunk of the file, and would keep the whole chunk in
 * memory.
 */
export function detached(cell: string): string {
  // V8 already copies slices shorter than 13 characters.
  return cell.length < 13 ? cell : Buffer.from(cell).toString();
}
