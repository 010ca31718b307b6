import { z } from "zod";
import { nameField } from "../../core/contract/event-fields.js";
import { parseIsoDay } from "../../core/time/iso.js";
import { isCodedClose } from "./prices.js";

// These years bound the size of a ticker's state, whatever dates are sent.
const [FIRST_YEAR, LAST_YEAR] = [1800, 2199];
const DAY_FORM = `must be a day from ${FIRST_YEAR} to ${LAST_YEAR}, such as 2026-03-02`;
const [FIRST_DAY_MS, END_MS] = [Date.UTC(FIRST_YEAR, 0), Date.UTC(LAST_YEAR + 1, 0)];

const [MIN_CLOSE, MAX_PRICE, MAX_VOLUME] = [1e-18, 1e18, 1e30];

const price = z.number().min(-MAX_PRICE).max(MAX_PRICE).nullish();

export const dailyEventSchema = z
  .object({
    type: z.literal("day"),
    ticker: nameField,
    date: z
      .string(DAY_FORM)
      .refine((date) => isDayInRange(parseIsoDay(date)), DAY_FORM)
      .meta({ format: "date" }),
    open: price,
    close: z
      .number()
      .min(-MAX_PRICE)
      .max(MAX_PRICE)
      .refine((close) => Math.abs(close) >= MIN_CLOSE, "must not be 0, which stands for no price"),
    adjClose: price,
    low: price,
    high: price,
    volume: z.number().min(0).max(MAX_VOLUME).nullish(),
  })
  .refine((day) => !isCodedClose(day), {
    path: ["close"],
    error: "may be negative only as a real price: not as a code for a missing one, nor beside a positive low",
  })
  .meta({ title: "Day" });

export type Day = z.output<typeof dailyEventSchema>;

export function isDayInRange(dayMs: number): boolean {
  return dayMs >= FIRST_DAY_MS && dayMs < END_MS;
}
