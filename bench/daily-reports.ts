import { appendFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { COMMAND, ROOT } from "../scripts/bootstrap.js";
import type { Day } from "../services/daily/events.js";
import { simulateDays } from "../services/daily/simulator.js";
import { fixed } from "../services/tables/text-table.js";
import { median, type Bench, type Benchmark } from "./benchmark.js";
import { peakMemoryProbe, runTimed } from "./processes.js";

const TICKERS = Array.from({ length: 5700 }, (_, index) => (index + 36 ** 3).toString(36).toUpperCase());
const ROWS = 21_000_000;
const [FIRST_YEAR, PAIRS_YEAR] = [1991, 1991];
const ROWS_A_WRITE = 2000;
const SECTORS = 12;

type Row = Record<string, unknown>;

/** Each report on 21 million rows, and one on twice as many, as whole commands. */
export const dailyReports: Benchmark = async (bench) => {
  const files = { prices: join(bench.scratch, "prices.csv"), companies: join(bench.scratch, "companies.csv") };
  const companies = TICKERS.map((ticker, index) => `${ticker},Sector ${index % SECTORS}\n`);
  writeFileSync(files.companies, `ticker,sector\n${companies.join("")}`);
  const table = [["", "seconds", "slowest", "peak MB", "DuckDB, seconds", "peak MB", "signalbox takes"]];
  writeFileSync(files.prices, "ticker,open,close,adj_close,low,high,volume,date\n");
  const days = simulateDays({ seed: 1, startMs: Date.UTC(FIRST_YEAR + 1, 0), endMs: Infinity }, TICKERS);
  for (const [rowCount, kinds] of [
    [ROWS, ["tickers", "sectors", "pairs"]],
    [2 * ROWS, ["tickers"]],
  ] as const) {
    appendPrices(files.prices, days);
    for (const kind of kinds)
      table.push([`${kind}, ${rowCount / 1e6} million rows`, ...(await compare(bench, kind, files))]);
  }
  rmSync(files.prices);
  return table;
};

async function compare(bench: Bench, kind: string, files: Record<"prices" | "companies", string>): Promise<string[]> {
  const { prices, companies } = files;
  const [probe, output] = [peakMemoryProbe(bench), join(bench.scratch, "report.json")];
  const year = kind === "pairs" ? ["--year", PAIRS_YEAR] : [];
  const [ours, theirs] = [
    [COMMAND, "report", kind, prices, "--companies", companies, "--format", "json", ...year],
    ["--import", "tsx", join(ROOT, "bench/peers/daily-sql.ts"), kind, prices, companies, PAIRS_YEAR],
  ].map((args) => ({ args, seconds: [] as number[], peakMb: 0, rows: [] as Row[] }));
  for (let repeat = 0; repeat < bench.repeats; repeat++) {
    for (const each of [ours!, theirs!]) {
      each.seconds.push((await runTimed(process.execPath, [...probe.nodeFlags, ...each.args], output)).seconds);
      each.peakMb = Math.max(each.peakMb, probe.peakMb());
      each.rows = JSON.parse(readFileSync(output, "utf8")) as Row[];
    }
  }
  const isSame = (a: unknown, b: unknown): boolean => a === b || Math.abs(Number(a) - Number(b)) < 1e-6;
  const agrees = (row: Row, index: number): boolean =>
    Object.keys(row).every((name) => isSame(row[name], theirs!.rows[index]![name]));
  if (ours!.rows.length !== theirs!.rows.length || !ours!.rows.every(agrees))
    throw new Error(`${kind} differs from DuckDB's.`);
  const [own, peer] = [median(ours!.seconds), median(theirs!.seconds)];
  return [
    ...[fixed(own, 1), fixed(Math.max(...ours!.seconds), 1), fixed(ours!.peakMb, 0)],
    ...[fixed(peer, 1), fixed(theirs!.peakMb, 0), `${fixed(own / peer, 1)} times as long`],
  ];
}

/** By date, so that no two neighbouring rows share a ticker. */
function appendPrices(file: string, days: Iterator<Day, void>): void {
  for (let count = 0; count < ROWS; count += ROWS_A_WRITE) {
    const lines = Array.from({ length: ROWS_A_WRITE }, () => {
      const { ticker, open, close, adjClose, low, high, volume, date } = days.next().value!;
      return `${ticker},${open!},${close},${adjClose!},${low!},${high!},${volume!},${date}\n`;
    });
    appendFileSync(file, lines.join(""));
  }
}
