import { stat } from "node:fs/promises";
import { STANDARD_INPUT } from "./file-bytes.js";

/** Whether a file can be read only once. A name that is not found may lie inside an archive, and so counts as none. */
export async function isPipe(file: string): Promise<boolean> {
  const found = await stat(file).catch(() => undefined);
  return file === STANDARD_INPUT || (found !== undefined && !found.isFile() && !found.isDirectory());
}
