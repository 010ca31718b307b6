import { parseIsoTime } from "../../../core/time/iso.js";
import { withUnixLineEnds, type Bytes } from "../files/csv.js";

const MAX_LINE_CHARACTERS = 64 * 1024;

/** Where a column is in delimited text. */
interface ColumnPlace {
  readonly delimiter: string;
  readonly index: number;
  readonly linesAbove: number;
}

/**
 * Whether every row has an ISO time with an offset in the column, and none is earlier than the one above. It looks at no
 * other cell, and so is several times as fast as reading the rows. It says no to any text whose cells take more to find
 * than counting delimiters.
 */
export async function hasRisingIsoTimes(bytes: Bytes, { delimiter, index, linesAbove }: ColumnPlace): Promise<boolean> {
  let [unread, skippedLines, latestMs] = ["", 0, -Infinity];

  function readWholeLines(text: string): boolean {
    let start = 0;
    let previousMs = latestMs;
    for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", (start = end + 1))) {
      if (skippedLines < linesAbove) skippedLines++;
      else if (start < end) {
        for (let cell = 0; cell < index && start < end; cell++) start = cellEnd(text, delimiter, start, end) + 1;
        const timeMs = parseIsoTime(text, start, cellEnd(text, delimiter, start, end));
        if (!(timeMs >= previousMs)) return false;
        previousMs = timeMs;
      }
    }
    [unread, latestMs] = [text.slice(start), previousMs];
    return unread.length <= MAX_LINE_CHARACTERS;
  }

  for await (const text of withUnixLineEnds(bytes))
    if (text.includes('"') || !readWholeLines([unread, text].join(""))) return false;
  return readWholeLines(`${unread}\n`);
}

function cellEnd(text: string, delimiter: string, start: number, lineEnd: number): number {
  const at = text.indexOf(delimiter, start);
  return at < 0 || at > lineEnd ? lineEnd : at;
}
