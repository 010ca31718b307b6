const [QUOTE, COMMA, MINUS, POINT, ZERO, BACKSLASH] = [0x22, 0x2c, 0x2d, 0x2e, 0x30, 0x5c];
const [OPEN_BRACKET, CLOSE_BRACKET, OPEN_BRACE, CLOSE_BRACE, LINE_FEED] = [0x5b, 0x5d, 0x7b, 0x7d, 0x0a];
const FIRST_CAPACITY_BYTES = 64 * 1024;
const MAX_SHORT_NUMBER_BYTES = 17;
const MAX_KNOWN_KEYS = 1000;
const [MAX_FEW_TEXTS, MAX_FEW_TEXT_LENGTH] = [8, 200];
const SMALL_INTEGERS = 10_000;
/** The digits of each small integer as one little-endian word, padded with zero bytes. */
const SMALL_INTEGER_WORDS = Int32Array.from({ length: SMALL_INTEGERS }, (_, value) =>
  Array.from(String(value)).reduceRight((word, digit) => (word << 8) | digit.charCodeAt(0), 0),
);

/** Text with its bytes ready to copy eight at a time, as doubles. A NaN might not keep its bits, but UTF-8 never spells one. */
class Prepared {
  readonly byteCount: number;
  readonly words: readonly number[];

  constructor(json: string) {
    const bytes = Buffer.from(json);
    const padded = Buffer.concat([bytes, Buffer.alloc(7)]);
    this.byteCount = bytes.length;
    this.words = Array.from({ length: padded.length >> 3 }, (_, index) => padded.readDoubleLE(8 * index));
  }
}

/** An object's key. */
class Key {
  readonly label: Prepared;
  // The key that followed this one last time, and the first key inside its value. Signals repeat their shapes, so these
  // guesses nearly always hold.
  next: Key = this;
  inner: Key = this;
  /** The texts that this key has had, each with the whole field, for as long as they are few, as those of an action are. */
  private fewTexts: { readonly text: string; readonly field: Prepared }[] | undefined = [];

  constructor(readonly name: string) {
    this.label = new Prepared(`,${JSON.stringify(name)}:`);
  }

  fieldWith(text: string): Prepared | undefined {
    const { fewTexts } = this;
    if (!fewTexts) return undefined;
    for (let i = 0; i < fewTexts.length; i++) if (fewTexts[i]!.text === text) return fewTexts[i]!.field;
    this.remember(text);
    return undefined;
  }

  private remember(text: string): void {
    if (this.fewTexts!.length === MAX_FEW_TEXTS || text.length > MAX_FEW_TEXT_LENGTH) this.fewTexts = undefined;
    else this.fewTexts!.push({ text, field: new Prepared(`,${JSON.stringify(this.name)}:${JSON.stringify(text)}`) });
  }
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value?.constructor === Object;
}

export interface JsonLines {
  readonly bytes: Buffer;
  /** The position of each line feed. */
  readonly ends: readonly number[];
}

/**
 * Writes the same bytes as `JSON.stringify` in UTF-8, but faster. `JSON.stringify` takes longer over a signal than the
 * model does.
 */
export class JsonWriter {
  private bytes = Buffer.allocUnsafeSlow(FIRST_CAPACITY_BYTES);
  private view = new DataView(this.bytes.buffer);
  private size = 0;
  private readonly root = new Key("");
  private readonly keys = new Map<string, Key>();

  /** Encodes the values as JSON Lines. */
  lines(values: readonly unknown[]): Buffer {
    return this.measuredLines(values).bytes;
  }

  text(value: unknown): string {
    this.size = 0;
    this.value(value, this.root);
    return this.bytes.toString("utf8", 0, this.size);
  }

  measuredLines(values: readonly unknown[]): JsonLines {
    const ends = this.write(values);
    return { bytes: Buffer.from(this.bytes.subarray(0, this.size)), ends };
  }

  /** Writes one value a line, and returns the position of each line feed. */
  private write(values: readonly unknown[]): number[] {
    this.size = 0;
    return values.map((value) => {
      this.value(value, this.root);
      this.byte(LINE_FEED);
      return this.size - 1;
    });
  }

  private value(value: unknown, key: Key): void {
    if (typeof value === "number") this.number(value);
    else if (typeof value === "string") this.string(value);
    else if (typeof value !== "object" || value === null) this.stringify(value);
    else if (Array.isArray(value)) this.array(value, key);
    else if (value.constructor === Object) this.object(value as Record<string, unknown>, key);
    else this.stringify(value);
  }

  private object(object: Record<string, unknown>, parent: Key): void {
    const start = this.size;
    let previous: Key | undefined;
    for (const name in object) {
      const value = object[name];
      if (value === undefined) continue;
      if (typeof value === "function" || typeof value === "symbol") {
        this.size = start;
        this.stringify(object);
        return;
      }
      let key = previous ? previous.next : parent.inner;
      if (key.name !== name) {
        key = this.keyNamed(name);
        if (previous) previous.next = key;
        else parent.inner = key;
      }
      previous = key;
      const field = typeof value === "string" ? key.fieldWith(value) : undefined;
      this.prepared(field ?? key.label);
      if (!field) this.value(value, key);
    }
    this.enclose(start, OPEN_BRACE, CLOSE_BRACE);
  }

  private array(items: readonly unknown[], key: Key): void {
    const start = this.size;
    for (const item of items) {
      this.byte(COMMA);
      this.value(item, key);
    }
    this.enclose(start, OPEN_BRACKET, CLOSE_BRACKET);
  }

  /**
   * Closes an object or array. Every member was written after a comma, so the opening bracket overwrites the first
   * comma.
   */
  private enclose(start: number, opening: number, closing: number): void {
    if (this.size === start) this.byte(opening);
    else this.bytes[start] = opening;
    this.byte(closing);
  }

  private keyNamed(name: string): Key {
    const key = this.keys.get(name) ?? new Key(name);
    if (this.keys.size < MAX_KNOWN_KEYS) this.keys.set(name, key);
    return key;
  }

  private prepared({ words, byteCount }: Prepared): void {
    this.reserve(byteCount + 7);
    const { view, size } = this;
    for (let i = 0; i < words.length; i++) view.setFloat64(size + 8 * i, words[i]!, true);
    this.size = size + byteCount;
  }

  private string(text: string): void {
    const { length } = text;
    this.reserve(length + 2);
    const { bytes } = this;
    let at = this.size;
    bytes[at++] = QUOTE;
    for (let i = 0; i < length; i++) {
      const code = text.charCodeAt(i);
      if (code < 0x20 || code > 0x7e || code === QUOTE || code === BACKSLASH) {
        this.stringify(text);
        return;
      }
      bytes[at++] = code;
    }
    bytes[at++] = QUOTE;
    this.size = at;
  }

  private number(value: number): void {
    if ((value | 0) === value && Math.abs(value) < SMALL_INTEGERS) this.smallInteger(value | 0);
    else this.decimal(value);
  }

  private smallInteger(value: number): void {
    this.reserve(5);
    // The sign is written without a branch, which the processor would often mispredict, and kept only if negative.
    this.bytes[this.size] = MINUS;
    const at = this.size + (value >>> 31);
    const word = SMALL_INTEGER_WORDS[Math.abs(value)]!;
    this.view.setInt32(at, word, true);
    this.size = at + 4 - (Math.clz32(word) >> 3);
  }

  private decimal(value: number): void {
    const magnitude = Math.abs(value);
    const millionths = Math.round(magnitude * 1e6);
    // Below a billion there are at most 15 digits, and no two decimals that short are the same double.
    if (!(magnitude < 1e9) || millionths / 1e6 !== magnitude) {
      this.stringify(value);
      return;
    }
    this.reserve(MAX_SHORT_NUMBER_BYTES);
    if (value < 0) this.bytes[this.size++] = MINUS;
    const whole = magnitude | 0;
    this.digits(whole);
    if (whole === magnitude) return;
    // A leading 1 keeps the fraction's leading zeros, and is then overwritten with the decimal point.
    const pointAt = this.size;
    this.digits((millionths - whole * 1e6 + 1e6) | 0);
    this.bytes[pointAt] = POINT;
    while (this.bytes[this.size - 1] === ZERO) this.size--;
  }

  private digits(whole: number): void {
    const { bytes, size } = this;
    let at = size;
    for (let power = 10; power <= whole; power *= 10) at++;
    this.size = at + 1;
    for (; at >= size; at--) {
      const rest = (whole / 10) | 0;
      bytes[at] = ZERO + whole - 10 * rest;
      whole = rest;
    }
  }

  private stringify(value: unknown): void {
    const json = (JSON.stringify(value) as string | undefined) ?? "null";
    this.reserve(3 * json.length);
    this.size += this.bytes.write(json, this.size);
  }

  private byte(code: number): void {
    this.reserve(1);
    this.bytes[this.size++] = code;
  }

  private reserve(byteCount: number): void {
    if (this.size + byteCount > this.bytes.length) this.grow(byteCount);
  }

  private grow(byteCount: number): void {
    const larger = Buffer.allocUnsafeSlow(2 * (this.size + byteCount));
    this.bytes.copy(larger, 0, 0, this.size);
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }
}
