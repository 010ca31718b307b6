import { z } from "zod";
import { nameField, timeField } from "../../core/contract/event-fields.js";
import { withShortcut } from "../../core/contract/event-shortcut.js";
import { MAX_AMOUNT, MAX_PRICE, MIN_PRICE } from "./bars/limits.js";
import { readPlainBar } from "./bars/read-plain-bar.js";

const price = z.number().positive().min(MIN_PRICE).max(MAX_PRICE);
const amount = z.number().min(0).max(MAX_AMOUNT).default(0);

const subject = {
  symbol: nameField,
  basket: nameField.optional().describe("Events that share a basket share a key."),
};
const warmUp = z.boolean().optional().describe("Its bar is learned from, but always gives hold.");

const barSchema = z
  .object({
    type: z.literal("bar"),
    ...subject,
    time: timeField.describe("The bar's start."),
    open: price,
    high: price,
    low: price,
    close: price,
    volume: amount,
    warmUp,
  })
  .meta({ title: "Bar" });

const tradeSchema = z
  .object({
    type: z.literal("trade"),
    ...subject,
    time: timeField,
    price,
    size: amount,
    id: z
      .union([nameField.max(40), z.number().transform(String)])
      .optional()
      .describe("With one, a trade that is sent twice counts once."),
    volumeOnly: z.boolean().optional().describe("It adds to its bar's volume and sets no price, as an odd lot does."),
    warmUp,
  })
  .meta({ title: "Trade" });

const clockSchema = z
  .object({
    type: z.literal("clock"),
    ...subject,
    time: timeField.describe("No earlier trade is still to come."),
    warmUp,
  })
  .meta({ title: "Clock" });

const newsSchema = z
  .object({
    type: z.literal("news"),
    ...subject,
    time: timeField.describe("When it was published."),
    headline: z.string().max(10_000).optional(),
    sentiment: z.number().min(-1).max(1).nullish().describe("Without one, a news model scores the headline."),
  })
  .refine(({ headline, sentiment }) => headline !== undefined || typeof sentiment === "number", {
    path: ["headline"],
    error: "is needed where there is no sentiment",
  })
  .meta({ title: "News" });

const fundamentalsSchema = z
  .object({
    type: z.literal("fundamentals"),
    ...subject,
    time: timeField.describe("When they were published, and not the period that they describe."),
    values: z.record(nameField, z.number().min(-1e30).max(1e30).nullable()),
  })
  .meta({ title: "Fundamentals" });

export const marketEventSchema = withShortcut(
  z.discriminatedUnion("type", [barSchema, tradeSchema, clockSchema, newsSchema, fundamentalsSchema]),
  readPlainBar,
);

// These are the types of admitted events, whose times are in epoch milliseconds.
export type Bar = z.output<typeof barSchema>;
export type Trade = z.output<typeof tradeSchema>;
export type News = z.output<typeof newsSchema>;
export type Fundamentals = z.output<typeof fundamentalsSchema>;
export type PriceEvent = Bar | Trade | z.output<typeof clockSchema>;
export type MarketEvent = z.output<typeof marketEventSchema>;
