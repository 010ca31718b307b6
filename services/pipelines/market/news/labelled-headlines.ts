import { SignalboxError } from "../../../core/errors.js";
import { openTexts, type TextSettings } from "../../../io/tables/files/table-text.js";
import type { Layout } from "../../../io/tables/headers/headings.js";
import { openTable, widthFault } from "../../../io/tables/open-table.js";
import { count } from "../../../core/text/number-format.js";
import { SENTIMENTS } from "./sentiment-model.js";

export const HEADLINE_NAMES = ["title", "headlines", "news title", "text", "sentence", "news", "summary"];

const LAYOUTS = {
  headlines: {
    required: { headline: HEADLINE_NAMES, sentiment: ["label", "decisions", "labels", "class"] },
    optional: {},
  },
} satisfies Record<string, Layout>;

const LABELS = [
  /^(neg|negative|bearish|-1([.,]0+)?)$/i,
  /^(neu|neutral|0([.,]0+)?)$/i,
  /^(pos|positive|bullish|\+?1([.,]0+)?)$/i,
];
/** Matches the labels in a cell such as {'Infosys': 'neutral', 'TCS': 'positive'}. */
const ENTITY_LABEL = /:\s*['"]([a-z]+)['"]\s*[,}]/gi;

export interface LabelledHeadlines {
  readonly texts: string[];
  /** Each label is an index into `SENTIMENTS`. */
  readonly labels: number[];
  /** Messages for the user about rows that were left out. */
  readonly notes: string[];
}

/** Returns an index into `SENTIMENTS`, or -1 if the cell holds no label. */
export function labelIn(cell: string): number {
  return LABELS.findIndex((pattern) => pattern.test(cell));
}

export async function readLabelledHeadlines(
  files: readonly string[],
  columns: readonly string[],
  settings?: TextSettings,
): Promise<LabelledHeadlines> {
  const found: LabelledHeadlines = { texts: [], labels: [], notes: [] };
  for (const text of await openTexts(files, settings)) {
    const table = await openTable(text, LAYOUTS, { columns });
    const { headline, sentiment } = table.columns;
    const [mixed, unread]: [number[], number[]] = [[], []];
    for await (const rows of table.rows((row) => ({
      cells: row.cells,
      line: row.line,
      fault: widthFault(row, table),
    }))) {
      for (const { cells, line, fault } of rows) {
        const [words = "", cell = ""] = [cells[headline.index], cells[sentiment.index]];
        if (/^[2-9]$/.test(cell))
          throw new SignalboxError(
            "unreadable-table",
            `${text.file} line ${line} has the label ${cell}, which could mean anything. Use -1, 0 and 1, or words.`,
          );
        const labels = new Set(
          cell.startsWith("{") ? [...cell.matchAll(ENTITY_LABEL)].map(([, word]) => labelIn(word!)) : [labelIn(cell)],
        );
        if (fault || words === "" || labels.size === 0 || labels.has(-1)) unread.push(line);
        else if (labels.size > 1) mixed.push(line);
        else found.labels[found.texts.push(words) - 1] = [...labels][0]!;
      }
    }
    if (mixed.length > 0)
      found.notes.push(`${text.file}: left out ${count(mixed.length, "row")} whose entities differ in their labels.`);
    if (unread.length > 0)
      found.notes.push(
        `${text.file}: left out ${count(unread.length, "row")} without a headline and a label (${SENTIMENTS.join(", ")}), from line ${unread[0]!}.`,
      );
  }
  return found;
}
