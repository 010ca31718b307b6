import { isPlainObject } from "../../../runtime/encoding/json-writer.js";

const UNDEFINED = 0;
const NULL = 1;
const FALSE = 2;
const TRUE = 3;
const NUMBER = 4;
const TEXT = 5;
/** The kind of a column's first word. Its other words follow. */
const WORD = 6;
const CONSTANTS = [undefined, null, false, true];
/** A column with more different strings than this holds free text, which is not worth comparing. */
const MAX_WORDS = 8;

type Row = Record<string, unknown>;

/** Flat objects with the same fields, in a form that passes to another thread as little more than two arrays. */
export interface PackedRows {
  readonly count: number;
  readonly names: readonly string[];
  /** For each column, the strings that it repeats. */
  readonly words: readonly (readonly string[])[];
  /** For each cell, row by row, its kind, and its number or the length of its text. */
  readonly kinds: Uint8Array<ArrayBuffer>;
  readonly numbers: Float64Array<ArrayBuffer>;
  /** The cells of free text, end to end. */
  readonly text: string;
}

/** Packs plain objects that have the first one's fields and nothing nested. */
export class RowPacker {
  private readonly names: string[];
  private readonly words: string[][];
  private readonly kinds: Uint8Array<ArrayBuffer>;
  private readonly numbers: Float64Array<ArrayBuffer>;
  private count = 0;
  private text = "";

  constructor(
    first: unknown,
    private readonly capacity: number,
  ) {
    this.names = isPlainObject(first) ? Object.keys(first) : [];
    this.words = this.names.map(() => []);
    this.kinds = new Uint8Array(capacity * this.names.length);
    this.numbers = new Float64Array(this.kinds.length);
  }

  get packed(): PackedRows {
    const { count, names, words, kinds, numbers, text } = this;
    return { count, names, words, kinds, numbers, text };
  }

  hasRoomFor(rowCount: number): boolean {
    return this.count + rowCount <= this.capacity;
  }

  /** Adds all of the rows, or none if one does not suit. There must be room for them. */
  add(rows: readonly unknown[]): boolean {
    const texts: string[] = [];
    let start = this.count * this.names.length;
    for (const row of rows) {
      if (!isPlainObject(row) || !this.addRow(row, start, texts)) return false;
      start += this.names.length;
    }
    this.count += rows.length;
    this.text += texts.join("");
    return true;
  }

  private addRow(row: Row, start: number, texts: string[]): boolean {
    const { names, kinds, numbers } = this;
    let column = 0;
    for (const name in row) {
      if (name !== names[column]) return false;
      const value = row[name];
      const cell = start + column;
      if (typeof value === "string") {
        const kind = (kinds[cell] = kindOfString(value, this.words[column]!));
        if (kind === TEXT) {
          texts.push(value);
          numbers[cell] = value.length;
        }
      } else if (typeof value === "number") {
        kinds[cell] = NUMBER;
        numbers[cell] = value;
      } else if (value === undefined) kinds[cell] = UNDEFINED;
      else if (value === null) kinds[cell] = NULL;
      else if (typeof value === "boolean") kinds[cell] = value ? TRUE : FALSE;
      else return false;
      column++;
    }
    return column === names.length;
  }
}

export function unpackRows({ count, names, words, kinds, numbers, text }: PackedRows): Row[] {
  const blank = Object.fromEntries(names.map((name) => [name, undefined]));
  let cell = 0;
  let textAt = 0;
  return Array.from({ length: count }, () => {
    const row: Row = { ...blank };
    for (let column = 0; column < names.length; column++, cell++) {
      const kind = kinds[cell]!;
      const name = names[column]!;
      if (kind >= WORD) row[name] = words[column]![kind - WORD];
      else if (kind === TEXT) row[name] = text.slice(textAt, (textAt += numbers[cell]!));
      else row[name] = kind === NUMBER ? numbers[cell] : CONSTANTS[kind];
    }
    return row;
  });
}

function kindOfString(value: string, words: string[]): number {
  if (words.length === MAX_WORDS) return TEXT;
  for (let index = 0; index < words.length; index++) if (words[index] === value) return WORD + index;
  return WORD + words.push(value) - 1;
}
