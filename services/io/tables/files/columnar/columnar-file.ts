import { SignalboxError } from "../../../../core/errors.js";
import { unreadable } from "../unreadable.js";

/** `places` is a number of decimal places: 3 for a count of milliseconds, and 2 for a count of cents. */
export type ColumnType =
  | { readonly kind: "integer" | "double" | "float" | "boolean" | "text" }
  | { readonly kind: "decimal" | "clock"; readonly places: number }
  | { readonly kind: "date"; readonly unitMs: number }
  /** Without a zone, a timestamp is what a clock showed, and not an instant. */
  | { readonly kind: "timestamp"; readonly places: number; readonly zone: string | undefined };

export interface TypedColumn {
  /** A field of a struct is named as in `bid.price`. */
  readonly name: string;
  readonly type: ColumnType;
}

/** The stored values of each column for some rows. A missing value is null. */
export type Batch = readonly (readonly unknown[])[];

export const BATCH_ROWS = 1024;

/** A Parquet or Arrow file whose schema has been read. */
export interface ColumnarFile {
  readonly format: string;
  readonly columns: readonly TypedColumn[];
  /** The columns that no cell could hold, such as lists. */
  readonly leftOut: readonly string[];
  /** The JSON in which pandas describes its data frame. */
  readonly pandas: string | undefined;
  readonly warning?: string;
  batches(): AsyncIterable<Batch>;
}

/** Libraries report damage in words of their own, or by running off the end of a buffer. */
export function damaged(file: string, format: string, error: unknown): SignalboxError {
  if (error instanceof SignalboxError || (error as NodeJS.ErrnoException).syscall) return unreadable(file, error);
  const { message } = error as Error;
  if (/unsupported|not supported/i.test(message))
    return unreadable(
      file,
      `it uses a part of ${format} that is not read (${message}). Write it again with pyarrow's defaults`,
    );
  return new SignalboxError(
    "unreadable-file",
    `Cannot read ${file}: its ${format} data is damaged or cut short. Download or write it again.`,
    { cause: error },
  );
}
