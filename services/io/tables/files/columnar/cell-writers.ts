import { isUtf8 } from "node:buffer";
import { formatIsoDay } from "../../../../core/time/iso.js";
import { TimeZone } from "../../../../core/time/time-zone.js";
import { DAY_MS, MINUTE_MS, SECOND_MS } from "../../../../core/time/units.js";
import type { ColumnType } from "./columnar-file.js";

/** Spells a stored value, which is not null, as a CSV of the same data would. */
export type CellWriter = (value: never) => string;

type Integer = bigint | number;

export interface CellStyle {
  /** The column's first values. */
  readonly sample: readonly unknown[];
  /** The user's time zone. */
  readonly timezone: string | undefined;
  /** Whether pandas wrote the file, which spells booleans with a capital. */
  readonly isFromPandas: boolean;
}

/** The reader of rows takes a quote that stays open for much longer than this for a stray one. */
const MAX_QUOTED_CHARACTERS = 30_000;
const MAX_DATE_MS = 8e15;
const TWO_DIGITS = Array.from({ length: 60 }, (_, value) => String(value).padStart(2, "0"));

export function cellWriter(type: ColumnType, style: CellStyle): CellWriter {
  switch (type.kind) {
    case "integer":
      return String;
    case "double":
      return (value: number) => (Number.isNaN(value) ? "" : String(value));
    case "float":
      return floatText;
    case "decimal":
      return (value: Integer | Uint8Array) => decimalText(value, type.places);
    case "boolean":
      return (value: boolean) => (style.isFromPandas ? (value ? "True" : "False") : String(value));
    case "text":
      return (value: string | Uint8Array) => textCell(typeof value === "string" ? value : bytesText(value));
    case "date":
      return (value: Integer) => dayText(Number(value) * type.unitMs);
    case "clock":
      return clockWriter(type.places);
    case "timestamp":
      return timestampWriter(type.places, type.zone, style);
  }
}

/** Unlike a cell of a workbook, this keeps its line breaks, as it would in a CSV. */
export function textCell(text: string): string {
  if (!/["\t\r\n]/.test(text)) return text;
  return text.length > MAX_QUOTED_CHARACTERS ? text.replace(/[\t\r\n]|^\s*"/g, " ") : `"${text.replaceAll('"', '""')}"`;
}

function bytesText({ buffer, byteOffset, length }: Uint8Array): string {
  const bytes = Buffer.from(buffer, byteOffset, length);
  return bytes.toString(isUtf8(bytes) ? "utf8" : "hex");
}

/** Finds the shortest decimal that gives the same 32 bits, so that 101.1 does not become 101.0999984741211. */
function floatText(value: number): string {
  if (Number.isNaN(value)) return "";
  for (let digits = 6; ; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (digits === 9 || Math.fround(rounded) === value) return String(rounded);
  }
}

function decimalText(stored: Integer | Uint8Array, places: number): string {
  const units =
    typeof stored === "object"
      ? BigInt.asIntN(8 * stored.length, BigInt(`0x0${Buffer.from(stored).toString("hex")}`))
      : stored;
  if (places <= 0) return String(BigInt(units) * 10n ** BigInt(-places));
  const digits = String(units < 0 ? -units : units).padStart(places + 1, "0");
  return (units < 0 ? "-" : "") + digits.slice(0, -places) + fractionText(digits.slice(-places));
}

function fractionText(digits: string): string {
  return `.${digits}`.replace(/\.?0*$/, "");
}

function dayText(timeMs: number): string {
  return Math.abs(timeMs) < MAX_DATE_MS ? formatIsoDay(timeMs) : "infinity";
}

function clockText(seconds: number): string {
  const hours = Math.floor(seconds / 3600);
  return `${TWO_DIGITS[hours] ?? hours}:${TWO_DIGITS[Math.floor(seconds / 60) % 60]!}:${TWO_DIGITS[seconds % 60]!}`;
}

/** Makes a function that splits a count of small units into whole seconds, rounded down, and the text of the rest. */
function secondsSplitter(places: number): (value: Integer) => [seconds: number, fraction: string] {
  const unitsPerSecond = 10n ** BigInt(places);
  return (value) => {
    const units = BigInt(value);
    const [seconds, rest] = [Number(units / unitsPerSecond), Number(units % unitsPerSecond)];
    if (rest === 0) return [seconds, ""];
    const digits = String(rest < 0 ? rest + 10 ** places : rest).padStart(places, "0");
    return [rest < 0 ? seconds - 1 : seconds, `.${digits}`.replace(/(000)+$/, "")];
  };
}

function clockWriter(places: number): CellWriter {
  const split = secondsSplitter(places);
  return (value: Integer) => {
    const [seconds, fraction] = split(value < 0 ? -value : value);
    return (value < 0 ? "-" : "") + clockText(seconds) + fraction;
  };
}

/** Writes an instant as the clocks of its own zone show it, so that a midnight stays on its day. */
function timestampWriter(places: number, zone: string | undefined, { sample, timezone }: CellStyle): CellWriter {
  const split = secondsSplitter(places);
  const sampledMs = sample.filter((value) => value !== null).map((value) => split(value as Integer)[0] * SECOND_MS);
  const areMidnightsIn = (name: string): boolean => {
    const offsetMsAt = offsetFinder(name);
    return (
      sampledMs.length > 0 &&
      sampledMs.every((timeMs) => Math.abs(timeMs) < MAX_DATE_MS && (timeMs + offsetMsAt(timeMs)) % DAY_MS === 0)
    );
  };
  // Many writers keep only the instant, and call its zone UTC. Midnights in the user's zone are that zone's days.
  const offsetMsAt = zone && offsetFinder(zone === "UTC" && timezone && areMidnightsIn(timezone) ? timezone : zone);
  // A data frame has no type for dates, and keeps them as midnights.
  const holdsDays = !zone && areMidnightsIn("UTC");
  const last = { dayMs: NaN, day: "", offsetMs: NaN, offset: "" };
  return (value: Integer) => {
    const [seconds, fraction] = split(value);
    const timeMs = seconds * SECOND_MS;
    if (Math.abs(timeMs) >= MAX_DATE_MS) return dayText(timeMs);
    const offsetMs = offsetMsAt ? offsetMsAt(timeMs) : 0;
    const dayMs = Math.floor((timeMs + offsetMs) / DAY_MS) * DAY_MS;
    if (dayMs !== last.dayMs) [last.dayMs, last.day] = [dayMs, dayText(dayMs)];
    if (zone && offsetMs !== last.offsetMs)
      [last.offsetMs, last.offset] = [
        offsetMs,
        (offsetMs < 0 ? "-" : "+") + clockText(Math.abs(offsetMs) / SECOND_MS).slice(0, 5),
      ];
    const clockSeconds = (timeMs + offsetMs - dayMs) / SECOND_MS;
    if (holdsDays && clockSeconds === 0 && fraction === "") return last.day;
    return `${last.day} ${clockText(clockSeconds)}${fraction}${last.offset}`;
  };
}

/** Offsets are whole minutes, as ISO 8601 has them. An instant in an unknown zone is still right in UTC. */
function offsetFinder(name: string): (timeMs: number) => number {
  const [, sign, hours, minutes = 0] = /^(?:UTC)?([+-])(\d\d):?(\d\d)?$/.exec(name) ?? [];
  if (sign) return () => Number(`${sign}1`) * (60 * Number(hours) + Number(minutes)) * MINUTE_MS;
  const ianaName = name.replace(/^dateutil\/(.*zoneinfo\/)?/, "");
  if (name === "UTC" || !TimeZone.isKnown(ianaName)) return () => 0;
  const zone = new TimeZone(ianaName);
  return (timeMs) => Math.ceil((zone.wallClockMs(timeMs) - timeMs) / MINUTE_MS) * MINUTE_MS;
}
