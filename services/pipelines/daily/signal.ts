import { z } from "zod";

export const dailySignalSchema = z
  .object({
    id: z.string().describe("Unique, and the same on every replay."),
    ticker: z.string(),
    month: z.string().regex(/^\d{4}-\d\d$/),
    firstDate: z.iso.date(),
    firstClose: z.number(),
    lastDate: z.iso.date(),
    lastClose: z.number(),
    lowest: z.number().nullable().describe("Of the lows. Null where no day gave one."),
    highest: z.number().nullable().describe("Of the highs."),
    volume: z.number(),
    days: z.int().min(1).max(31),
    changePercent: z.number().describe("From the first close to the last. A rise is positive, even from below zero."),
    resets: z.int().optional().describe("How often the ticker has been reset. Its signals with fewer are void."),
  })
  .meta({ title: "Month summary" });

export type DailySignal = z.output<typeof dailySignalSchema>;

export function subjectOf({ ticker, month }: DailySignal): string {
  return `${ticker}/${month}`;
}
