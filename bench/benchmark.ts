import { fixed } from "../services/tables/text-table.js";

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

/** Runs the contenders in turns, so that a slow spell of the machine falls on all. The first is ours. */
export async function race(
  { repeats }: Bench,
  unit: string,
  contenders: Record<string, () => Promise<number>>,
): Promise<string[][]> {
  const entries = Object.entries(contenders).map(([name, measure]) => ({ name, measure, rates: [] as number[] }));
  for (let repeat = 0; repeat < repeats; repeat++) {
    for (const { measure, rates } of entries) rates.push(await measure());
  }
  const ours = median(entries[0]!.rates);
  return [
    ["", unit, "slowest", "fastest", "signalbox is"],
    ...entries.map(({ name, rates }, index) => [
      name,
      ...[median(rates), Math.min(...rates), Math.max(...rates)].map((rate) => fixed(rate, 0)),
      index === 0 ? "" : `${fixed(ours / median(rates), 1)} times as fast`,
    ]),
  ];
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)]! + sorted[Math.floor(sorted.length / 2)]!) / 2;
}
