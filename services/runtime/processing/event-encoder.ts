import { Admission, type AdmissionResult } from "./admission.js";
import type { OutgoingEvent } from "../service.js";
import { rejectionOf, type Rejection } from "./rejection.js";
import type { InputRecord } from "../../core/contract/input-record.js";
import type { Pipeline } from "../../core/contract/pipeline.js";
import { JsonWriter } from "../encoding/json-writer.js";

export interface TimedEvent extends OutgoingEvent {
  readonly timeMs: number | undefined;
}

export interface EncodedEvents {
  readonly events: TimedEvent[];
  readonly rejections: Rejection[];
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
  private readonly json = new JsonWriter();
  private readonly admission: Admission<unknown>;

  constructor(
    private readonly pipeline: Pipeline,
    private readonly addedFields: object | undefined,
  ) {
    this.admission = new Admission(pipeline);
  }

  admit(records: readonly InputRecord[], nowMs: number): AdmissionResult[] {
    return records.map((record) => this.admission.check(record, nowMs));
  }

  encode(records: readonly InputRecord[], nowMs: number): EncodedEvents {
    return this.encodeAdmitted(records, this.admit(records, nowMs));
  }

  /** As `encode`, for a caller that has another use for what `admit` returned. */
  encodeAdmitted(records: readonly InputRecord[], admissions: readonly AdmissionResult[]): EncodedEvents {
    const encoded: EncodedEvents = { events: [], rejections: [] };
    const rowTexts = records.map((record, index) => this.json.text(this.eventIn(record, admissions[index]!)));
    for (const [index, record] of records.entries()) {
      const result = admissions[index]!;
      if (result.kind === "fault") {
        encoded.rejections.push(rejectionOf(record, result.fault));
      } else if (result.kind === "control") {
        encoded.events.push({ key: null, value: textOf(record), partition: this.controlPartition, timeMs: undefined });
      } else {
        const value = record.kind === "row" ? rowTexts[index]! : textOf(record, this.addedFields);
        const [timeMs, isSafeToRepeat] = [
          this.pipeline.timeMsOf(result.event),
          this.pipeline.isSafeToRepeat?.(result.event),
        ];
        encoded.events.push({ key: result.key, value, timeMs, isSafeToRepeat });
      }
    }
    return encoded;
  }

  /** Returns null for a record that is not an admitted row. */
  private eventIn(record: InputRecord, { kind }: AdmissionResult): unknown {
    if (record.kind !== "row" || kind !== "event") return null;
    return this.addedFields ? { ...(record.event as object), ...this.addedFields } : record.event;
  }
}

function textOf(record: InputRecord, addedFields?: object): string {
  if (record.kind === "row") return JSON.stringify(record.event);
  const text = record.value!.toString();
  return addedFields ? JSON.stringify({ ...(JSON.parse(text) as object), ...addedFields }) : text;
}
