import { IsoTimeBytes } from "./iso-time-bytes.js";
import { KnownTexts } from "./known-texts.js";

const SPACE = 0x20;
const QUOTE = 0x22;
const COMMA = 0x2c;
const POINT = 0x2e;
const ZERO = 0x30;
const BACKSLASH = 0x5c;
const OPEN_BRACE = 0x7b;
const CLOSE_BRACE = 0x7d;
const TILDE = 0x7e;
const UNUSUAL = -1;
/** Up to this many digits make an exact integer, and dividing that by a power of ten rounds only once. */
const MAX_EXACT_DIGITS = 15;
const POWERS_OF_TEN = Float64Array.from({ length: MAX_EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

/** A time is ISO 8601 text or a number, and is read as a number. */
export type FieldKind = "text" | "number" | "time";

export class FlatField {
  /** The value that was last read: NaN or undefined if the field was absent. */
  number = NaN;
  text: string | undefined = undefined;
  /** The field that followed this one last time. A sender keeps to one order, so the guess nearly always holds. */
  next: FlatField = this;
  readonly label: Uint8Array;

  constructor(
    name: string,
    readonly kind: FieldKind,
  ) {
    this.label = new TextEncoder().encode(`"${name}":`);
  }
}

/**
 * Reads a JSON object of known fields straight from its bytes, several times as fast as `JSON.parse`. It knows only
 * printable ASCII without escapes, numbers without a sign or an exponent, and a space after a colon or a comma.
 */
export class FlatJsonReader {
  private readonly beforeFirst = new FlatField("", "text");
  private readonly texts = new KnownTexts();
  private readonly times = new IsoTimeBytes();

  constructor(private readonly fields: readonly FlatField[]) {
    this.beforeFirst.next = fields[0]!;
  }

  /** Sets each field's value, or returns false if the bytes are anything else, valid JSON or not. */
  read(bytes: Buffer, start: number, end: number): boolean {
    // With the closing brace known to be there, no number can run past the end.
    const last = end - 1;
    if (last <= start || bytes[start] !== OPEN_BRACE || bytes[last] !== CLOSE_BRACE) return false;
    const { fields } = this;
    for (let i = 0; i < fields.length; i++) {
      fields[i]!.number = NaN;
      fields[i]!.text = undefined;
    }
    for (let at = start + 1, previous = this.beforeFirst; ;) {
      const field = hasLabel(previous.next, bytes, at, last) ? previous.next : this.fieldAt(bytes, at, last);
      if (!field) return false;
      previous = previous.next = field;
      at += field.label.length;
      if (bytes[at] === SPACE) at++;
      at = bytes[at] === QUOTE ? this.readText(field, bytes, at + 1, last) : readNumber(field, bytes, at);
      if (at === last) return true;
      if (at === UNUSUAL || bytes[at++] !== COMMA) return false;
      if (bytes[at] === SPACE) at++;
    }
  }

  private fieldAt(bytes: Buffer, at: number, last: number): FlatField | undefined {
    return this.fields.find((field) => hasLabel(field, bytes, at, last));
  }

  /** Returns the position after the closing quote. */
  private readText(field: FlatField, bytes: Buffer, start: number, last: number): number {
    let end = start;
    for (let byte = bytes[end]!; byte !== QUOTE; byte = bytes[++end]!)
      if (end >= last || byte < SPACE || byte > TILDE || byte === BACKSLASH) return UNUSUAL;
    if (field.kind === "text") field.text = this.texts.of(bytes, start, end);
    else if (field.kind === "number" || Number.isNaN((field.number = this.times.read(bytes, start, end))))
      return UNUSUAL;
    return end + 1;
  }
}

function hasLabel({ label }: FlatField, bytes: Buffer, at: number, last: number): boolean {
  if (at + label.length > last) return false;
  for (let i = 0; i < label.length; i++) if (bytes[at + i] !== label[i]) return false;
  return true;
}

/** Returns the position after the number. */
function readNumber(field: FlatField, bytes: Buffer, start: number): number {
  let at = start;
  let digits = 0;
  let pointAt = -1;
  for (; ; at++) {
    const digit = bytes[at]! - ZERO;
    if (digit >>> 0 < 10) digits = 10 * digits + digit;
    else if (digit === POINT - ZERO && pointAt < 0) pointAt = at;
    else break;
  }
  const wholeCount = (pointAt < 0 ? at : pointAt) - start;
  const decimalCount = pointAt < 0 ? 0 : at - pointAt - 1;
  const isJson = wholeCount > 0 && pointAt !== at - 1 && (wholeCount === 1 || bytes[start] !== ZERO);
  if (!isJson || field.kind === "text") return UNUSUAL;
  field.number =
    wholeCount + decimalCount <= MAX_EXACT_DIGITS
      ? digits / POWERS_OF_TEN[decimalCount]!
      : Number(bytes.toString("latin1", start, at));
  return at;
}
