import type { Batch } from "../../../runtime/host/partition-log.js";
import { onOneLine } from "../../../runtime/replay/event-log.js";
import { FilterableSignal } from "../signal-filter.js";

// What an object costs beside its text, so that many tiny records or empty pages still count towards a limit.
const OVERHEAD_BYTES = 200;

export class Entry extends FilterableSignal {
  constructor(
    readonly offset: number,
    json: string,
  ) {
    super(json);
  }
}

/** Every record of a partition from one offset up to another, decoded once for all subscribers. */
export interface Page {
  readonly fromOffset: number;
  readonly nextOffset: number;
  readonly entries: readonly Entry[];
  readonly bytes: number;
}

export function pageOf({ records, nextOffset }: Batch, fromOffset: number): Page {
  const entries = records.map(({ offset, value }) => new Entry(offset, onOneLine(String(value))));
  const bytes = entries.reduce((total, { json }) => total + json.length + OVERHEAD_BYTES, OVERHEAD_BYTES);
  return { fromOffset, nextOffset, entries, bytes };
}

export function holds({ fromOffset, nextOffset }: Page, offset: number): boolean {
  return fromOffset <= offset && offset < nextOffset;
}

/** Finds by bisection the first item that passes a test which all later ones pass too, or else returns the length. */
export function firstIndex<Item>(items: readonly Item[], passes: (item: Item) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(items[middle]!)) high = middle;
    else low = middle + 1;
  }
  return low;
}
