import lz4 from "lz4js";

const LZ4_FLAGS = { blockChecksums: 0x10, contentSize: 0x08 };
const LZ4_STORED = 0x8000_0000;

/**
 * Returns undefined if the result would be larger than `maxBytes`. The frame is walked here, because lz4js looks for a
 * block's checksum on the wrong side of it.
 */
export function unpackLz4Frame(packed: Buffer, maxBytes: number): Buffer | undefined {
  const flags = packed.readUInt8(4);
  const maxBlockBytes = 4 ** (4 + ((packed.readUInt8(5) >> 4) & 7));
  let [unpacked, size] = [Buffer.alloc(0), 0];
  for (let at = flags & LZ4_FLAGS.contentSize ? 15 : 7; packed.readUInt32LE(at) !== 0;) {
    const header = packed.readUInt32LE(at);
    const block = packed.subarray(at + 4, (at += 4 + (header % LZ4_STORED)));
    if (flags & LZ4_FLAGS.blockChecksums) at += 4;
    if (unpacked.length < size + maxBlockBytes) unpacked = Buffer.concat([unpacked], 2 * size + maxBlockBytes);
    size =
      header >= LZ4_STORED
        ? size + block.copy(unpacked, size)
        : lz4.decompressBlock(block, unpacked, 0, block.length, size);
    if (size > maxBytes) return undefined;
  }
  // The result is copied, so that a small frame does not keep a whole block alive.
  return Buffer.from(unpacked.subarray(0, size));
}
