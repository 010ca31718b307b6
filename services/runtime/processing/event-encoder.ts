import { Admission, type AdmissionResult } from "./admission.js";
import type { OutgoingEvent } from "../service.js";
import { rejectionOf, type Rejection } from "./rejection.js";
import type { InputRecord } from "../../core/contract/input-record.js";
import type { Pipeline } from "../../core/contract/pipeline.js";

export interface TimedEvent extends OutgoingEvent {
  readonly timeMs: number | undefined;
}

export interface EncodedEvents {
  readonly events: TimedEvent[];
  readonly rejections: Rejection[];
  /** What admission made of each record. */
  readonly admissions: AdmissionResult[];
}

/**
 * Encodes records as events to send. A record that admission would refuse is rejected here, where its file and line are
 * still known.
 */
export class EventEncoder {
  /**
   * The partition for control events. In an exported log each partition has its own copy of one, which must go back to
   * that partition alone.
   */
  controlPartition: number | undefined;
  private readonly admission: Admission<unknown>;

  constructor(
    private readonly pipeline: Pipeline,
    private readonly addedFields: object | undefined,
  ) {
    this.admission = new Admission(pipeline);
  }

  encode(records: readonly InputRecord[], nowMs: number): EncodedEvents {
    const encoded: EncodedEvents = { events: [], rejections: [], admissions: [] };
    for (const record of records) {
      const result = this.admission.check(record, nowMs);
      encoded.admissions.push(result);
      if (result.kind === "fault") {
        encoded.rejections.push(rejectionOf(record, result.fault));
      } else if (result.kind === "control") {
        encoded.events.push({ key: null, value: textOf(record), partition: this.controlPartition, timeMs: undefined });
      } else {
        const value = textOf(record, this.addedFields);
        encoded.events.push({ key: result.key, value, timeMs: this.pipeline.timeMsOf(result.event) });
      }
    }
    return encoded;
  }
}

function textOf(record: InputRecord, addedFields?: object): string {
  if (record.kind === "row")
    return JSON.stringify(addedFields ? { ...(record.event as object), ...addedFields } : record.event);
  const text = record.value!.toString();
  return addedFields ? JSON.stringify({ ...(JSON.parse(text) as object), ...addedFields }) : text;
}
