import { z } from "zod";
import { writtenTimeField } from "../../core/contract/event-fields.js";
import type { SignalKinds } from "../../core/contract/pipeline.js";
import { BASES } from "./models/kinds.js";
import { SILENCES } from "./journeys/journey-outlook.js";

export const DELAY_CLASSES = ["under-2", "2-to-10", "over-10"] as const;
export type DelayClass = (typeof DELAY_CLASSES)[number];

export function delayClassOf(delaySeconds: number): DelayClass {
  return delaySeconds < 120 ? "under-2" : delaySeconds <= 600 ? "2-to-10" : "over-10";
}

const forecastSchema = z.object({
  seq: z.int(),
  stop: z.string(),
  scheduled: writtenTimeField.describe("The arrival, or the departure where the call has no arrival."),
  delaySeconds: z.int(),
  lowSeconds: z.int().describe("From low to high is an 80% interval."),
  highSeconds: z.int(),
  lateProbability: z.number().min(0).max(1),
  operatorDelaySeconds: z.int().optional().describe("Where include names estimates, the operator's, if it has one."),
});

const stationSchema = z.object({
  name: z.string().optional(),
  latitude: z.number().optional(),
  longitude: z.number().optional(),
});

const reportSignalSchema = z
  .object({
    id: z.string().describe("Unique, and the same on every replay."),
    network: z.string(),
    journey: z.string(),
    line: z.string().nullable(),
    seq: z.int().describe("The call reported, or the first one cancelled."),
    stop: z.string(),
    event: z.enum(["arrival", "departure", "cancel"]),
    time: writtenTimeField,
    delaySeconds: z.int().nullable().describe("For a cancel, the last delay known, and null if there is none."),
    delayClass: z.enum(DELAY_CLASSES).nullable().describe("In minutes."),
    cancelled: z.array(z.int()).optional().describe("The seqs that this cancel withdraws."),
    model: z.string(),
    basis: z
      .enum(BASES)
      .describe("What the forecasts follow: the model, or a baseline while the model is losing to it."),
    forecasts: z.array(forecastSchema),
    destination: z.string().optional().describe("Where include names it, and the journey has a timetable."),
    station: stationSchema.optional().describe("Where include names it, what is known of the stop."),
  })
  .meta({ title: "Report or cancel" });

const refreshSchema = reportSignalSchema
  .omit({ cancelled: true })
  .extend({
    seq: z.int().nullable().describe("The call last reported. It is null for a train that has not started."),
    stop: z.string().nullable(),
    event: z.literal("refresh"),
    time: writtenTimeField.describe("The moment of the refresh."),
    delaySeconds: z.int().nullable().describe("The delay last reported."),
    lastHeard: writtenTimeField.nullable().describe("The time of that report."),
    silence: z.enum(SILENCES).nullable().describe("Whether the train is overdue, or the whole feed is silent."),
  })
  .meta({ title: "Refresh" });

export const railSignalSchema = z
  .discriminatedUnion("event", [reportSignalSchema, refreshSchema])
  .meta({ title: "Rail signal" });

/** The signal of a report or a cancel. */
export type RailSignal = z.output<typeof reportSignalSchema>;
/** The signal that replaces a journey's forecasts between reports, where `refreshSeconds` is set. */
export type RailRefresh = z.output<typeof refreshSchema>;
export type AnyRailSignal = RailSignal | RailRefresh;
export type CallForecast = z.output<typeof forecastSchema>;

const CLASSES = [...DELAY_CLASSES, "cancelled", "refresh"];

export const RAIL_SIGNAL_KINDS: SignalKinds<AnyRailSignal> = {
  all: CLASSES.map((name) => ({ class: name })),
  indexOf: ({ event, delayClass }) =>
    CLASSES.indexOf(event === "cancel" ? "cancelled" : event === "refresh" ? event : delayClass!),
};
