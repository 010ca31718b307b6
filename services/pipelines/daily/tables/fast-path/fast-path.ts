import { isAscii } from "node:buffer";
import { availableParallelism } from "node:os";
import type { RowRecord } from "../../../../core/contract/input-record.js";
import { parseIsoDay } from "../../../../core/time/iso.js";
import type { RowSource, Table } from "../../../../io/tables/table.js";
import { isDayInRange, type Day } from "../../events.js";
import { monthOf, MONTHS_A_YEAR, type Months } from "../../months/months.js";
import { KnownTickers } from "./known-tickers.js";
import { parsedChunks, type ParsedChunk } from "./parsed-chunks.js";
import * as plain from "./plain-days.js";

/** A thread takes longer to start than it would save on a smaller table. */
const THREAD_AFTER_BYTES = 32 * 1024 * 1024;
const MAX_REMEMBERED_DATES = 200_000;

/**
 * Adds a table's plain lines straight to their tickers' months, without making rows or events of them. Any other line,
 * and one that is of a new ticker, invalid or repeated, becomes a record for the host.
 */
export class FastPath {
  takenCount = 0;
  tickers = new KnownTickers();
  /** Each ticker's months with a record that the host has yet to see. Later lines of these must follow that record. */
  private readonly waiting = new Map<Months, Set<number>>();
  /** Whether the host would accept each date, by its YYYYMMDD. */
  private readonly acceptedDates = new Map<number, boolean>();
  private lastAcceptedDate = -1;

  constructor(
    private readonly nowMs: number,
    private readonly threadAfterBytes = availableParallelism() > 1 ? THREAD_AFTER_BYTES : Infinity,
  ) {}

  forgetTickers(): void {
    this.tickers = new KnownTickers();
  }

  /** Yields the records of the lines that were not taken. The host must process each batch before it asks for the next. */
  async *read(
    { findings }: Table,
    source: RowSource<RowRecord>,
    layout: plain.LineLayout,
  ): AsyncGenerator<RowRecord[]> {
    for await (const group of parsedChunks(source.bytes, layout, this.threadAfterBytes)) {
      for (const parsed of group) {
        // Only a row's reader checks text whose code page is in doubt.
        const isDoubtful = findings.encodingDoubt && !isAscii(parsed.chunk);
        const records = isDoubtful ? source.reader.push(parsed.chunk) : this.readChunk(parsed, source);
        // An empty batch lets the host show progress.
        if (records.length > 0 || parsed === group.at(-1)) yield records;
      }
    }
    yield source.reader.finish();
  }

  private readChunk(parsed: ParsedChunk, source: RowSource<RowRecord>): RowRecord[] {
    const { chunk, days, first, end } = parsed;
    const owners = this.ownersOf(parsed);
    const { reader, bodyLine } = source;
    const { integers, numbers } = days;
    const records: RowRecord[] = [];
    let unreadFrom = 0;
    if (this.waiting.size > 0) this.waiting.clear();
    for (let day = first; day < end; day++) {
      const at = day * plain.INTEGERS_A_DAY;
      const numbersAt = day * plain.NUMBERS_A_DAY;
      const date = integers[at + plain.YYYYMMDD]!;
      const month = monthOfDigits(date);
      const close = numbers[numbersAt + plain.CLOSE]!;
      const months = owners[day - first];
      if (!months || close === 0 || !this.isAccepted(date) || this.isWaiting(months, month)) continue;

      const lineStart = integers[at + plain.LINE_START]!;
      if (unreadFrom < lineStart) {
        this.hold(reader.push(chunk.subarray(unreadFrom, lineStart)), records);
        unreadFrom = lineStart;
        if (this.isWaiting(months, month)) continue;
      }
      if (!reader.isBetweenRows || reader.line < bodyLine) continue;

      const low = numbers[numbersAt + plain.LOW]!;
      const high = numbers[numbersAt + plain.HIGH]!;
      if (!months.addValues(month, date % 100, close, low, high, numbers[numbersAt + plain.VOLUME]!)) continue;
      unreadFrom = integers[at + plain.LINE_END]!;
      reader.line++;
      this.takenCount++;
    }
    return unreadFrom < chunk.length ? records.concat(reader.push(chunk.subarray(unreadFrom))) : records;
  }

  /** Finds the months of each day's ticker. In so short a loop, the processor can wait for several cache misses at once. */
  private ownersOf({ chunk, days: { integers }, first, end }: ParsedChunk): (Months | undefined)[] {
    const owners = new Array<Months | undefined>(end - first);
    for (let day = first; day < end; day++) {
      const at = day * plain.INTEGERS_A_DAY;
      const hash = integers[at + plain.TICKER_HASH]!;
      owners[day - first] = this.tickers.find(
        chunk,
        integers[at + plain.TICKER_START]!,
        integers[at + plain.TICKER_END]!,
        hash,
      );
    }
    return owners;
  }

  /** Adds records to `batch`, and makes their months wait for it. */
  private hold(records: readonly RowRecord[], batch: RowRecord[]): void {
    for (const record of records) {
      batch.push(record);
      if (record.fault) continue;
      const { ticker, date } = record.event as Day;
      const months = this.tickers.get(ticker);
      if (months) this.waiting.set(months, (this.waiting.get(months) ?? new Set<number>()).add(monthOf(date)));
    }
  }

  private isWaiting(months: Months, month: number): boolean {
    return this.waiting.size > 0 && this.waiting.get(months)?.has(month) === true;
  }

  private isAccepted(date: number): boolean {
    if (date === this.lastAcceptedDate) return true;
    const isAccepted = this.acceptedDates.get(date) ?? this.checkDate(date);
    if (isAccepted) this.lastAcceptedDate = date;
    return isAccepted;
  }

  private checkDate(date: number): boolean {
    const dayMs = parseIsoDay(String(date).replace(/(..)(..)$/, "-$1-$2"));
    const isAccepted = isDayInRange(dayMs) && dayMs <= this.nowMs;
    if (this.acceptedDates.size < MAX_REMEMBERED_DATES) this.acceptedDates.set(date, isAccepted);
    return isAccepted;
  }
}

/** Counts the month of YYYYMMDD from January of the year 0. */
function monthOfDigits(date: number): number {
  return ((date / 10_000) | 0) * MONTHS_A_YEAR + (((date / 100) | 0) % 100) - 1;
}
