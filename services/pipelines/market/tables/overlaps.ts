import { SignalboxError } from "../../../core/errors.js";
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from "../../../core/time/units.js";
import { count } from "../../../core/text/number-format.js";
import { CellError } from "../../../io/tables/cell-error.js";
import { widthFault } from "../../../io/tables/open-table.js";
import { type Row, detached } from "../../../io/tables/row.js";
import type { Column } from "../../../io/tables/table.js";
import type { TimedTable } from "../../../io/tables/time-order.js";
import { sourceOf } from "../../price-tables/checks/one-instrument.js";
import type { PriceTable } from "../../price-tables/open-price-table.js";

/** A step between bars is their length once it has come this often, and at every other row. */
const MIN_REGULAR_STEPS = 4;
const MAX_KINDS_OF_STEP = 100;
/** Months differ in length, and so do the days on which the clocks change. */
const MIN_LENGTH_RATIO = 1.4;
/** Over the same time, one instrument's lowest price is never this far above its highest. */
const MIN_PRICE_RATIO = 1.05;
const MIN_RUN_ROWS = 5;
/** With this share of the rows in shorter runs, a table is shuffled, and its longer runs are chance. */
const MAX_STRAY_SHARE = 0.2;
const MAX_RUNS_PER_SYMBOL = 500;
const FIRST_ROWS = 1000;
/** An ignored column labels a run if it stays the same for this many rows. */
const LABELLED_ROWS = 20;

export interface MarketTable extends TimedTable {
  readonly prices: PriceTable;
}

/** Rows of one symbol that run one way in time. */
class Run {
  rowCount = 0;
  startMs = Infinity;
  endMs = -Infinity;
  lowest = Infinity;
  highest = -Infinity;
  /** The cells of the ignored columns that do not change. */
  readonly labels = new Map<Column, string>();
  private lastMs = NaN;
  private direction = 0;
  private readonly stepCounts = new Map<number, number>();

  constructor(
    readonly symbol: string,
    readonly place: string,
    private readonly areBars: boolean,
  ) {}

  /** Is NaN unless the rows are bars at regular steps. */
  get barLengthMs(): number {
    const isUsual = (times: number): boolean => times >= Math.max(MIN_REGULAR_STEPS, (this.rowCount - 1) / 2);
    return (this.areBars ? [...this.stepCounts].find(([, times]) => isUsual(times))?.[0] : undefined) ?? NaN;
  }

  goesOnTo(timeMs: number): boolean {
    return (timeMs - this.lastMs) * this.direction >= 0;
  }

  /** Must be called before the row is added. */
  noteLabels(row: Row, columns: readonly Column[]): void {
    if (this.rowCount >= LABELLED_ROWS) return;
    for (const column of columns) {
      const cell = row.cell(column.index);
      if (this.rowCount === 0) this.labels.set(column, detached(cell));
      else if (this.labels.get(column) !== cell) this.labels.delete(column);
    }
  }

  add(timeMs: number, price: number): void {
    const stepMs = Math.abs(timeMs - this.lastMs);
    if (stepMs > 0) {
      this.direction = Math.sign(timeMs - this.lastMs);
      const times = this.stepCounts.get(stepMs) ?? 0;
      if (times > 0 || this.stepCounts.size < MAX_KINDS_OF_STEP) this.stepCounts.set(stepMs, times + 1);
    }
    this.rowCount++;
    this.lastMs = timeMs;
    [this.startMs, this.endMs] = [Math.min(this.startMs, timeMs), Math.max(this.endMs, timeMs)];
    if (price > 0) [this.lowest, this.highest] = [Math.min(this.lowest, price), Math.max(this.highest, price)];
  }
}

/** Checks files that share a symbol against each other. They are read in full only if their first rows disagree. */
export async function checkFilesAgree(tables: readonly MarketTable[]): Promise<void> {
  if (tables.length < 2) return;
  const symbolsOf = ({ prices: { symbols, defaultSymbol }, table }: MarketTable): Set<string> =>
    new Set(table.sample.map((cells) => symbols.read?.((index) => cells[index] ?? "") ?? defaultSymbol));
  const [seen, shared] = [new Set<string>(), new Set<string>()];
  for (const table of tables) for (const symbol of symbolsOf(table)) (seen.has(symbol) ? shared : seen).add(symbol);
  const sharing = tables.filter(
    (each) => each.table.sample.length >= MIN_RUN_ROWS && [...symbolsOf(each)].some((symbol) => shared.has(symbol)),
  );
  const firstRuns = await runsBySymbol(sharing, FIRST_ROWS);
  const disagree = (runs: Run[]): boolean => runs.some((a) => runs.some((b) => isLonger(a, b) || isElsewhere(a, b)));
  if (firstRuns.some(disagree)) await checkOverlaps(sharing);
}

/** Throws if a symbol has bars of two lengths, or the prices of two instruments, over the same time. */
export async function checkOverlaps(tables: readonly MarketTable[]): Promise<void> {
  for (const runs of await runsBySymbol(tables, Infinity)) {
    for (const a of runs) {
      const shorter = runs.find((b) => isLonger(a, b) && a.startMs < b.endMs && b.startMs < a.endMs + a.barLengthMs);
      if (shorter)
        throw new SignalboxError(
          "unreadable-table",
          `${a.symbol} has bars of two lengths over the same time: ${durationOf(a.barLengthMs)} from ${a.place}, and ${durationOf(shorter.barLengthMs)} from ${shorter.place}. ` +
            `A longer bar would give away the shorter ones within it. ${cureByLabel(a, shorter) ?? "Give each length its own symbol, or read one with --where HEADING=CELL."}`,
        );
      const other = runs.find((b) => isElsewhere(a, b));
      if (other)
        throw new SignalboxError(
          "unreadable-table",
          `${a.symbol} seems to be two instruments: over the same time its price is at least ${a.lowest} from ${a.place}, and at most ${other.highest} from ${other.place}. ` +
            (cureByLabel(a, other) ??
              "Name the column that tells them apart with --columns symbol=HEADING or suffix=HEADING, or give each file its own symbol."),
        );
    }
  }
}

function cureByLabel(a: Run, b: Run): string | undefined {
  const column = [...a.labels.keys()].find((each) => b.labels.has(each) && b.labels.get(each) !== a.labels.get(each));
  if (!column) return undefined;
  const [cells, source] = [[a, b].map(({ labels }) => labels.get(column)!), sourceOf(column)];
  return (
    `They differ under "${column.heading}" (${cells.map((cell) => cell || "empty").join(", ")}). ` +
    `Keep them apart with --columns "suffix=${source}", or read one with --where "${source}=${cells.findLast(Boolean)!}".`
  );
}

function isLonger(a: Run, b: Run): boolean {
  return a.barLengthMs >= MIN_LENGTH_RATIO * b.barLengthMs;
}

function isElsewhere(a: Run, b: Run): boolean {
  const sharedMs = Math.min(a.endMs, b.endMs) - Math.max(a.startMs, b.startMs);
  const shareMostTime = 2 * sharedMs > Math.max(a.endMs - a.startMs, b.endMs - b.startMs);
  return shareMostTime && b.highest > 0 && a.lowest < Infinity && a.lowest > MIN_PRICE_RATIO * b.highest;
}

async function runsBySymbol(tables: readonly MarketTable[], maxRows: number): Promise<Run[][]> {
  const bySymbol = new Map<string, Run[]>();
  let [allRowCount, strayRowCount] = [0, 0];
  function keep(run: Run | undefined): void {
    if (!run) return;
    allRowCount += run.rowCount;
    if (run.rowCount < MIN_RUN_ROWS) {
      strayRowCount += run.rowCount;
      return;
    }
    const runs = bySymbol.get(run.symbol) ?? [];
    if (runs.length < MAX_RUNS_PER_SYMBOL) bySymbol.set(run.symbol, [...runs, run]);
  }
  for (const timed of tables) {
    const { table, symbolOf, readPrice, price } = timed.prices;
    const current = new Map<string, Run>();
    let [timeMs, rowCount] = [NaN, 0];
    const batches = table.rows((row) => {
      rowCount++;
      if (widthFault(row, table) ?? timed.isSkipped?.(row)) return undefined;
      CellError.faultOf(() => {
        timeMs = timed.timeMsOf(row, timeMs);
        let run = current.get(symbolOf(row));
        if (!run?.goesOnTo(timeMs)) {
          keep(run);
          run = new Run(detached(symbolOf(row)), `${table.file} line ${row.line}`, table.kind === "bars");
          current.set(run.symbol, run);
        }
        run.noteLabels(row, table.otherColumns);
        run.add(timeMs, readPrice(row, price) ?? NaN);
      });
      return undefined;
    });
    for await (const _ of batches) if (rowCount >= maxRows) break;
    for (const run of current.values()) if (run.rowCount >= MIN_RUN_ROWS) keep(run);
  }
  return strayRowCount > MAX_STRAY_SHARE * allRowCount ? [] : [...bySymbol.values()];
}

function durationOf(lengthMs: number): string {
  const units = [
    [DAY_MS, "day"],
    [HOUR_MS, "hour"],
    [MINUTE_MS, "minute"],
    [SECOND_MS, "second"],
    [1, "millisecond"],
  ] as const;
  const [unitMs, name] = units.find(([each]) => lengthMs % each === 0) ?? units[4];
  return count(lengthMs / unitMs, name);
}
