import { count } from "../../../core/text/number-format.js";
import { changePercent, type Summary } from "../months/summary.js";
import { compareText, yearsOf, type ReportInput, type Report } from "./report.js";

/** One sector in one year. Its closes are the sums of its tickers'. */
class SectorYear {
  firstClose = 0;
  lastClose = 0;
  private readonly firstSigns = new Set<number>();
  best = { ticker: "", change: -Infinity };
  /** The ticker with the most volume, or null where no volume is known. */
  busiest = { ticker: null as string | null, volume: 0 };

  constructor(
    readonly sector: string,
    readonly year: number,
  ) {}

  /** Null where closes above and below zero are summed, since their total may be near zero and measures nothing. */
  get change(): number | null {
    return this.firstSigns.size > 1 ? null : changePercent(this);
  }

  add(ticker: string, summary: Summary): void {
    this.firstClose += summary.firstClose;
    this.firstSigns.add(Math.sign(summary.firstClose));
    this.lastClose += summary.lastClose;
    const [change, { volume }] = [changePercent(summary), summary];
    if (change > this.best.change) this.best = { ticker, change };
    if (volume > this.busiest.volume) this.busiest = { ticker, volume };
  }
}

export function sectorsReport(input: ReportInput): Report {
  const found = new Map<string, SectorYear>();
  let leftOutCount = 0;
  for (const history of input.histories) {
    const [years, sector] = [yearsOf(history, input), input.companies.get(history.ticker.normalize())?.sector];
    if (sector === undefined) {
      if (years.size > 0) leftOutCount++;
      continue;
    }
    for (const [year, summary] of years) {
      const name = `${year} ${sector}`;
      if (!found.has(name)) found.set(name, new SectorYear(sector, year));
      found.get(name)!.add(history.ticker, summary);
    }
  }
  const rows = [...found.values()].sort((a, b) => compareText(a.sector, b.sector) || a.year - b.year);
  return {
    title: "Sectors",
    columns: [
      { name: "sector", kind: "text" },
      { name: "year", kind: "ordinal" },
      { name: "change_percent", kind: "percent" },
      { name: "best_ticker", kind: "ticker" },
      { name: "best_change_percent", kind: "percent" },
      { name: "busiest_ticker", kind: "ticker" },
      { name: "busiest_volume", kind: "volume" },
    ],
    rows: () =>
      rows.map((row) => {
        const { sector, year, best, busiest } = row;
        return [sector, year, row.change, best.ticker, best.change, busiest.ticker, busiest.volume];
      }),
    notes: [`Left out ${count(leftOutCount, "ticker")} without a sector.`],
    charts: async () =>
      (await import("./charts.js")).sectorCharts(
        rows.flatMap(({ sector, year, change }) => (change === null ? [] : { sector, year, change })),
      ),
  };
}
