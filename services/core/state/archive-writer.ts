import type { Archive, NumberArray, Persistent } from "./archive.js";

const NAN_HIGH_BITS = 0x7ff80000;

/** Writes state as little-endian binary. Strings, arrays, lists and maps start with a 32-bit length. */
class ArchiveWriter implements Archive {
  readonly loading = false;
  private buffer = Buffer.allocUnsafeSlow(64 * 1024);
  private view = new DataView(this.buffer.buffer);
  private size = 0;

  /** A state may save a part of itself in the middle of this, which then takes the space after what is written. */
  save(state: Persistent): Buffer {
    const start = this.size;
    try {
      state.persist(this);
      return Buffer.from(this.buffer.subarray(start, this.size));
    } finally {
      this.size = start;
    }
  }

  number(value: number): number {
    this.writeNumber(this.reserve(8), value);
    return value;
  }

  boolean(value: boolean): boolean {
    const at = this.reserve(1);
    this.buffer[at] = value ? 1 : 0;
    return value;
  }

  string(value: string): string {
    // UTF-16, because UTF-8 would replace a lone surrogate and the restored state would differ.
    this.length(value.length);
    const at = this.reserve(value.length * 2);
    this.buffer.write(value, at, "utf16le");
    return value;
  }

  numbers(values: NumberArray): void {
    this.length(values.length);
    if (Array.isArray(values)) {
      const at = this.reserve(8 * values.length);
      for (let i = 0; i < values.length; i++) this.writeNumber(at + 8 * i, values[i]!);
    } else {
      const at = this.reserve(values.byteLength);
      this.buffer.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), at);
    }
  }

  list(items: Persistent[]): void {
    this.length(items.length);
    for (const item of items) item.persist(this);
  }

  map(items: Map<string, Persistent>): void {
    this.length(items.size);
    for (const [key, item] of items) {
      this.string(key);
      item.persist(this);
    }
  }

  private writeNumber(at: number, value: number): void {
    // Processors differ on the bits of a NaN, and equal states must give equal bytes.
    if (Number.isNaN(value)) {
      this.view.setUint32(at, 0, true);
      this.view.setUint32(at + 4, NAN_HIGH_BITS, true);
    } else this.view.setFloat64(at, value, true);
  }

  private length(count: number): void {
    const at = this.reserve(4);
    this.buffer.writeUInt32LE(count, at);
  }

  private reserve(byteCount: number): number {
    const at = this.size;
    this.size += byteCount;
    if (this.size > this.buffer.length) {
      const larger = Buffer.allocUnsafeSlow(2 * this.size);
      this.buffer.copy(larger, 0, 0, at);
      this.buffer = larger;
      this.view = new DataView(larger.buffer);
    }
    return at;
  }
}

const writer = new ArchiveWriter();

/** Returns the bytes from which `loadState` restores this state. */
export function saveState(state: Persistent): Buffer {
  return writer.save(state);
}
