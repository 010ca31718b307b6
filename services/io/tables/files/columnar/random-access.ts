import { open } from "node:fs/promises";

export interface RandomAccess {
  readonly size: number;
  /** Returns the bytes in a buffer of their own. It throws if they lie beyond the end. */
  read(start: number, byteCount: number): Promise<Buffer>;
}

/** The file is open only during a read, so that a folder of thousands needs no more handles than one file. */
export function fileAccess(file: string, size: number): RandomAccess {
  return checkedAccess(size, async (target, start) => {
    const handle = await open(file);
    const { bytesRead } = await handle.read(target, 0, target.length, start).finally(() => handle.close());
    return bytesRead;
  });
}

export function memoryAccess(bytes: Buffer): RandomAccess {
  return checkedAccess(bytes.length, (target, start) => bytes.copy(target, 0, start));
}

function checkedAccess(size: number, fill: (target: Buffer, start: number) => Promise<number> | number): RandomAccess {
  return {
    size,
    async read(start, byteCount) {
      const target = start >= 0 && start + byteCount <= size ? Buffer.allocUnsafeSlow(byteCount) : undefined;
      if (!target || (await fill(target, start)) < byteCount)
        throw new RangeError("A part lies beyond the file's end.");
      return target;
    },
  };
}
