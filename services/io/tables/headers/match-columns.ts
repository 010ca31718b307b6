import { SignalboxError } from "../../../core/errors.js";
import type { Column, Table } from "../table.js";
import type { Header, HeaderSearch } from "./find-header.js";
import { Headings, plainName, type Layout } from "./headings.js";

/** Finds each of a layout's columns among `cells`, which are the header's. Throws if two have the same name. */
export function matchColumns(
  layout: Layout,
  cells: readonly string[],
  sample: Table["sample"],
  header: Header,
  { file, firstLine, given, option }: HeaderSearch,
): Column[] {
  const headings = new Headings(cells);
  const givenNames = given.filter((item) => !item.endsWith("=")).map((item) => item.split("=")[0]!.trim());
  return Object.keys({ ...layout.required, ...layout.optional }).flatMap((name) => {
    const [index, another] = placesOf(headings, namesFor(layout, name, givenNames.includes(name)), sample).filter(
      (place) => name in layout.required || !isHeadingOfAnother(layout, name, cells[place]!),
    );
    if (index === undefined) return [];
    const [heading, written] = [cells[index]!, header.writtenCells?.[index]];
    if (another !== undefined) {
      const finding = `${file} line ${firstLine + header.index} has both "${heading}" and "${cells[another]!}"`;
      throw new SignalboxError(
        "ambiguous-column",
        `${finding}. Choose one by its number, as in ${option} ${name}=${another + 1}.`,
      );
    }
    const isRenamed = written && written !== heading && header.origin !== "given";
    return [
      {
        name,
        heading,
        index,
        ...(isRenamed && { writtenHeading: written }),
        ...(givenNames.includes(heading) && { isGiven: true }),
      },
    ];
  });
}

/** Lists the headings that a column may have, the likeliest first. */
function namesFor({ required, optional, preferred }: Layout, name: string, isGiven: boolean): string[] {
  return [...(isGiven ? [] : (preferred?.[name] ?? [])), name, ...(optional[name] ?? required[name]!)];
}

/** Whether a heading such as "arrival.cancelled" is another column's in full, and this one's only without its prefix. */
function isHeadingOfAnother(layout: Layout, name: string, heading: string): boolean {
  if (!heading.includes(".")) return false;
  const owners = Object.keys({ ...layout.required, ...layout.optional }).filter((role) =>
    namesFor(layout, role, false).some((each) => plainName(each) === plainName(heading)),
  );
  return owners.length > 0 && !owners.includes(name);
}

/**
 * Returns the column indices for the first of `names` that is present. A column that holds only zeros is passed over if
 * another could serve.
 */
function placesOf(headings: Headings, names: readonly string[], sample: Table["sample"]): number[] {
  const matches = headings.find(names);
  return matches.find(([place]) => sample.some((row) => /[^0.,\s]/.test(row[place!] ?? ""))) ?? matches[0] ?? [];
}
