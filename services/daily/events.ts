import { z } from "zod";
import { nameField } from "../stream/event-fields.js";
import { parseIsoDay } from "../time/iso.js";

// They bound a ticker's state, whatever the dates.
const [FIRST_YEAR, LAST_YEAR] = [1800, 2199];
const DAY_FORM = `must be a day from ${FIRST_YEAR} to ${LAST_YEAR}, such as 2026-03-02`;
const [FIRST_DAY_MS, END_MS] = [Date.UTC(FIRST_YEAR, 0), Date.UTC(LAST_YEAR + 1, 0)];

const [LEAST_CLOSE, MOST_PRICE, MOST_VOLUME] = [1e-18, 1e18, 1e30];

const price = z.number().min(0).max(MOST_PRICE).nullish();

export const dailyEventSchema = z
  .object({
    type: z.literal("day"),
    ticker: nameField,
    date: z
      .string(DAY_FORM)
      .refine((date) => isDayBefore(date, END_MS), DAY_FORM)
      .meta({ format: "date" }),
    open: price,
    close: z.number().positive().min(LEAST_CLOSE).max(MOST_PRICE),
    adjClose: price,
    low: price,
    high: price,
    volume: z.number().min(0).max(MOST_VOLUME).nullish(),
  })
  .meta({ title: "Day" });

export type Day = z.output<typeof dailyEventSchema>;
/** As a table's row gives it. */
export type UncheckedDay = Omit<Day, "close"> & { readonly close: number | undefined };

/** What the schema says of all but the ticker, at a fraction of its cost. */
export function isPastAndValid(day: UncheckedDay, nowMs: number): day is Day {
  const { date, open, close = 0, adjClose, low, high, volume } = day;
  const hasPrices =
    isUpTo(MOST_PRICE, open) && isUpTo(MOST_PRICE, adjClose) && isUpTo(MOST_PRICE, low) && isUpTo(MOST_PRICE, high);
  return (
    hasPrices && close >= LEAST_CLOSE && close <= MOST_PRICE && isUpTo(MOST_VOLUME, volume) && isDayBefore(date, nowMs)
  );
}

function isUpTo(most: number, value: number | null | undefined): boolean {
  return value === undefined || value === null || (value >= 0 && value <= most);
}

function isDayBefore(date: string, endMs: number): boolean {
  const dayMs = parseIsoDay(date);
  return dayMs >= FIRST_DAY_MS && dayMs < endMs;
}
