import type { Section } from "../../../evaluation/html/page.js";
import { merged, type Summary } from "../months/summary.js";
import type { Company } from "../tables/companies.js";

/** All that a report knows of a ticker, whether from files or from signals. */
export interface TickerHistory {
  readonly ticker: string;
  /** The ticker's monthly summaries, the earliest first. */
  summaries(): readonly Summary[];
}

export interface ReportInput {
  /** The histories are sorted by ticker, which settles every tie and the order of every sum. */
  readonly histories: readonly TickerHistory[];
  readonly companies: ReadonlyMap<string, Company>;
  readonly fromYear?: number;
  readonly toYear?: number;
  readonly thresholdPoints: number;
}

export interface MonthlyChanges {
  readonly ticker: string;
  /** The change in percent within each month of one year. */
  readonly changes: readonly number[];
}

export type Cell = string | number | null;

export interface Report {
  readonly title: string;
  readonly columns: readonly ReportColumn[];
  rows(): Iterable<readonly Cell[]>;
  /** Sentences for the user on what was chosen or left out. */
  readonly notes: readonly string[];
  /** Draws the charts of the HTML format. */
  charts(): Promise<Section>;
}

export interface ReportColumn {
  readonly name: string;
  readonly kind: "ticker" | "text" | "percent" | "price" | "volume" | "ordinal";
}

/** Sorts histories by ticker, and merges the parts of a ticker that producers sent to several partitions. */
export function byTicker(histories: readonly TickerHistory[]): TickerHistory[] {
  const whole = new Map<string, TickerHistory>();
  for (const history of histories.toSorted((a, b) => compareText(a.ticker, b.ticker))) {
    const [{ ticker }, earlier] = [history, whole.get(history.ticker)];
    whole.set(
      ticker,
      earlier ? { ticker, summaries: () => byMonth([...earlier.summaries(), ...history.summaries()]) } : history,
    );
  }
  return [...whole.values()];
}

/** One summary for each month, the earliest first. */
export function byMonth(summaries: Iterable<Summary>): Summary[] {
  const sorted = [...summaries].sort((a, b) => compareText(a.firstDate, b.firstDate));
  return [...mergedBy(sorted, ({ firstDate }) => firstDate.slice(0, 7)).values()];
}

/** A summary for each of the chosen years that the ticker has a day in. */
export function yearsOf(
  history: TickerHistory,
  { fromYear = 0, toYear = Infinity }: ReportInput,
): Map<number, Summary> {
  const years = mergedBy(history.summaries(), yearOf);
  return new Map([...years].filter(([year]) => year >= fromYear && year <= toYear));
}

function mergedBy<Period>(summaries: readonly Summary[], periodOf: (summary: Summary) => Period): Map<Period, Summary> {
  const periods = new Map<Period, Summary>();
  for (const summary of summaries) {
    const period = periodOf(summary);
    periods.set(period, periods.has(period) ? merged(periods.get(period)!, summary) : summary);
  }
  return periods;
}

export function yearOf({ firstDate }: Summary): number {
  return Number(firstDate.slice(0, 4));
}

/** Compares by code unit, so that the order is the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export function labelOf(ticker: string, { companies }: ReportInput): string {
  const name = companies.get(ticker.normalize())?.name;
  return name === undefined ? ticker : `${ticker} · ${name}`;
}
