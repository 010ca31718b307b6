import { openText, type TextSettings } from "../../../io/tables/files/table-text.js";
import type { Layout } from "../../../io/tables/headers/headings.js";
import { NO_VALUE } from "../../../io/tables/numbers.js";
import type { Column } from "../../../io/tables/table.js";
import { openTable, widthFault } from "../../../io/tables/open-table.js";
import { count } from "../../../core/text/number-format.js";
import { withoutTextMark } from "../../price-tables/text-mark.js";

const LAYOUTS = {
  companies: {
    required: { ticker: ["symbol", "ticker symbol", "stock symbol", "code", "stock"] },
    optional: {
      name: ["company", "company name", "security", "security name", "long name", "short name"],
      sector: ["gics sector", "sector name", "icb sector"],
    },
  },
} satisfies Record<string, Layout>;

export interface Company {
  readonly name?: string;
  readonly sector?: string;
}

export interface CompanyList {
  readonly byTicker: ReadonlyMap<string, Company>;
  readonly hasSectors: boolean;
  /** Messages for the user about rows that were left out. */
  readonly warnings: readonly string[];
}

export async function readCompanies(
  file: string,
  columns?: readonly string[],
  settings?: TextSettings,
): Promise<CompanyList> {
  const table = await openTable(await openText(file, settings), LAYOUTS, {
    columns,
    option: "--company-columns",
    example: "ticker,name,sector",
  });
  const { ticker, name, sector } = table.columns;
  const byTicker = new Map<string, Company>();
  const [tooWide, repeated]: [number[], number[]] = [[], []];
  const batches = table.rows((row) => {
    const { cells, line } = row;
    const textIn = (column?: Column): string | undefined => {
      const cell = column && cells[column.index];
      return cell === undefined || NO_VALUE.test(cell) ? undefined : cell.replace(/[\s\p{Cc}]+/gu, " ");
    };
    const [key, company] = [withoutTextMark(cells[ticker.index] ?? ""), { name: textIn(name), sector: textIn(sector) }];
    const earlier = byTicker.get(key);
    // An unquoted comma in a name would shift the sector into another column.
    if (widthFault(row, { ...table, shortestWidth: 1 })) tooWide.push(line);
    else if (!earlier) byTicker.set(key, company);
    else if (earlier.sector !== company.sector) repeated.push(line);
    return undefined;
  });
  for await (const _ of batches);

  const warning = (lines: number[], fault: string): string[] =>
    lines.length > 0 ? [`${file}: left out ${count(lines.length, "row")} ${fault}, from line ${lines[0]!}.`] : [];
  return {
    byTicker,
    hasSectors: sector !== undefined,
    warnings: [
      ...warning(tooWide, "with more cells than the header"),
      ...warning(repeated, "that gave a ticker a second sector"),
    ],
  };
}
