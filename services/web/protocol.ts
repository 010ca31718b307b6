// What the server, its client and the OpenAPI document agree on.
import { z } from "zod";
import { rejectionSchema } from "../runtime/processing/rejection.js";
import { partitionReportSchema } from "../runtime/views/partition-report.js";
import { writtenTimeField } from "../core/contract/event-fields.js";
import { SECOND_MS } from "../core/time/units.js";

/** How often an idle stream shows that it is alive. */
export const HEARTBEAT_MS = 10 * SECOND_MS;

/** The query parameter that may carry a token to a route that only reads. RFC 6750 gives it this name. */
export const TOKEN_PARAMETER = "access_token";

/** A request with this header gets the field `partition` before each event, which tells where in the log it lies. */
export const PARTITIONS_HEADER = "signalbox-partitions";

export const indexSchema = z.object({
  pipelines: z.array(z.string()),
  learningSettings: z
    .record(z.string(), z.record(z.string(), z.union([z.string(), z.number(), z.boolean()])))
    .describe("By pipeline, the settings that affect learning, which a published model must fit."),
  notice: z.string().optional().describe("What a viewer should know of the data, such as that it is simulated."),
});

export const statusSchema = z.object({
  time: writtenTimeField,
  partitionCount: z.int(),
  partitions: z.array(partitionReportSchema),
  rejections: z.array(rejectionSchema.extend({ time: writtenTimeField })).describe("The newest first."),
});

export const receiptSchema = z.object({
  accepted: z.int().describe("How many are now in the log. The pipeline may still reject one, say as a duplicate."),
  rejected: z.array(
    z.object({
      line: z.int().describe("From 1. In a list, the event's place."),
      code: z.string(),
      message: z.string(),
    }),
  ),
});

export type Receipt = z.output<typeof receiptSchema>;

export const errorSchema = z.object({ code: z.string(), message: z.string() });
