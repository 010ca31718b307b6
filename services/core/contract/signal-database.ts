/** A time is ISO 8601 text or epoch milliseconds, and a date is YYYY-MM-DD. */
export type ColumnType = "text" | "integer" | "number" | "boolean" | "time" | "date";
export type Cell = string | number | boolean | null | undefined;

/** A typed column. Without `of`, it holds the field whose name in snake case is the column's. */
export interface DatabaseColumn<Row> {
  readonly type: ColumnType;
  of?(row: Row): Cell;
}

export interface DatabaseTable<Row> {
  /** By name, in snake case. */
  readonly columns: Readonly<Record<string, DatabaseColumn<Row>>>;
  /** The columns of each index. */
  readonly indexes?: readonly (readonly string[])[];
}

/** A table with any number of rows for each signal. Its column `signal_id` says whose they are, and they go with it. */
export interface DetailTable<Signal, Row = unknown> extends DatabaseTable<Row> {
  rowsOf(signal: Signal): readonly Row[];
}

/**
 * What `signalbox forward` keeps of a pipeline's signals in a database. The table PIPELINE_signals has these columns
 * beside `id`, `signal`, `forwarded_at` and `forwarded_order`.
 */
export interface SignalDatabase<Signal> extends DatabaseTable<Signal> {
  /** The column by which old signals are removed. By default that is `forwarded_at`. */
  readonly ageColumn?: string;
  /** Further tables, each called PIPELINE_NAME. */
  readonly details?: Readonly<Record<string, DetailTable<Signal>>>;
}
