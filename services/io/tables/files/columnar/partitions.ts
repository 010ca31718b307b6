import { lstat, readdir, stat } from "node:fs/promises";
import { basename, dirname, join, resolve, sep } from "node:path";
import { unescape } from "node:querystring";
import { fileStem } from "../file-bytes.js";
import { unreadable } from "../unreadable.js";

const PARTITION = /^([^=]+)=(.*)$/s;
const HIVE_NULL = "__HIVE_DEFAULT_PARTITION__";
/** Writers mark their own bookkeeping so, as in `_SUCCESS`, `_temporary` and `.part-0.parquet.crc`. */
const HIDDEN = /^(\.|_(?!.*=))|_\$folder\$$/;
/** A name that numbers a part, or gives its day or month, and so says nothing of what the rows are about. */
const PART_NAME =
  /^((part|data|chunk|batch)([-_.]?\d.*)?|[\da-f]{8}-?[\da-f]{4}.*|\d\d?|0{7}\d|\d{6}_\d.*|\d{4}-\d\d(-\d\d)?|(19|20)\d{6}(_.*)?)$/i;
const MAX_DEPTH = 16;
const IN_NUMBER_ORDER = (a: string, b: string): number => a.localeCompare(b, "en", { numeric: true });

export interface PartGroup {
  readonly name: string;
  readonly paths: readonly string[];
}

/** `bars/symbol=BRK%2FB/year=2024/part-0.parquet` has the symbol BRK/B and the year 2024. */
export function partitionValues(file: string): [key: string, value: string][] {
  const folders = dirname(resolve(file)).split(sep);
  const end = folders.findLastIndex((folder) => !PART_NAME.test(folder)) + 1;
  const start = folders.slice(0, end).findLastIndex((folder) => !PARTITION.test(folder)) + 1;
  return folders.slice(start, end).map((folder) => {
    const [, key, value] = PARTITION.exec(folder)!;
    return [unescape(key!), value === HIVE_NULL ? "" : unescape(value!)];
  });
}

export function isHidden(path: string): boolean {
  return path.split("/").some((name) => HIDDEN.test(name));
}

/** Lists the files at any depth of a folder, by their paths within it. */
export async function filesIn(folder: string, depth = 0): Promise<string[]> {
  const names = await readdir(folder).catch((error: unknown) => Promise.reject(unreadable(folder, error)));
  if (names.includes("_delta_log") || names.includes(".hoodie") || (await isIceberg(folder, names)))
    throw unreadable(
      folder,
      "it is a Delta, Hudi or Iceberg table, whose files include deleted rows. Export it as plain Parquet",
    );
  if (depth > MAX_DEPTH) throw unreadable(folder, `it lies more than ${MAX_DEPTH} folders deep`);
  const paths: string[] = [];
  for (const name of names.filter((each) => !isHidden(each))) {
    const path = join(folder, name);
    const found = await stat(path).catch((error: unknown) => Promise.reject(unreadable(path, error)));
    // A link may lead anywhere, so it is followed only to a partition. Otherwise it counts as a file that is left out.
    const isStrayLink = found.isDirectory() && !name.includes("=") && (await lstat(path)).isSymbolicLink();
    if (found.isFile() || isStrayLink) paths.push(name);
    else if (found.isDirectory()) for (const inner of await filesIn(path, depth + 1)) paths.push(`${name}/${inner}`);
  }
  return paths;
}

async function isIceberg(folder: string, names: readonly string[]): Promise<boolean> {
  const inner = names.includes("metadata") ? await readdir(join(folder, "metadata")).catch(() => []) : [];
  return inner.some((name) => name.endsWith(".metadata.json"));
}

/**
 * Groups a folder's files into tables. Files whose paths differ only in partitions and numbers of parts are one table,
 * but `AAPL.parquet` and `MSFT.parquet` are two, since only their names may tell their rows apart.
 */
export function groupParts(folder: string, paths: readonly string[]): PartGroup[] {
  const groups = new Map<string, string[]>();
  for (const path of paths.toSorted(IN_NUMBER_ORDER)) {
    const names = [...path.split("/").slice(0, -1), fileStem(path)];
    const key = names.filter((name) => !PARTITION.test(name) && !PART_NAME.test(name)).join("/");
    (groups.get(key) ?? groups.set(key, []).get(key)!).push(path);
  }
  const lastNames = Array.from(groups.keys(), (key) => basename(key));
  const areDistinct = new Set(lastNames).size === groups.size;
  const areAlike = new Set(lastNames).size === 1;
  return Array.from(groups, ([key, own]) => ({
    name: key === "" ? fileStem(resolve(folder)) : areDistinct ? basename(key) : areAlike ? dirname(key) : key,
    paths: own,
  }));
}
