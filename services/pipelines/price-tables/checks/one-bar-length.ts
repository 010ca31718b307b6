import { SignalboxError } from "../../../core/errors.js";
import type { Table } from "../../../io/tables/table.js";
import { groupsOf, type PricedRow } from "./priced-rows.js";

/** A bar that is sent again may match a later close by chance, but not this often, and in most of the repeats. */
const MIN_LONG_BARS = 3;
const MIN_LONG_SHARE = 0.8;

/**
 * Throws if longer bars are sorted in among a symbol's shorter ones. Each then shares its time with a shorter bar, and its
 * close with the last bar before the next such pair.
 */
export function checkOneBarLength({ file }: Table, rows: readonly PricedRow[]): void {
  for (const own of groupsOf(rows, ({ symbol }) => symbol)) {
    const times = groupsOf(own, ({ timeText }) => timeText);
    if (times.length === own.length) continue;
    for (const ordered of [times, times.toReversed()]) {
      const starts = [...ordered.keys()].filter((at) => ordered[at]!.length > 1);
      const spans = starts.slice(1).map((end, at) => ordered.slice(starts[at], end));
      const differing = spans.filter(([first]) => first!.some(({ price }) => price !== first![0]!.price));
      const long = differing.filter(
        (span) => span.length > 1 && span[0]!.some(({ price }) => price === span.at(-1)![0]!.price),
      );
      if (long.length < Math.max(MIN_LONG_BARS, MIN_LONG_SHARE * differing.length)) continue;
      const { symbol, timeText } = long[0]![0]![0]!;
      throw new SignalboxError(
        "unreadable-table",
        `${file} has bars of two lengths for ${symbol}: of its two bars at ${timeText}, one spans ${long[0]!.length} of the others. ` +
          "A longer bar would give away the shorter ones within it. Give each length its own symbol, or read one with --where HEADING=CELL.",
      );
    }
  }
}
