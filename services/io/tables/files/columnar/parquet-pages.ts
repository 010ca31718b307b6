import { brotliDecompressSync, gunzipSync } from "node:zlib";
import { decompress as unpackZstd } from "fzstd";
import type { ColumnMetaData, Compressors, DecodedArray, PageHeader, SchemaTree } from "hyparquet";
import { parquetHeader, readPage } from "hyparquet/src/column.js";
import { convert, DEFAULT_PARSERS } from "hyparquet/src/convert.js";
import { getMaxDefinitionLevel } from "hyparquet/src/schema.js";
import lz4 from "lz4js";
import { crc32 } from "../crc32.js";
import type { RandomAccess } from "./random-access.js";

/** A page's header does not state its own length. It is short unless it holds statistics of long texts. */
const HEADER_BYTE_COUNTS = [1024, 64 * 1024, 16 * 1024 * 1024];

const CODECS: Compressors = {
  GZIP: (packed, maxOutputLength) => gunzipSync(packed, { maxOutputLength: maxOutputLength + 1 }),
  BROTLI: (packed, maxOutputLength) => brotliDecompressSync(packed, { maxOutputLength: maxOutputLength + 1 }),
  ZSTD: (packed) => unpackZstd(packed),
  LZ4_RAW: (packed, byteCount) => unpackLz4Blocks([packed], byteCount),
  LZ4: (packed, byteCount) => unpackLz4Blocks(hadoopBlocks(packed) ?? [packed], byteCount),
};

/** Timestamps stay the integers that they are stored as. */
const PARSERS = { ...DEFAULT_PARSERS, timestampFromNanoseconds: (nanoseconds: bigint): bigint => nanoseconds };

/** Reads a column of one row group, a page at a time, because a row group may hold a whole file. */
export class ColumnPages {
  private readonly decoder: Parameters<typeof readPage>[2];
  private readonly end: number;
  private position: number;
  private dictionary: DecodedArray | undefined;
  private page: DecodedArray = [];
  private takenCount = 0;

  /** `element` says which conversions the library is to make. */
  constructor(
    private readonly source: RandomAccess,
    chunk: ColumnMetaData,
    schemaPath: SchemaTree[],
    element: SchemaTree["element"],
  ) {
    const { type, codec, path_in_schema: pathInSchema } = chunk;
    this.decoder = {
      type,
      codec,
      pathInSchema,
      element,
      schemaPath,
      parsers: PARSERS,
      compressors: CODECS,
      utf8: false,
    };
    this.position = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
    this.end = Math.min(source.size, this.position + Number(chunk.total_compressed_size));
  }

  async take(rowCount: number): Promise<unknown[]> {
    const values: unknown[] = [];
    while (values.length < rowCount) {
      if (this.takenCount === this.page.length) [this.page, this.takenCount] = [await this.nextPage(), 0];
      const { page, takenCount } = this;
      this.takenCount = Math.min(page.length, takenCount + rowCount - values.length);
      for (let at = takenCount; at < this.takenCount; at++) values.push(page[at]);
    }
    if (values.includes(undefined)) throw new RangeError("A value is not in its dictionary.");
    return values;
  }

  private async nextPage(): Promise<DecodedArray> {
    const header = await this.nextHeader();
    const bytes = await this.source.read(this.position, header.compressed_page_size);
    this.position += bytes.length;
    if (header.crc !== undefined && header.crc >>> 0 !== crc32([bytes])) throw new RangeError("A checksum is wrong.");
    const reader = { view: new DataView(bytes.buffer), offset: 0 };
    const { data = [], definitionLevels } = readPage(reader, header, this.decoder, this.dictionary, 0);
    if (header.type === "DICTIONARY_PAGE") {
      this.dictionary = convert(data, this.decoder);
      return [];
    }
    if (!definitionLevels?.length) return data;
    // The field of a struct comes without its nulls.
    const presentLevel = getMaxDefinitionLevel(this.decoder.schemaPath);
    let next = 0;
    return Array.from(definitionLevels, (level): unknown => (level === presentLevel ? data[next++] : null));
  }

  private async nextHeader(): Promise<PageHeader> {
    for (const byteCount of this.position < this.end ? HEADER_BYTE_COUNTS : []) {
      const bytes = await this.source.read(this.position, Math.min(byteCount, this.source.size - this.position));
      const reader = { view: new DataView(bytes.buffer), offset: 0 };
      try {
        const header = parquetHeader(reader);
        if (reader.offset >= bytes.length || !(header.type as string | undefined)) continue;
        this.position += reader.offset;
        return header;
      } catch (error) {
        if (!(error instanceof RangeError)) throw new RangeError("A page's header is damaged.", { cause: error });
      }
    }
    throw new RangeError("A column ends early.");
  }
}

function unpackLz4Blocks(blocks: readonly Uint8Array[], byteCount: number): Uint8Array {
  const bytes = new Uint8Array(byteCount);
  const size = blocks.reduce((start, block) => lz4.decompressBlock(block, bytes, 0, block.length, start), 0);
  if (size !== byteCount) throw new RangeError("A page has the wrong length.");
  return bytes;
}

/** Hadoop puts two lengths before each block, and other writers of the same codec put none. */
function hadoopBlocks(packed: Uint8Array): Uint8Array[] | undefined {
  const view = new DataView(packed.buffer, packed.byteOffset, packed.length);
  const blocks: Uint8Array[] = [];
  let at = 0;
  while (at + 8 < packed.length) blocks.push(packed.subarray(at + 8, (at += 8 + view.getUint32(at + 4))));
  return at === packed.length ? blocks : undefined;
}
