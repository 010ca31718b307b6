/** A summary of one ticker's days in some period. Dates are YYYY-MM-DD. */
export interface Summary {
  readonly firstDate: string;
  readonly firstClose: number;
  readonly lastDate: string;
  readonly lastClose: number;
  /** The lowest low, or null if no day gave one. */
  readonly lowest: number | null;
  readonly highest: number | null;
  readonly volume: number;
  readonly days: number;
}

/** The summary of both periods, which may come in either order. */
export function merged(a: Summary, b: Summary): Summary {
  const [{ firstDate, firstClose }, { lastDate, lastClose }] = [
    b.firstDate < a.firstDate ? b : a,
    b.lastDate > a.lastDate ? b : a,
  ];
  return {
    firstDate,
    firstClose,
    lastDate,
    lastClose,
    lowest: a.lowest === null ? b.lowest : Math.min(a.lowest, b.lowest ?? Infinity),
    highest: a.highest === null ? b.highest : Math.max(a.highest, b.highest ?? -Infinity),
    volume: a.volume + b.volume,
    days: a.days + b.days,
  };
}

/** Measured against the size of the first close, so that a rise from below zero is positive. */
export function changePercent({ firstClose, lastClose }: Pick<Summary, "firstClose" | "lastClose">): number {
  return ((lastClose - firstClose) / Math.abs(firstClose)) * 100;
}
