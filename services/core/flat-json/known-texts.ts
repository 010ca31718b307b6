const MAX_TEXTS = 100_000;
const SMALL_INTEGER_BITS = 0x3fffffff;

/** Turns ASCII bytes into strings. The same bytes give the very same string, which a `Map` then finds without reading it. */
export class KnownTexts {
  private readonly byHash = new Map<number, string>();

  of(bytes: Buffer, start: number, end: number): string {
    let hash = 0;
    for (let at = start; at < end; at++) hash = (Math.imul(hash, 131) + bytes[at]!) & SMALL_INTEGER_BITS;
    const known = this.byHash.get(hash);
    if (known !== undefined && spellsAscii(bytes, start, end, known)) return known;
    if (this.byHash.size >= MAX_TEXTS) this.byHash.clear();
    const text = bytes.toString("latin1", start, end);
    this.byHash.set(hash, text);
    return text;
  }
}

/** Whether the bytes are ASCII, and are those of `text`. */
export function spellsAscii(bytes: Uint8Array, start: number, end: number, text: string): boolean {
  if (end - start !== text.length) return false;
  for (let at = start; at < end; at++) if (bytes[at]! > 0x7f || bytes[at] !== text.charCodeAt(at - start)) return false;
  return true;
}
