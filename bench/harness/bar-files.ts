import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { market } from "../../services/pipelines/market/definition.js";
import type { Candle } from "../../services/pipelines/market/bars/candle.js";
import { simulateBars } from "../../services/pipelines/market/simulator.js";
import { fileStem } from "../../services/io/tables/files/file-bytes.js";
import { formatIsoTime } from "../../services/core/time/iso.js";
import { MINUTE_MS } from "../../services/core/time/units.js";
import type { BenchOptions } from "../benchmark.js";
import { compareRuns, type Candidates } from "./compare-runs.js";

const SIMULATED_BARS = 671_000;
const START_MS = Date.UTC(2020, 0, 1);

type TimedCandle = Candle & { readonly time: string };
export type SimulatedBar = TimedCandle & { readonly symbol: string };

export interface BarFile {
  readonly name: string;
  readonly path: string;
  readonly barCount: number;
  /** Writes the file's first `barCount` bars to another file. */
  readonly copyStart: (path: string, barCount: number) => void;
}

export function simulated(minutes: number, symbolCount: number): Generator<SimulatedBar, void> {
  const symbols = Array.from({ length: symbolCount }, (_, index) => `SIM-${index}`);
  return simulateBars({ seed: 1, startMs: START_MS, endMs: START_MS + minutes * MINUTE_MS }, symbols) as Generator<
    SimulatedBar,
    void
  >;
}

export function* take<Item>(items: Iterator<Item, void>, count: number): Generator<Item> {
  for (let taken = 0; taken < count; taken++) yield items.next().value!;
}

/** Yields the user's files, or a simulated one, as plain CSV in time order, which is all that the peers can read. */
export async function* barFiles({ barTables: files, scratch }: BenchOptions): AsyncGenerator<BarFile> {
  const write = (name: string, bars: readonly Partial<TimedCandle>[]): BarFile => {
    const path = join(scratch, `${name}.csv`);
    const rows = bars.map(
      ({ time, open, high, low, close, volume = 0 }) => `${[time, open, high, low, close, volume].join()}\n`,
    );
    const copyStart = (to: string, barCount: number): void =>
      writeFileSync(to, `timestamp,open,high,low,close,volume\n${rows.slice(0, barCount).join("")}`);
    copyStart(path, rows.length);
    return { name, path, barCount: rows.length, copyStart };
  };
  if (files.length === 0) yield write("simulated", [...simulated(SIMULATED_BARS, 1)]);
  for (const file of files) {
    const bars: TimedCandle[] = [];
    for await (const rows of (await market.configure({})).readTables([file], { writeTime: formatIsoTime })) {
      for (const { event } of rows) if (event) bars.push(event as TimedCandle);
    }
    yield write(fileStem(file), bars);
  }
}

export async function compareOnBarFiles(
  bench: BenchOptions,
  candidatesOn: (file: BarFile) => Candidates | Promise<Candidates>,
): Promise<string[][]> {
  const table: string[][] = [];
  for await (const file of barFiles(bench))
    table.push(...(await compareRuns(bench, file.name, await candidatesOn(file))));
  return table;
}
