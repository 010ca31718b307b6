import { StringDecoder } from "node:string_decoder";
import { SignalboxError } from "../../../core/errors.js";
import { Row } from "../row.js";

const LINE_FEED = 0x0a;
const MAX_ROW_CHARACTERS = 1024 * 1024;

export type Bytes = AsyncIterable<Buffer> | Iterable<Buffer>;

/**
 * Calls `read` on each row that is not blank, and yields the results in batches. The same `Row` object is reused for
 * every call. `read` returns undefined to skip a row.
 */
export async function* readRows<Item>(
  file: string,
  bytes: Bytes,
  delimiter: string,
  read: (row: Row) => Item | undefined,
  firstLine = 1,
): AsyncGenerator<Item[]> {
  const reader = new RowReader(file, delimiter, read, firstLine);
  for await (const chunk of bytes) yield reader.push(chunk);
  yield reader.finish();
}

/** Does the work of `readRows` for a caller that brings the bytes itself, and may keep whole lines back. */
export class RowReader<Item> {
  private readonly row: Row;
  private readonly decoder = new UnixLineDecoder();
  private unread = "";
  private endedWithLineFeed = true;

  constructor(
    private readonly file: string,
    delimiter: string,
    private readonly read: (row: Row) => Item | undefined,
    /** The line on which the next row begins. The caller adds the lines that it keeps back. */
    public line: number,
  ) {
    this.row = new Row(delimiter);
  }

  /** Whether the next byte begins a row. It does not within a line, nor within a quoted cell of several lines. */
  get isBetweenRows(): boolean {
    return this.endedWithLineFeed && this.unread === "";
  }

  /** Returns the results of the rows that these bytes complete. */
  push(bytes: Buffer): Item[] {
    if (bytes.length === 0) return [];
    this.endedWithLineFeed = bytes[bytes.length - 1] === LINE_FEED;
    // `join` makes a flat string, whereas V8 reads the result of `+` through an extra pointer.
    return this.readWholeRows([this.unread, this.decoder.write(bytes)].join(""));
  }

  finish(): Item[] {
    this.row.isLastText = true;
    return this.readWholeRows(`${this.unread}${this.decoder.end()}\n`);
  }

  private readWholeRows(text: string): Item[] {
    const { row, read } = this;
    const items: Item[] = [];
    let start = 0;
    row.load(text);
    for (let next = row.scan(start, this.line); next > 0; next = row.scan(start, this.line)) {
      const item = row.isBlank ? undefined : read(row);
      if (item !== undefined) items.push(item);
      this.line += row.lineCount;
      start = next;
    }
    this.unread = text.slice(start);
    if (this.unread.length > MAX_ROW_CHARACTERS)
      throw new SignalboxError(
        "not-a-table",
        `${this.file} line ${this.line} is over a million characters long, so this is not a table.`,
      );
    return items;
  }
}

export async function* withUnixLineEnds(bytes: Bytes): AsyncGenerator<string> {
  const decoder = new UnixLineDecoder();
  for await (const chunk of bytes) yield decoder.write(chunk);
  yield decoder.end();
}

class UnixLineDecoder {
  private readonly decoder = new StringDecoder();
  private endedWithReturn = false;

  write(bytes: Buffer): string {
    const text = this.decoder.write(bytes);
    if (text === "") return text;
    const own = this.endedWithReturn && text.startsWith("\n") ? text.slice(1) : text;
    this.endedWithReturn = text.endsWith("\r");
    return own.includes("\r") ? own.replace(/\r\n?/g, "\n") : own;
  }

  end(): string {
    return this.decoder.end();
  }
}
