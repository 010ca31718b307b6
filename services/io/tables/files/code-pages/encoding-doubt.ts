import type { EncodingDoubt, TableFindings } from "../../../../core/contract/table-findings.js";
import { SignalboxError } from "../../../../core/errors.js";
import { isNumber } from "../../numbers.js";
import { parseDate } from "../../times/dates.js";
import { splitTime } from "../../times/time-parts.js";

const MAX_SHOWN_CHARACTERS = 40;

interface Text {
  readonly file: string;
  readonly findings: TableFindings;
}

/** Ends a doubt about the code page if one of these headings, which were recognised, reads otherwise in its rival. */
export function settleEncoding({ findings }: Text, knownHeadings: readonly string[]): void {
  const doubt = findings.encodingDoubt;
  if (doubt && knownHeadings.some((heading) => wordIn(heading, doubt))) findings.encodingDoubt = undefined;
}

/**
 * Throws on a tie between code pages, and warns of a lesser doubt, if it touches the cells of a column that has a role, a
 * heading that names a field, or one of `names`. Text that nothing reads may stay in doubt.
 */
export function checkEncoding(
  { file, findings }: Text,
  rows: readonly (readonly string[])[] = [],
  names: readonly string[] = [],
): void {
  const doubt = findings.encodingDoubt;
  if (!doubt) return;
  const used = findings.columns.flatMap(({ role, heading, isGeneric }, index) =>
    role ? [isGeneric ? heading : "", ...rows.map((cells) => cells[index] ?? "")] : [],
  );
  const doubtful = [...names, ...used].filter((text) => wordIn(text, doubt));
  if (doubtful.length === 0) return;
  if (!doubtful.some(isNumberOrDate)) {
    const [taken, rival] = wordIn(doubtful[0]!, doubt)!.map((word) =>
      JSON.stringify(word.slice(0, MAX_SHOWN_CHARACTERS)),
    );
    const readings = `${doubt.taken} gives ${taken!}, and ${doubt.rival} gives ${rival!}`;
    const cure = `Pass --encoding ${doubt.taken.toLowerCase()} or --encoding ${doubt.rival.toLowerCase()}, or save it as UTF-8.`;
    if (doubt.isTie)
      throw new SignalboxError(
        "unreadable-table",
        `${file} has too little text to show its encoding: ${readings}. ${cure}`,
      );
    findings.warnings.add(`Its encoding is in doubt: ${readings}. It is read as ${doubt.taken}. ${cure}`);
  }
  findings.encodingDoubt = undefined;
}

function wordIn(text: string, { words }: EncodingDoubt): EncodingDoubt["words"][number] | undefined {
  return words.find(([word]) => text.includes(word));
}

/** A wrong code page would not have made 1.2万 or 2024年5月14日, so such a cell proves the reading. */
function isNumberOrDate(cell: string): boolean {
  return isNumber(cell) || !Number.isNaN(parseDate(splitTime(cell).date));
}
