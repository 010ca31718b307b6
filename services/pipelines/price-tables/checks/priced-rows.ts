import type { Column } from "../../../io/tables/table.js";

/** A row of the sample, as it will be read. */
export interface PricedRow {
  readonly cells: readonly string[];
  readonly symbol: string;
  /** The cells that give the time, which tell whether two rows have the same one. */
  readonly timeText: string;
  readonly price: number;
}

export type Step = readonly [before: PricedRow, row: PricedRow];

/** Divides rows by a key, and keeps their order. */
export function groupsOf(rows: readonly PricedRow[], keyOf: (row: PricedRow) => string): PricedRow[][] {
  const groups = new Map<string, PricedRow[]>();
  for (const row of rows) {
    const key = keyOf(row);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(row);
  }
  return [...groups.values()];
}

/** Pairs each row with the one before it in its group. */
export function stepsIn(groups: readonly PricedRow[][]): Step[] {
  return groups.flatMap((rows) => rows.slice(1).map((row, at) => [rows[at]!, row] as const));
}

/** The size of the price's move between two rows, as a logarithm. */
export function moveOf([before, row]: Step): number {
  return Math.abs(Math.log(row.price / before.price));
}

export function headingOf({ heading, writtenHeading }: Column): string {
  return writtenHeading ?? heading;
}
