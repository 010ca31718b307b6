import type { Bytes, RowReader } from "./files/csv.js";
import type { TableText } from "./files/table-text.js";
import type { Layout } from "./headers/headings.js";
import type { Row } from "./row.js";
import type { ClockFormat } from "./times/clock-format.js";

export interface Column {
  /** The column's name in the layout, or its heading if the layout does not have it. */
  readonly name: string;
  readonly heading: string;
  /** The heading as the file has it, if the user has renamed the column. */
  readonly writtenHeading?: string;
  readonly index: number;
  /** Whether the user said what the column is. */
  readonly isGiven?: boolean;
}

export interface Table<Found = unknown> extends Pick<
  TableText,
  "file" | "name" | "symbol" | "zone" | "typedColumns" | "findings"
> {
  readonly columns: Found;
  /** The flag that names the table's columns, for error messages. */
  readonly option: string;
  readonly delimiter: string;
  /** How times of day in digits alone are written, if the user has said. */
  readonly clockFormat?: ClockFormat;
  /** Whether any of the first rows has a quoted cell. */
  readonly hasQuotes: boolean;
  /** The named columns that were not asked for. */
  readonly otherColumns: readonly Column[];
  /** How many cells of a row lie beyond the names that the user gave in order. */
  readonly unnamedCount: number;
  /** Every symbol in the table, if a second header row assigns columns to symbols. */
  readonly symbols: readonly string[];
  /** How many cells a row should have. */
  readonly width: number;
  /** The fewest cells that a row may have, if rows may end early. */
  readonly shortestWidth?: number;
  /** The first rows, from which the formats of cells are detected. */
  readonly sample: readonly (readonly string[])[];
  /** Calls `read` on each row below the header, and yields the results in batches. Each call reads from the start. */
  rows<Item>(read: (row: Row) => Item | undefined): AsyncIterable<Item[]>;
  /** Is true only if all of a column's cells are ISO times with offsets, oldest first. It is far quicker than `rows`. */
  hasRisingIsoTimes(column: Column): Promise<boolean>;
  /** Gives the parts of `rows`, for a caller that reads some lines by itself. A table with a row filter has none. */
  readonly rowSource?: <Item>(read: (row: Row) => Item | undefined) => RowSource<Item>;
}

export interface RowSource<Item> {
  /** The table's text in UTF-8, from its start. */
  readonly bytes: Bytes;
  readonly reader: RowReader<Item>;
  /** The first line below the header. */
  readonly bodyLine: number;
}

export type TableOf<Wanted extends Layout> = Table<
  Record<keyof Wanted["required"], Column> & Partial<Record<keyof Wanted["optional"], Column>>
>;

/** Returns the heading as the file has it, whatever the user has renamed the column to. */
export function headingOf({ heading, writtenHeading }: Column): string {
  return writtenHeading ?? heading;
}
