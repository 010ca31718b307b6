import { open, readFile, rename, rm, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { messageOf } from "../../core/errors.js";
import { syncFolder } from "../../core/files/sync-folder.js";
import { NotStored, Outage } from "../outage.js";

const DISK_FULL_CODES = ["ENOSPC", "EDQUOT", "EFBIG"];

export class DiskFull extends NotStored {}

/** Turns a failure of the file system into an `Outage`. */
export async function viaDisk<Result>(path: string, call: Promise<Result>): Promise<Result> {
  try {
    return await call;
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (syscall === undefined) throw error;
    if (DISK_FULL_CODES.includes(code!))
      throw new DiskFull(`There is no room for ${path} (${code!}). Free some space.`);
    throw new Outage(`Cannot use ${path}: ${messageOf(error).split(",")[0]!}.`);
  }
}

export function isFileNotFound(error: unknown): boolean {
  return (error as NodeJS.ErrnoException).code === "ENOENT";
}

export function readIfPresent(path: string): Promise<Buffer | undefined> {
  return viaDisk(
    path,
    readFile(path).catch((error: unknown) => {
      if (!isFileNotFound(error)) throw error;
      return undefined;
    }),
  );
}

/** Replaces a file atomically: after any crash it is the whole old file or the whole new one. */
export function replaceFile(path: string, pieces: Iterable<Uint8Array>): Promise<void> {
  const draft = `${path}.draft`;
  async function replace(): Promise<void> {
    const file = await open(draft, "w");
    try {
      await writeFile(file, pieces);
      await file.datasync();
    } finally {
      await file.close();
    }
    await rename(draft, path);
    await syncFolder(dirname(path));
  }
  return viaDisk(
    path,
    replace().finally(() => rm(draft, { force: true })),
  );
}
