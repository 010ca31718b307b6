import { UsageError } from "../../core/errors.js";
import { placeOf } from "./headers/renames.js";
import type { Row } from "./row.js";

/** The cell that a row must have, keyed by its column's heading or number. */
export type Where = Readonly<Record<string, string | number | boolean>>;

/** Makes the test of `--where`. Returns undefined if every row passes. */
export function rowFilter(
  file: string,
  headings: readonly string[],
  where: Where,
): ((row: Row) => boolean) | undefined {
  const tests = Object.entries(where).map(([source, value]) => {
    const index = placeOf(source, headings);
    if (index < 0) throw new UsageError(`--where names the column "${source}", which ${file} does not have.`);
    return { index, cell: String(value).normalize() };
  });
  if (tests.length === 0) return undefined;
  // A short row is kept, so that it is rejected as malformed.
  return (row) => tests.every(({ index, cell }) => index >= row.width || row.cell(index) === cell);
}

export function describeWhere(where: Where): string {
  return Object.entries(where)
    .map(([source, value]) => `${source}=${String(value)}`)
    .join(" and ");
}
