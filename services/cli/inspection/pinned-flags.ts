import type { TableFindings } from "../../core/contract/table-findings.js";
import { SignalboxError } from "../../core/errors.js";
import { formatIsoTime } from "../../core/time/iso.js";
import { readFiles } from "../input/read-files.js";
import { configure } from "../options/configure.js";
import type { Invocation } from "../options/invocation.js";
import { flagOf } from "../options/option-table.js";
import { EventDigest } from "./event-digest.js";
import type { TrialReading } from "./trial-reading.js";

/** Flags' values by the name of their setting, such as `dateOrder`. */
type Pins = Readonly<Record<string, string>>;

/**
 * Returns the flags that give this reading with no detection. They are tried on the files, and any that would change the
 * events is left out.
 */
export async function pinnedFlags(reading: TrialReading, invocation: Invocation): Promise<Pins> {
  const wanted = agreedPins(reading, invocation);
  if (await givesSameEvents(wanted, reading, invocation)) return wanted;
  let pins: Pins = {};
  for (const [name, value] of Object.entries(wanted)) {
    const tried = { ...pins, [name]: value };
    if (await givesSameEvents(tried, reading, invocation)) pins = tried;
  }
  return pins;
}

/** A flag holds for every table of a command, so it can pin only what they all share. */
function agreedPins({ name, findings, configured }: TrialReading, { pipelines, sources }: Invocation): Pins {
  const isSide = (file: string): boolean => configured.sideTables?.includes(file) ?? false;
  const tables = [...findings].filter(([, { columns }]) => columns.length > 0);
  const agreed = Object.keys(pipelines.named(name).flags).flatMap((setting) => {
    const values = tables.flatMap(([file, table]) => {
      if (setting === "columns") return isSide(file) ? [] : [columnsPinOf(table)];
      const value = table.pinningOptions.get(flagOf(setting));
      return value === undefined && isSide(file) ? [] : [value];
    });
    const [value] = values;
    const isGiven = setting !== "columns" && sources.flags[setting] !== undefined;
    return value && !isGiven && values.every((each) => each === value) ? [[setting, value] as const] : [];
  });
  return Object.fromEntries(agreed);
}

/** Names columns by number, since a heading may be missing, repeated or hold a comma. A role with a space is a description. */
function columnsPinOf({ columns, pinningOptions }: TableFindings): string {
  const roles = columns.map(({ role, isGeneric }) => (role && !isGeneric && !role.includes(" ") ? role : undefined));
  const pairs = roles.flatMap((role, index) =>
    role && roles.indexOf(role) === roles.lastIndexOf(role) ? `${role}=${index + 1}` : [],
  );
  return pinningOptions.get("--columns") ?? pairs.join();
}

async function givesSameEvents(pins: Pins, reading: TrialReading, invocation: Invocation): Promise<boolean> {
  if (Object.keys(pins).length === 0) return true;
  const sources = { ...invocation.sources, flags: { ...invocation.sources.flags, ...pins } };
  const digest = new EventDigest();
  try {
    const configured = await configure(reading.name, { ...invocation, sources });
    for await (const piece of readFiles(configured, reading.files, formatIsoTime, {})) {
      if (!("kind" in piece)) digest.add(piece);
      if (digest.isFull) break;
    }
  } catch (error) {
    if (error instanceof SignalboxError) return false;
    throw error;
  }
  return digest.value === reading.digest.value;
}
