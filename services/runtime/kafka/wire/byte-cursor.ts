/** Reads the big-endian fields of Kafka's protocol. Past the end it throws a `RangeError`. */
export class ByteCursor {
  private at = 0;

  // These are cached, because each read of `buffer.buffer` or `buffer.byteOffset` is a call into the engine.
  private readonly memory: ArrayBufferLike;
  private readonly memoryOffset: number;

  constructor(readonly buffer: Buffer) {
    this.memory = buffer.buffer;
    this.memoryOffset = buffer.byteOffset;
  }

  get unreadBytes(): number {
    return this.buffer.length - this.at;
  }

  int16(): number {
    return this.buffer.readInt16BE(this.skip(2));
  }

  int32(): number {
    return this.buffer.readInt32BE(this.skip(4));
  }

  /** The result is exact up to 2^53, which offsets, times and producer ids stay far below. */
  int64(): number {
    return Number(this.buffer.readBigInt64BE(this.skip(8)));
  }

  /** Reads an integer of seven bits a byte. */
  unsignedVarint(): number {
    let unsigned = 0;
    for (let place = 1; ; place *= 128) {
      const byte = this.buffer[this.skip(1)]!;
      unsigned += (byte & 0x7f) * place;
      if (byte < 0x80) return unsigned;
    }
  }

  /** Reads a zigzag-encoded integer of seven bits a byte. */
  varint(): number {
    // Most are lengths and offsets of one or two bytes, for which integer arithmetic will do.
    if (this.at + 1 < this.buffer.length) {
      const first = this.buffer[this.at]!;
      const second = first < 0x80 ? 0 : this.buffer[this.at + 1]!;
      if (second < 0x80) {
        this.at += 1 + (first >> 7);
        return (((first & 0x7f) | (second << 7)) >> 1) ^ -(first & 1);
      }
    }
    const unsigned = this.unsignedVarint();
    return unsigned % 2 === 0 ? unsigned / 2 : -(unsigned + 1) / 2;
  }

  /** Reads `length` bytes. A negative length stands for null. */
  bytes(length: number): Buffer | null {
    return this.bytesAt(this.skip(Math.max(0, length)), length);
  }

  /** Returns the bytes of a field that was skipped earlier. A negative length stands for null. */
  bytesAt(at: number, length: number): Buffer | null {
    return length < 0 ? null : Buffer.from(this.memory, this.memoryOffset + at, length);
  }

  /** Moves past `byteCount` bytes, and returns the position before the move. */
  skip(byteCount: number): number {
    if (!(byteCount >= 0 && byteCount <= this.unreadBytes)) throw new RangeError("A field runs past the end.");
    this.at += byteCount;
    return this.at - byteCount;
  }
}
