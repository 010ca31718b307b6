import { appendFile, realpath, rename, rm, stat } from "node:fs/promises";
import { basename, dirname, join, sep } from "node:path";
import { UsageError } from "../../core/errors.js";
import { containerOf } from "../../io/tables/files/table-text.js";
import type { ResultText } from "../../io/tables/parquet/text-to-parquet.js";
import type { Invocation } from "../options/invocation.js";
import { assertWritable, unwritable } from "./output-file.js";

const ENDINGS = { csv: /\.csv$/i, jsonl: /\.(jsonl|ndjson)$/i, parquet: /\.(parquet|parq|pq)$/i };

/** Where a job's results go. */
export interface Results<Piece = string | Buffer> {
  write(piece: Piece): Promise<void>;
  finish(): Promise<void>;
  /** Is called in place of `finish` when the job fails. */
  abandon(): Promise<void>;
}

/**
 * Opens the file that `--out` names, if it is given. The file appears whole or not at all. Only the flag counts, since a
 * variable or a config file names the model that `train` writes.
 */
export async function openResultFile(
  { args: [, ...files], options, sources }: Invocation,
  text: ResultText,
  sideTables: readonly string[] = [],
): Promise<Results | undefined> {
  const file = sources.flags.out === undefined ? undefined : options.out;
  if (file === undefined) return undefined;
  const isParquet = ENDINGS.parquet.test(file);
  if (!isParquet && !ENDINGS[text.format].test(file))
    throw new UsageError(`--out takes a file that ends in .parquet or .${text.format}, which ${file} does not.`);
  const inputs = await Promise.all([...files, ...sideTables].map(containerOf));
  await assertWritable(file, inputs);
  await assertApart(file, isParquet ? inputs : [], options.rejected);
  if ((await stat(file).catch(() => undefined))?.isFile() === false) throw unwritable(file, "it is not a plain file");

  // The draft is hidden, so that it is no part of its folder's table if the job is killed.
  const draft = join(dirname(file), `.${basename(file)}.${process.pid}.partial`);
  const writer = isParquet
    ? new (await import("../../io/tables/parquet/text-to-parquet.js")).TextToParquet(draft, text)
    : { write: (lines: string | Buffer) => appendFile(draft, lines), finish: () => appendFile(draft, "") };
  const abandon = (): Promise<void> => rm(draft, { force: true });
  const fail = async (error: unknown): Promise<never> => {
    await abandon();
    throw unwritable(file, error);
  };
  await abandon();
  return {
    write: (lines) => writer.write(lines).catch(fail),
    finish: () =>
      writer
        .finish()
        .then(() => rename(draft, file))
        .catch(fail),
    abandon,
  };
}

/** A Parquet file inside a folder that is read would replace one of its parts, or become one. */
async function assertApart(file: string, inputs: readonly string[], rejected: string | undefined): Promise<void> {
  const placeOf = async (path: string): Promise<string> =>
    join(await realpath(dirname(path)).catch(() => ""), basename(path));
  const place = await placeOf(file);
  if (rejected !== undefined && place === (await placeOf(rejected)))
    throw new UsageError("--out and --rejected name the same file.");
  for (const input of inputs) {
    if (place.startsWith((await realpath(input).catch(() => input)) + sep))
      throw new UsageError(`${file} lies inside the input ${input}. Name a file outside it.`);
  }
}
