import type { RandomAccess } from "./random-access.js";

// The layouts here are those of Message.fbs and File.fbs in Arrow's specification.
const FILE_MAGIC = "ARROW1";
const CONTINUATION = -1;
const [SCHEMA, DICTIONARY_BATCH, RECORD_BATCH] = [1, 2, 3];
const BLOCK_BYTES = 24;

export interface MessagePlace {
  readonly start: number;
  readonly byteCount: number;
  /** For a dictionary, its id and whether it adds to the earlier one of that id. */
  readonly dictionary?: { readonly id: bigint; readonly isDelta: boolean };
}

/** Where the messages of an Arrow file or stream lie, so that they can be decoded one at a time. */
export interface MessageIndex {
  readonly schema: Buffer;
  /** Each dictionary comes before the batches that use it. */
  readonly places: readonly MessagePlace[];
  readonly isStream: boolean;
  readonly hasEnd: boolean;
}

/** A table in a FlatBuffer. */
class FlatTable {
  static rootOf(bytes: Buffer): FlatTable {
    return new FlatTable(bytes, bytes.readUInt32LE(0));
  }

  private constructor(
    private readonly bytes: Buffer,
    readonly start: number,
  ) {}

  /** Reads the signed integer in a field, which is 0 if the field is absent. */
  integer(field: number, byteCount: 1 | 2 | 8): bigint {
    const at = this.placeOf(field);
    if (at === undefined) return 0n;
    return byteCount === 8 ? this.bytes.readBigInt64LE(at) : BigInt(this.bytes.readIntLE(at, byteCount));
  }

  table(field: number): FlatTable {
    const at = this.placeOf(field)!;
    return new FlatTable(this.bytes, at + this.bytes.readUInt32LE(at));
  }

  /** Reads the offsets in a list of blocks. */
  blockStarts(field: number): number[] {
    if (this.placeOf(field) === undefined) return [];
    const { start } = this.table(field);
    const starts: number[] = [];
    for (let index = 0; index < this.bytes.readUInt32LE(start); index++)
      starts.push(Number(this.bytes.readBigInt64LE(start + 4 + index * BLOCK_BYTES)));
    return starts;
  }

  private placeOf(field: number): number | undefined {
    const [layout, entry] = [this.start - this.bytes.readInt32LE(this.start), 4 + 2 * field];
    const offset = entry < this.bytes.readUInt16LE(layout) ? this.bytes.readUInt16LE(layout + entry) : 0;
    return offset === 0 ? undefined : this.start + offset;
  }
}

export async function indexMessages(source: RandomAccess): Promise<MessageIndex> {
  const isFile = (await source.read(0, FILE_MAGIC.length)).toString() === FILE_MAGIC;
  return isFile ? indexFile(source) : indexStream(source);
}

/** A file is read by its footer, because not every writer makes a valid stream of the rest. */
async function indexFile(source: RandomAccess): Promise<MessageIndex> {
  const tailStart = source.size - FILE_MAGIC.length - 4;
  const tail = await source.read(tailStart, FILE_MAGIC.length + 4);
  if (tail.toString("latin1", 4) !== FILE_MAGIC) throw new RangeError("The footer is missing.");
  const bytes = await source.read(tailStart - tail.readInt32LE(), tail.readInt32LE());
  const footer = FlatTable.rootOf(bytes);
  const places: MessagePlace[] = [];
  for (const start of [...footer.blockStarts(2), ...footer.blockStarts(3)]) {
    const message = await messageAt(source, start);
    if (!message || message.type === SCHEMA) throw new RangeError("A batch is missing.");
    places.push(message);
  }
  return { schema: schemaMessage(bytes, footer), places, isStream: false, hasEnd: true };
}

async function indexStream(source: RandomAccess): Promise<MessageIndex> {
  const first = await messageAt(source, 0);
  if (first?.type !== SCHEMA) throw new RangeError("The schema is missing.");
  const schema = await source.read(0, first.byteCount);
  const places: MessagePlace[] = [];
  let start = first.byteCount;
  while (start < source.size) {
    const message = await messageAt(source, start);
    if (!message && start + 8 < source.size) throw new RangeError("More follows the end of the stream.");
    if (!message) break;
    places.push(message);
    start += message.byteCount;
  }
  return { schema, places, isStream: true, hasEnd: start < source.size };
}

/** Returns undefined at the mark that ends a stream. */
async function messageAt(source: RandomAccess, start: number): Promise<(MessagePlace & { type: number }) | undefined> {
  const prefix = await source.read(start, 8);
  const prefixBytes = prefix.readInt32LE() === CONTINUATION ? 8 : 4;
  const headerBytes = prefix.readInt32LE(prefixBytes - 4);
  if (headerBytes === 0) return undefined;
  const message = FlatTable.rootOf(await source.read(start + prefixBytes, headerBytes));
  const [type, bodyBytes] = [Number(message.integer(1, 1)), Number(message.integer(3, 8))];
  const byteCount = prefixBytes + headerBytes + bodyBytes;
  if (type < SCHEMA || type > RECORD_BATCH || bodyBytes < 0 || start + byteCount > source.size)
    throw new RangeError("A message is not whole.");
  if (type !== DICTIONARY_BATCH) return { type, start, byteCount };
  const header = message.table(2);
  return { type, start, byteCount, dictionary: { id: header.integer(0, 8), isDelta: header.integer(2, 1) !== 0n } };
}

/** Puts the head of a message before a footer, so that the footer's schema becomes that message's. */
function schemaMessage(footerBytes: Buffer, footer: FlatTable): Buffer {
  const [layoutStart, tableStart, headBytes] = [4, 16, 32];
  const head = Buffer.alloc(headBytes);
  head.writeUInt32LE(tableStart);
  // The sizes of the layout and the table, and then the offsets of the version, the type and the schema.
  for (const [index, value] of [10, 12, 8, 10, 4].entries()) head.writeUInt16LE(value, layoutStart + 2 * index);
  head.writeInt32LE(tableStart - layoutStart, tableStart);
  head.writeUInt32LE(headBytes + footer.table(1).start - (tableStart + 4), tableStart + 4);
  head.writeInt16LE(Number(footer.integer(0, 2)), tableStart + 8);
  head.writeUInt8(SCHEMA, tableStart + 10);
  return Buffer.concat([
    new Uint8Array(Int32Array.of(CONTINUATION, headBytes + footerBytes.length).buffer),
    head,
    footerBytes,
  ]);
}
