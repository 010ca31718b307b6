import type { TableText } from "../../../../../io/tables/files/table-text.js";
import { openTable } from "../../../../../io/tables/open-table.js";
import { badSchedule, type StaticFiles } from "./static-files.js";

type TakeRow = (cells: string[], place: () => string) => unknown;

/** Gives `take` each row's cells, the required columns first. A missing cell is empty, and so is a missing file. */
export async function eachRow(
  files: StaticFiles,
  name: string,
  required: readonly string[],
  optional: readonly string[],
  take: TakeRow,
): Promise<number> {
  const text = await files.open(name);
  if (!text || (await isBlank(text))) return 0;
  const byName = (names: readonly string[]): Record<string, string[]> =>
    Object.fromEntries(names.map((each) => [each, []]));
  const table = await openTable(text, { gtfs: { required: byName(required), optional: byName(optional) } });
  const indexes = [...required, ...optional].map((each) => table.columns[each]?.index ?? Infinity);
  let rowCount = 0;
  const batches = table.rows((row) => {
    rowCount++;
    take(
      indexes.map((index) => (index < row.width ? row.writtenCell(index) : "")),
      () => `${text.file} line ${row.line}`,
    );
    return undefined;
  });
  for await (const _ of batches);
  return rowCount;
}

/** As `eachRow`, for a file that a feed cannot do without. */
export async function eachRequiredRow(...given: Parameters<typeof eachRow>): Promise<void> {
  const [{ path }, name] = given;
  if ((await eachRow(...given)) === 0) throw badSchedule(`${path} has no ${name}, or it has no rows.`);
}

async function isBlank(text: TableText): Promise<boolean> {
  for await (const chunk of text.bytes()) if (/\S/.test(chunk.toString())) return false;
  return true;
}
