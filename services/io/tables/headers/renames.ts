import { UsageError } from "../../../core/errors.js";
import { Headings, plainName, type Layout } from "./headings.js";

/** Stands in a header for a column that is not read. */
export const LEFT_OUT = "-";

/** `source` is a heading or a column's number. An empty one says that the table has no such column. */
export interface Rename {
  readonly name: string;
  readonly source: string;
}

/** Parses NAME=HEADING, NAME=NUMBER or NAME=. */
export function renameOf(item: string, layouts: readonly Layout[], option: string): Rename {
  const [name, source] = item.split(/=(.*)/s).map((part) => part.trim()) as [string, string];
  const roles = synonymListsOf(layouts);
  if (new Headings([name]).find(roles.flat()).length > 0) return { name, source };
  throw new UsageError(
    `${option} knows no column ${name}. It knows ${[...new Set(roles.map(([role]) => role))].join(", ")}.`,
  );
}

/** Finds a column by its heading or its number. Returns -1 if there is none. */
export function placeOf(source: string, headings: readonly string[]): number {
  if (/^\d+$/.test(source)) return Number(source) <= headings.length ? Number(source) - 1 : -1;
  const exact = headings.indexOf(source);
  return exact >= 0 ? exact : headings.findIndex((heading) => plainName(heading) === plainName(source));
}

/**
 * Applies the user's renames, and blanks other columns that would match the same name. Returns undefined if a source
 * column is not among `headings`.
 */
export function renamed(
  cells: readonly string[],
  renames: readonly Rename[],
  layouts: readonly Layout[],
  headings = cells,
): string[] | undefined {
  const moves = renames.filter(({ source }) => source !== "");
  if (moves.some(({ source }) => placeOf(source, headings) < 0)) return undefined;
  const result = [...cells];
  const synonymLists = synonymListsOf(layouts);
  for (const { name, source } of renames) {
    const synonyms =
      synonymLists.find((names) => names[0] === name) ?? synonymLists.find((names) => names.includes(name)) ?? [];
    const rivals = source === "" ? synonyms : synonyms.slice(0, synonyms.indexOf(name) + 1);
    for (const place of new Headings(cells).find([name, ...rivals]).flat()) result[place] = LEFT_OUT;
  }
  for (const { name, source } of moves) result[placeOf(source, headings)] = name;
  return result;
}

function synonymListsOf(layouts: readonly Layout[]): string[][] {
  return layouts.flatMap(({ required, optional }) =>
    Object.entries({ ...required, ...optional }).map((role) => role.flat()),
  );
}
