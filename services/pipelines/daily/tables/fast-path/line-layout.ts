import type { Column, Table } from "../../../../io/tables/table.js";
import { CLOSE, DATE, HIGH, IGNORED, LOW, PRICE, TICKER, VOLUME, type LineLayout } from "./plain-days.js";

type Columns = Record<
  "ticker" | "date" | "close" | "low" | "high" | "volume" | "open" | "adjClose",
  Column | undefined
>;

/** Returns undefined unless the table has a column of its own for each cell that a summary needs. */
export function lineLayoutOf({ width, delimiter }: Table, columns: Columns): LineLayout | undefined {
  const { ticker, date, close, low, high, volume, open, adjClose } = columns;
  const roles = new Uint8Array(width).fill(IGNORED);
  const needed = [
    [ticker, TICKER],
    [date, DATE],
    [close, CLOSE],
    [low, LOW],
    [high, HIGH],
    [volume, VOLUME],
  ] as const;
  for (const [column, role] of needed) {
    if (!column || roles[column.index] !== IGNORED) return undefined;
    roles[column.index] = role;
  }
  for (const { index } of [open, adjClose].filter((column) => column !== undefined)) {
    if (roles[index] === IGNORED) roles[index] = PRICE;
    else if (index >= width || roles[index]! > PRICE) return undefined;
  }
  return { delimiter: delimiter.charCodeAt(0), roles };
}
