/** What was understood of one column of a table. */
export interface ColumnFinding {
  readonly heading: string;
  /** What the column is read as, such as "close". A column without a role is ignored. */
  readonly role?: string;
  /** How its cells are written, such as "1.234,5" or "day first". */
  readonly spelling?: string;
  /** Whether any column would have got such a role, which then says little of what the table is. */
  readonly isGeneric?: boolean;
}

/** A second code page that fits a file's text nearly as well as the one that it is read in. */
export interface EncodingDoubt {
  readonly taken: string;
  readonly rival: string;
  /** The words that the two read differently. */
  readonly words: readonly (readonly [taken: string, rival: string])[];
  /** Whether neither has a better claim, so that the user must choose. */
  readonly isTie: boolean;
}

/**
 * What was understood of a file. Each stage of reading adds its part. Iterating gives the short notes that every
 * command prints in one line, and `signalbox inspect` shows the rest.
 */
export class TableFindings implements Iterable<string> {
  /** The kind of file, such as "gzipped text" or "Parquet". */
  format: string | undefined;
  encoding: string | undefined;
  /** Is set until the columns that are read show whether the doubt matters. */
  encodingDoubt: EncodingDoubt | undefined;
  /** The kind of table, with its delimiter and the place of its header. */
  layout: string | undefined;
  /** The zone of the table's times, and where it came from. */
  timeZone: string | undefined;
  /** Every column, in the file's order. */
  readonly columns: ColumnFinding[] = [];
  /** The value of each flag, such as "--decimal", that would give this reading without any detection. */
  readonly pinningOptions = new Map<string, string>();
  /** Whole sentences about a doubt that may make results wrong. They are shown for every file that has them. */
  readonly warnings = new Set<string>();
  private readonly notes = new Set<string>();
  private readonly decimalMarks = new Set<string>();

  add(note: string): void {
    this.notes.add(note);
  }

  /** `--decimal` holds for every column, so it pins nothing in a table whose columns differ. */
  pinDecimalMark(mark: "point" | "comma"): void {
    if (this.decimalMarks.add(mark).size === 1) this.pinningOptions.set("--decimal", mark);
    else this.pinningOptions.delete("--decimal");
  }

  describeColumn(index: number, finding: Partial<ColumnFinding>): void {
    this.columns[index] = { heading: "", ...this.columns[index], ...finding };
  }

  [Symbol.iterator](): Iterator<string> {
    return this.notes.values();
  }
}
