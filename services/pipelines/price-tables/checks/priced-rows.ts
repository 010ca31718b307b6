/** A row of the sample, as it will be read. */
export interface PricedRow {
  readonly cells: readonly string[];
  readonly symbol: string;
  /** The cells that give the time, which tell whether two rows have the same one. */
  readonly timeText: string;
  readonly price: number;
}

export type Step<Item = PricedRow> = readonly [before: Item, row: Item];

/** Divides rows by a key, and keeps their order. */
export function groupsOf<Item>(rows: readonly Item[], keyOf: (row: Item, at: number) => string): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const [at, row] of rows.entries()) {
    const key = keyOf(row, at);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(row);
  }
  return [...groups.values()];
}

/** Pairs each row with the one before it in its group. */
export function stepsIn<Item>(groups: readonly Item[][]): Step<Item>[] {
  return groups.flatMap((rows) => rows.slice(1).map((row, at) => [rows[at]!, row] as const));
}

/** The size of the price's move between two rows, as a logarithm. */
export function moveOf([before, row]: Step): number {
  return Math.abs(Math.log(row.price / before.price));
}
