import { note, table } from "../../../evaluation/html/layout.js";
import { markup } from "../../../evaluation/html/markup.js";
import { csvLine } from "../../../io/tables/csv-line.js";
import { fixed } from "../../../core/text/number-format.js";
import { textTable } from "../../../core/text/text-table.js";
import type { Cell, ReportInput, Report, ReportColumn } from "./report.js";

// A browser is slow with more rows than this, and nobody reads so many.
const MAX_SHOWN_ROWS = 24_000;
const SMALL_PRICE = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 3 });

/** Each format gives a report's lines. CSV and JSON have every row and every digit. */
export const FORMATS = {
  *csv(report) {
    yield csvLine(report.columns.map(({ name }) => name));
    for (const row of report.rows()) yield csvLine(row);
  },

  *json(report) {
    let previousLine = "[";
    for (const row of report.rows()) {
      yield previousLine === "[" ? previousLine : `${previousLine},`;
      previousLine = JSON.stringify(Object.fromEntries(report.columns.map(({ name }, index) => [name, row[index]])));
    }
    yield `${previousLine}\n]`;
  },

  *table(report) {
    const { rows, rest } = shownRows(report);
    yield textTable([report.columns.map(({ name }) => name), ...rows], (column) => isText(report.columns[column]!));
    if (rest) yield rest;
  },

  async html(report, { companies }) {
    const { title, columns, notes } = report;
    const { rows, rest } = shownRows(report);
    const headings = columns.map(({ name }) => name.replace("_percent", ", %").replaceAll("_", " "));
    const named = rows.map((row) =>
      row.map((cell, index) => {
        const name = columns[index]!.kind === "ticker" ? companies.get(cell.normalize())?.name : undefined;
        return name === undefined ? cell : markup`${cell}<small>${name}</small>`;
      }),
    );
    const body = [table([headings, ...named], (column) => isText(columns[column]!)), rest && note(rest)];
    const { page } = await import("../../../evaluation/html/page.js");
    return [
      page({
        title,
        introduction: notes.map(note),
        sections: [
          rows.length > 0 ? await report.charts() : undefined,
          { title: "The rows", howToRead: "A change is from the first close of the period to the last.", body },
        ],
      }),
    ];
  },
} satisfies Record<string, (report: Report, input: ReportInput) => Iterable<string> | Promise<Iterable<string>>>;

function shownRows(report: Report): { rows: string[][]; rest?: string } {
  const rows: string[][] = [];
  for (const row of report.rows()) {
    if (rows.length === MAX_SHOWN_ROWS)
      return { rows, rest: `These are the first ${fixed(MAX_SHOWN_ROWS, 0)} rows. --format csv gives them all.` };
    rows.push(row.map((cell, index) => cellText(cell, report.columns[index]!)));
  }
  return { rows };
}

function cellText(cell: Cell, { kind }: ReportColumn): string {
  if (typeof cell !== "number" || kind === "ordinal") return String(cell ?? "-");
  return kind === "price" && cell < 1 ? SMALL_PRICE.format(cell) : fixed(cell, kind === "volume" ? 0 : 2);
}

function isText({ kind }: ReportColumn): boolean {
  return kind === "ticker" || kind === "text";
}
