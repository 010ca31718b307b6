import { appendFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { COMMAND, ROOT } from "../../scripts/bootstrap.js";
import type { Day } from "../../services/pipelines/daily/events.js";
import { simulateDays } from "../../services/pipelines/daily/simulator.js";
import type { BenchOptions, Benchmark } from "../benchmark.js";
import { runNodeMeasured, type Args } from "../harness/processes.js";
import { compareRuns, type Figures } from "../harness/compare-runs.js";

const TICKERS = Array.from({ length: 5700 }, (_, index) => (index + 36 ** 3).toString(36).toUpperCase());
const ROWS = 21_000_000;
const [FIRST_YEAR, PAIRS_YEAR] = [1991, 1991];
const ROWS_A_WRITE = 2000;
const SECTORS = 12;

type Row = Record<string, unknown>;

/** Times each report on 21 million rows, as whole commands. */
export const dailyReports: Benchmark = (bench) => compareReports(bench, ROWS, ["tickers", "sectors", "pairs"]);

/** Times one report on twice as many rows, which shows how time and memory grow. */
export const largeDailyReport: Benchmark = (bench) => compareReports(bench, 2 * ROWS, ["tickers"]);

async function compareReports(bench: BenchOptions, rowCount: number, kinds: readonly string[]): Promise<string[][]> {
  const files = { prices: join(bench.scratch, "prices.csv"), companies: join(bench.scratch, "companies.csv") };
  const companies = TICKERS.map((ticker, index) => `${ticker},Sector ${index % SECTORS}\n`);
  writeFileSync(files.companies, `ticker,sector\n${companies.join("")}`);
  writePrices(files.prices, rowCount);
  const table: string[][] = [];
  for (const kind of kinds)
    table.push(...(await compareWithDuckDb(bench, kind, `${kind}, ${rowCount / 1e6} million rows`, files)));
  rmSync(files.prices);
  return table;
}

async function compareWithDuckDb(
  bench: BenchOptions,
  kind: string,
  title: string,
  { prices, companies }: Record<"prices" | "companies", string>,
): Promise<string[][]> {
  const [ourFile, theirFile] = [join(bench.scratch, "ours.json"), join(bench.scratch, "theirs.json")];
  const measure = async (args: Args, output: string): Promise<Figures> => {
    const { seconds, peakMb } = await runNodeMeasured(bench, args, output);
    return { seconds, "peak MB": peakMb };
  };
  const year = kind === "pairs" ? ["--year", PAIRS_YEAR] : [];
  const sql = join(ROOT, "bench/peers/daily-sql.ts");
  const table = await compareRuns(bench, title, {
    signalbox: () =>
      measure([COMMAND, "report", kind, prices, "--companies", companies, "--format", "json", ...year], ourFile),
    DuckDB: () => measure(["--import", "tsx", sql, kind, prices, companies, PAIRS_YEAR], theirFile),
  });

  const [ours, theirs] = [rowsIn(ourFile), rowsIn(theirFile)];
  const isSame = (a: unknown, b: unknown): boolean => a === b || Math.abs(Number(a) - Number(b)) < 1e-6;
  const agrees = (row: Row, index: number): boolean =>
    Object.keys(row).every((name) => isSame(row[name], theirs[index]![name]));
  if (ours.length !== theirs.length || !ours.every(agrees)) throw new Error(`${kind} differs from DuckDB's.`);
  return table;
}

function rowsIn(file: string): Row[] {
  return JSON.parse(readFileSync(file, "utf8")) as Row[];
}

/** Writes rows in date order, so that no two neighbouring rows share a ticker. */
function writePrices(file: string, rowCount: number): void {
  const days: Iterator<Day, void> = simulateDays(
    { seed: 1, startMs: Date.UTC(FIRST_YEAR + 1, 0), endMs: Infinity },
    TICKERS,
  );
  writeFileSync(file, "ticker,open,close,adj_close,low,high,volume,date\n");
  for (let count = 0; count < rowCount; count += ROWS_A_WRITE) {
    const lines = Array.from({ length: ROWS_A_WRITE }, () => {
      const { ticker, open, close, adjClose, low, high, volume, date } = days.next().value!;
      return `${ticker},${open!},${close},${adjClose!},${low!},${high!},${volume!},${date}\n`;
    });
    appendFileSync(file, lines.join(""));
  }
}
