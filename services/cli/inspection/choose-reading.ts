import { SignalboxError, UsageError } from "../../core/errors.js";
import { assertReadable } from "../../io/tables/files/file-bytes.js";
import { isPipe } from "../../io/tables/files/is-pipe.js";
import { containerOf } from "../../io/tables/files/table-text.js";
import { configure } from "../options/configure.js";
import type { Invocation } from "../options/invocation.js";
import { TrialReading } from "./trial-reading.js";

const TRIAL_EVENTS = 1000;
/** Columns that any table would have count for little, and together for less than two known headings. */
const GENERIC_COLUMN_WEIGHT = 0.25;
const MAX_GENERIC_WEIGHT = 1.5;
/** A log or a capture has no headings, and only its own pipeline accepts its events. */
const HEADLESS_WEIGHT = 10;
/** A refusal of known headings counts nearly in full, so that its error is not hidden behind a looser reading. */
const REFUSAL_FACTOR = 0.85;
/** Whoever names a module expects it to be chosen, if it can read the file. */
const MODULE_FACTOR = 100;

export interface Choice {
  readonly reading: TrialReading;
  /** The other pipelines that accept the files too, the best first. */
  readonly others: readonly string[];
}

/** Lets every pipeline that takes the given flags read the start of the files, and keeps the one that understands most. */
export async function chooseReading(files: readonly string[], invocation: Invocation): Promise<Choice> {
  for (const file of files) await assertRereadable(file);
  const { pipelines, options } = invocation;
  const readings: TrialReading[] = [];
  const misfits: Error[] = [];
  for (const name of pipelines.names) {
    try {
      readings.push(new TrialReading(await configure(name, invocation), files, options.maxKeys));
    } catch (error) {
      if (!(error instanceof SignalboxError)) throw error;
      misfits.push(error);
    }
  }
  if (readings.length === 0) throw misfits[0]!;
  for (const reading of readings) await reading.readUpTo(TRIAL_EVENTS);

  const scoreOf = (reading: TrialReading): number =>
    fitOf(reading) * (pipelines.moduleOf(reading.name) && isRead(reading) ? MODULE_FACTOR : 1);
  const [best, ...rest] = readings.toSorted((a, b) => scoreOf(b) - scoreOf(a)) as [TrialReading, ...TrialReading[]];
  for (const reading of rest) await reading.close();
  if (!isRecognised(best) && rest.length > 0) best.error = unrecognised(readings) ?? best.error;
  const others = rest.filter((reading) => isRecognised(reading) && isRead(reading));
  return { reading: best, others: others.map(({ name }) => name) };
}

function fitOf(reading: TrialReading): number {
  const { known, generic } = roleCountsOf(reading);
  if (known + generic === 0) return HEADLESS_WEIGHT * acceptedShareOf(reading);
  const weight = known + Math.min(MAX_GENERIC_WEIGHT, GENERIC_COLUMN_WEIGHT * generic);
  if (!reading.error) return (weight * (1 + acceptedShareOf(reading))) / 2;
  // A pipeline that sees two readings of a column understands no less than one that sees only one.
  const isUndecided = reading.error instanceof SignalboxError && reading.error.code === "ambiguous-column";
  return isUndecided ? weight : weight * REFUSAL_FACTOR;
}

function roleCountsOf({ findings }: TrialReading): { known: number; generic: number } {
  const tables = [...findings.values()].map(({ columns }) => columns.filter(({ role }) => role !== undefined));
  const mostOf = (isGeneric: boolean): number =>
    tables.reduce(
      (most, columns) => Math.max(most, columns.filter((each) => !!each.isGeneric === isGeneric).length),
      0,
    );
  return { known: mostOf(false), generic: mostOf(true) };
}

function acceptedShareOf({ error, intake }: TrialReading): number {
  return error ? 0 : (intake.acceptedCount + intake.uncertainCount) / Math.max(1, intake.readCount);
}

function isRead(reading: TrialReading): boolean {
  return acceptedShareOf(reading) > 0.5;
}

function isRecognised(reading: TrialReading): boolean {
  const { known, generic } = roleCountsOf(reading);
  return known > 0 || (generic === 0 && acceptedShareOf(reading) > 0);
}

/** Returns undefined if all pipelines say the same, as they do of a damaged or an empty file. */
function unrecognised(readings: readonly TrialReading[]): SignalboxError | undefined {
  const reasons = readings.map(({ error, rejections, intake }) => {
    const [example] = [...rejections.values()].flatMap(({ examples }) => examples);
    const otherwise =
      intake.readCount > 0 ? "It reads the rows, but knows none of the headings." : "It finds no events.";
    return error?.message ?? example?.message ?? otherwise;
  });
  if (new Set(reasons).size === 1) return undefined;
  const lines = readings.map(({ name }, index) => `  ${name}: ${reasons[index]!}`);
  const cure = "Name one, as in signalbox inspect PIPELINE FILE, with the option that it asks for.";
  return new SignalboxError("unreadable-table", [`No pipeline recognises this. ${cure}`, ...lines].join("\n"));
}

async function assertRereadable(file: string): Promise<void> {
  await assertReadable(await containerOf(file));
  if (await isPipe(file))
    throw new UsageError(`A pipe can be read only once, so name its pipeline: signalbox inspect PIPELINE ${file}`);
}
