import { z } from "zod";
import { nameField, timeField } from "../../core/contract/event-fields.js";

export const MAX_CALLS_PER_JOURNEY = 500;
const MAX_LINKS_PER_JOURNEY = 8;

const seq = z
  .int()
  .min(0)
  .max(2 ** 31 - 1)
  .describe("A call's place in its journey. It need not count in ones.");
const seqs = z.array(seq).min(1).max(MAX_CALLS_PER_JOURNEY).optional();
const journeyFields = {
  network: nameField,
  journey: nameField.describe("Names one run on one day."),
  time: timeField.describe("When it happened, or was announced."),
};

const callSchema = z
  .object({
    seq,
    stop: nameField,
    stopName: nameField.optional().describe("What passengers call the stop, if its id is a code."),
    platformName: nameField.optional().describe("The platform as passengers are told it, such as 4b."),
    assignedStop: nameField.optional().describe("The id of the platform that is used in place of the stop's own."),
    latitude: z.number().min(-90).max(90).optional().describe("With longitude, where the stop is, in degrees."),
    longitude: z.number().min(-180).max(180).optional(),
    arrival: timeField.nullish(),
    departure: timeField.nullish(),
  })
  .refine(
    ({ arrival, departure }) => typeof (arrival ?? departure) === "number",
    "must have an arrival or a departure",
  );

const linkSchema = z.object({
  journey: nameField.describe("The inbound train, or the other portion."),
  seq: seq.optional().describe("The call at which this train waits. It is the first, unless given."),
});

const gtfsTripSchema = z
  .object({
    tripId: nameField.optional(),
    routeId: nameField.optional(),
    directionId: z.int().min(0).optional(),
    startDate: z.string().regex(/^\d{8}$/, "must be a day such as 20260302"),
    startTime: nameField.optional(),
    relationship: z
      .enum(["added", "unscheduled", "duplicated", "replacement"])
      .optional()
      .describe("Absent for a trip that runs by the static feed."),
    hasOwnSeqs: z.boolean().optional().describe("True if the calls' seqs are not the agency's stop_sequence."),
  })
  .describe("How the agency's GTFS names this run. The trip updates that are served name it likewise.");

const timetableSchema = z
  .object({
    type: z.literal("timetable"),
    ...journeyFields,
    line: nameField.nullish(),
    headsign: nameField.optional().describe("The destination as passengers are told it."),
    waitsFor: z
      .array(linkSchema)
      .max(MAX_LINKS_PER_JOURNEY)
      .optional()
      .describe("The trains that must arrive before this one can leave."),
    replacesJourney: nameField
      .optional()
      .describe("The journey, which may be this one, whose published times the delays are still measured against."),
    gtfsTrip: gtfsTripSchema.optional(),
    calls: z
      .array(callSchema)
      .min(1)
      .refine((calls) => new Set(calls.map((call) => call.seq)).size === calls.length, "must not repeat a seq"),
  })
  .meta({ title: "Timetable" });

const reportSchema = z
  .object({
    type: z.enum(["arrival", "departure"]),
    ...journeyFields,
    seq,
    stop: nameField.optional().describe("With scheduled, it lets a report do without a timetable."),
    scheduled: timeField.optional(),
    isCorrection: z.boolean().optional().describe("If true, this time replaces one that was reported before."),
    line: nameField.nullish(),
  })
  .meta({ title: "Report" });

const cancelSchema = z
  .object({
    type: z.literal("cancel"),
    ...journeyFields,
    seqs: seqs.describe("Without it, all that is left is cancelled."),
  })
  .meta({ title: "Cancellation" });

const reinstateSchema = z
  .object({
    type: z.literal("reinstate"),
    ...journeyFields,
    seqs: seqs.describe("Without it, every cancelled call runs again."),
  })
  .meta({ title: "Withdrawn cancellation" });

const weatherSchema = z
  .object({
    type: z.literal("weather"),
    network: nameField,
    time: timeField,
    values: z
      .record(nameField, z.number().min(-1e15).max(1e15).nullable())
      .describe("Readings by any names. Null is no reading."),
  })
  .meta({ title: "Weather" });

const estimateSchema = z
  .object({
    type: z.literal("estimate"),
    ...journeyFields,
    calls: z
      .array(z.object({ seq, arrival: timeField.nullish(), departure: timeField.nullish() }))
      .max(MAX_CALLS_PER_JOURNEY)
      .describe("They replace the journey's earlier estimates, so an empty list withdraws those."),
  })
  .meta({ title: "Operator's estimate" });

const clockSchema = z
  .object({ type: z.literal("clock"), network: nameField, time: timeField })
  .meta({ title: "Clock" });

export const railEventSchema = z.discriminatedUnion("type", [
  timetableSchema,
  reportSchema,
  cancelSchema,
  reinstateSchema,
  weatherSchema,
  estimateSchema,
  clockSchema,
]);

// These are the types of admitted events, whose times are in epoch milliseconds.
export type RailEvent = z.output<typeof railEventSchema>;
export type TimetableEvent = z.output<typeof timetableSchema>;
export type ReportEvent = z.output<typeof reportSchema>;
export type CancelEvent = z.output<typeof cancelSchema>;
export type ReinstateEvent = z.output<typeof reinstateSchema>;
export type WeatherEvent = z.output<typeof weatherSchema>;
export type EstimateEvent = z.output<typeof estimateSchema>;
/** An event about a journey that is expected to be known already. */
export type JourneyEvent = ReportEvent | CancelEvent | ReinstateEvent | EstimateEvent;
export type GtfsTrip = z.output<typeof gtfsTripSchema>;
export type Link = z.output<typeof linkSchema>;

export type Movement = ReportEvent["type"];
