import { z } from "zod";
import { timeField } from "../../../../core/contract/event-fields.js";
import { barOf } from "../candles.js";
import type { BarOrTrade } from "../provider.js";
import { effectOnBar } from "./trade-conditions.js";

export type Channel = "bars" | "trades";

const barSchema = z.object({ t: timeField, o: z.number(), h: z.number(), l: z.number(), c: z.number(), v: z.number() });
/** A crypto trade has no exchange, conditions or tape. */
const tradeSchema = z.object({
  t: timeField,
  p: z.number(),
  s: z.number(),
  i: z.number(),
  x: z.string().default(""),
  c: z.array(z.string()).nullish(),
  z: z.string().optional(),
  u: z.string().nullish(),
});
export const itemSchema = z.union([barSchema, tradeSchema]);

/** History keeps such trades, beside any that corrects them. */
const VOID_UPDATES = ["canceled", "incorrect"];

/** Returns a bar or a trade as an event, or nothing for a trade that Alpaca's own bars leave out. */
export function eventsOf(symbol: string, item: z.output<typeof itemSchema>): BarOrTrade[] {
  if ("o" in item) return [barOf(symbol, [item.t, item.o, item.h, item.l, item.c, item.v])];
  const effect = VOID_UPDATES.includes(item.u ?? "") ? "none" : effectOnBar(item.c ?? [], item.z);
  if (effect === "none") return [];
  // Each exchange numbers its own trades, so the id includes the exchange.
  const trade = { type: "trade", symbol, time: item.t, price: item.p, size: item.s, id: `${item.x}${item.i}` } as const;
  return [effect === "volume" ? { ...trade, volumeOnly: true } : trade];
}
