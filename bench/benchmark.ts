export interface Bench {
  /** The files that the user named. Without any, a benchmark simulates its own. */
  readonly barTables: readonly string[];
  readonly callTables: readonly string[];
  /** Of trained model. */
  readonly kinds: readonly string[];
  readonly repeats: number;
  /** A folder that is deleted afterwards. */
  readonly scratch: string;
}

/** Returns a table, with its header first. */
export type Benchmark = (bench: Bench) => Promise<string[][]>;
