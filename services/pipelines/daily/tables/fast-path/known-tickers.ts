import type { Months } from "../../months/months.js";

const FIRST_SLOTS = 64;
/** A slot holds a ticker's hash, its number from 1, and where its name starts and ends in `names`. */
const [HASH, NUMBER, NAME_START, NAME_END, FIELDS] = [0, 1, 2, 3, 4];

/** The months of the tickers that the host has admitted, found by a name's bytes without making a string of them. */
export class KnownTickers {
  private readonly byName = new Map<string, Months>();
  private readonly byNumber: Months[] = [];
  /** A hash table with linear probing, which is never more than half full. */
  private slots = new Int32Array(FIRST_SLOTS * FIELDS);
  private names = Buffer.alloc(0);
  private nameBytes = 0;

  set(ticker: string, months: Months): void {
    this.byName.set(ticker, months);
  }

  get(ticker: string): Months | undefined {
    return this.byName.get(ticker);
  }

  /** Finds the ticker that is written from `start` to `end`. Equal bytes must come with an equal `hash`. */
  find(chunk: Buffer, start: number, end: number, hash: number): Months | undefined {
    const { slots, names } = this;
    for (let slot = firstSlot(slots, hash); slots[slot + NUMBER] !== 0; slot = nextSlot(slots, slot)) {
      const offset = slots[slot + NAME_START]! - start;
      if (slots[slot + HASH] !== hash || slots[slot + NAME_END] !== offset + end) continue;
      let at = start;
      while (at < end && chunk[at] === names[at + offset]) at++;
      if (at === end) return this.byNumber[slots[slot + NUMBER]! - 1];
    }
    return this.learn(chunk.subarray(start, end), hash);
  }

  private learn(name: Buffer, hash: number): Months | undefined {
    const ticker = name.toString();
    const months = this.byName.get(ticker);
    // A row's reader trims and composes a cell, and so would take such a one for another ticker.
    if (!months || ticker !== ticker.trim().normalize()) return undefined;
    const start = this.nameBytes;
    if ((this.nameBytes += name.length) > this.names.length)
      this.names = Buffer.concat([this.names], 2 * this.nameBytes);
    name.copy(this.names, start);
    const number = this.byNumber.push(months);
    if (2 * number * FIELDS > this.slots.length) this.grow();
    insert(this.slots, Int32Array.of(hash, number, start, this.nameBytes));
    return months;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length);
    for (let slot = 0; slot < old.length; slot += FIELDS)
      if (old[slot + NUMBER] !== 0) insert(this.slots, old.subarray(slot, slot + FIELDS));
  }
}

function insert(slots: Int32Array, entry: Int32Array): void {
  let slot = firstSlot(slots, entry[HASH]!);
  while (slots[slot + NUMBER] !== 0) slot = nextSlot(slots, slot);
  slots.set(entry, slot);
}

function firstSlot(slots: Int32Array, hash: number): number {
  return Math.imul(hash ^ (hash >>> 15), FIELDS) & (slots.length - 1);
}

function nextSlot(slots: Int32Array, slot: number): number {
  return (slot + FIELDS) & (slots.length - 1);
}
