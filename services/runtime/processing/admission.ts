import { isUtf8 } from "node:buffer";
import { inspect } from "node:util";
import { z, type ZodType } from "zod";
import { messageOf } from "../../core/errors.js";
import type { InputRecord, MessagePlace, MessageRecord } from "../../core/contract/input-record.js";
import type { Fault, Pipeline } from "../../core/contract/pipeline.js";
import { describeMismatch } from "../../core/contract/schema-issues.js";
import { formatIsoTime } from "../../core/time/iso.js";
import { MINUTE_MS } from "../../core/time/units.js";
import { controlEventSchema, isControl, type ControlEvent } from "./control.js";
import { SHARED_KEY } from "./keyed-store.js";
import { MAX_EVENT_BYTES, MAX_FUTURE_MS, MAX_NESTING } from "./limits.js";
import { shortcutOf, type EventShortcut } from "../../core/contract/event-shortcut.js";
import { spellsAscii } from "../../core/flat-json/known-texts.js";

export type AdmissionResult<Event = unknown> =
  | { readonly kind: "event"; readonly event: Event; readonly key: string }
  | { readonly kind: "control"; readonly event: ControlEvent }
  | { readonly kind: "fault"; readonly fault: Fault };

/** Decides from a record alone whether it is an event: by its size, its shape, its key and its time. */
export class Admission<Event> {
  private readonly compiledSchema: ZodType<Event>;
  private readonly shortcut: EventShortcut<Event> | undefined;

  constructor(private readonly pipeline: Pick<Pipeline<Event>, "eventSchema" | "keyOf" | "timeMsOf">) {
    this.compiledSchema = z.compile(pipeline.eventSchema);
    this.shortcut = shortcutOf(pipeline.eventSchema);
  }

  /**
   * Returns the record's event, or the fault that rejects it. `nowMs` stands in for the timestamp of a record that has
   * none.
   */
  check(record: InputRecord, nowMs: number): AdmissionResult<Event> {
    if (record.kind === "row") {
      return record.fault ? { kind: "fault", fault: record.fault } : this.checkJson(record.event, nowMs);
    }
    if (record.kind === "line") return this.checkBytes(record.value, nowMs);

    if (record.isSkipped) return fault("skipped", "The pipeline failed on this record, and signalbox skip passed it.");

    // A producer may leave the timestamp out, and then no event counts as being in the future.
    const sentMs = record.timestampMs < 0 ? Infinity : record.timestampMs;
    return (record.place && this.admitInPlace(record.place, sentMs)) ?? this.checkMessage(record, sentMs);
  }

  /** Returns nothing but a good event, and leaves every other record to `checkMessage`. */
  private admitInPlace(place: MessagePlace, sentMs: number): AdmissionResult<Event> | undefined {
    const { bytes, keyAt, keyBytes, valueAt, valueBytes } = place;
    const event = valueBytes <= MAX_EVENT_BYTES ? this.shortcut?.(bytes, valueAt, valueAt + valueBytes) : undefined;
    const result = event === undefined ? undefined : this.checkEvent(event, sentMs);
    return result?.kind === "event" && spellsAscii(bytes, keyAt, keyAt + keyBytes, result.key) ? result : undefined;
  }

  private checkMessage(record: MessageRecord, sentMs: number): AdmissionResult<Event> {
    const result = this.checkBytes(record.value, sentMs);
    const { key } = record;
    if (result.kind !== "event" || (key && bytesEqualText(key, result.key))) return result;
    const found = key ? `The message key is ${JSON.stringify(key.toString("utf8", 0, 200))}` : "The message has no key";
    return fault("wrong-key", `${found}. It must be the event's key, ${JSON.stringify(result.key)}, in UTF-8.`);
  }

  private checkBytes(bytes: Buffer | null, nowMs: number): AdmissionResult<Event> {
    if (bytes === null) return fault("malformed", "The message has no value.");
    if (bytes.length > MAX_EVENT_BYTES)
      return fault("too-large", `An event may have at most ${MAX_EVENT_BYTES} bytes.`);
    const event = this.shortcut?.(bytes, 0, bytes.length);
    if (event !== undefined) return this.checkEvent(event, nowMs);
    const text = textOf(bytes);
    if (text === undefined) return fault("malformed", "The event is not UTF-8.");
    let json: unknown;
    try {
      json = JSON.parse(text);
    } catch (error) {
      return fault("malformed", `The event is not JSON: ${messageOf(error)}.`);
    }
    return this.checkJson(json, nowMs);
  }

  private checkJson(json: unknown, nowMs: number): AdmissionResult<Event> {
    if (isDeeperThan(MAX_NESTING, json))
      return fault("too-deep", `An event may be nested at most ${MAX_NESTING} deep.`);
    if (isControl(json)) {
      const control = controlEventSchema.safeParse(json);
      return control.success ? { kind: "control", event: control.data } : invalid(controlEventSchema, json);
    }
    const parsed = this.compiledSchema.safeParse(json);
    return parsed.success ? this.checkEvent(parsed.data, nowMs) : invalid(this.pipeline.eventSchema, json);
  }

  private checkEvent(event: Event, nowMs: number): AdmissionResult<Event> {
    const timeMs = this.pipeline.timeMsOf(event);
    if (timeMs !== undefined && timeMs > nowMs + MAX_FUTURE_MS) {
      const limit = `${MAX_FUTURE_MS / MINUTE_MS} minutes`;
      return fault(
        "future",
        `${formatIsoTime(timeMs)} is over ${limit} after the event was sent. Check the sender's clock and time zone.`,
      );
    }
    const key: unknown = this.pipeline.keyOf(event);
    // A key that Kafka or a snapshot would change could not give the same signals live as in a replay.
    if (typeof key === "string" && key.isWellFormed() && key !== SHARED_KEY) return { kind: "event", event, key };
    return fault("invalid", `The event's key must be ordinary text, but keyOf gave ${inspect(key).slice(0, 200)}.`);
  }
}

/**
 * Decodes UTF-8, or returns undefined if it is invalid. Decoding marks invalid bytes with U+FFFD, so the full check is
 * seldom needed.
 */
function textOf(bytes: Buffer): string | undefined {
  const text = bytes.toString();
  return text.includes("\uFFFD") && !isUtf8(bytes) ? undefined : text;
}

function bytesEqualText(bytes: Buffer, text: string): boolean {
  // Most keys are ASCII, which is faster to compare than to decode.
  return spellsAscii(bytes, 0, bytes.length, text) || textOf(bytes) === text;
}

function isDeeperThan(levels: number, json: unknown): boolean {
  if (typeof json !== "object" || json === null) return false;
  if (levels === 0) return true;
  if (Array.isArray(json)) return json.some((item) => isDeeperThan(levels - 1, item));
  for (const name in json) {
    const value = (json as Record<string, unknown>)[name];
    if (typeof value === "object" && isDeeperThan(levels - 1, value)) return true;
  }
  return false;
}

function invalid(schema: ZodType, json: unknown): AdmissionResult<never> {
  return fault("invalid", describeMismatch(schema, json, "The event"));
}

function fault(code: string, message: string): AdmissionResult<never> {
  return { kind: "fault", fault: { code, message } };
}
