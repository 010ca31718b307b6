import type { Pipeline } from "../../core/contract/pipeline.js";
import { SignalboxError, UsageError } from "../../core/errors.js";
import { STANDARD_INPUT } from "../../io/tables/files/file-bytes.js";
import { isPipe } from "../../io/tables/files/is-pipe.js";
import { describeModuleFailure } from "../module-failure.js";
import { configure } from "../options/configure.js";
import type { Invocation } from "../options/invocation.js";
import { flagOf } from "../options/option-table.js";
import { chooseReading } from "./choose-reading.js";
import { summaryOf, type Inspection } from "./inspection.js";
import { pinnedFlags } from "./pinned-flags.js";
import { shellLine } from "./shell-line.js";
import { TrialReading } from "./trial-reading.js";

export interface Inspected {
  readonly inspection: Inspection;
  readonly pipeline: Pipeline;
  /** Why a job would fail on these files, if it would. */
  readonly failure: Error | undefined;
}

/** Reads the files that the command names, with the pipeline that it names or else the one that fits them best. */
export async function inspectFiles(invocation: Invocation): Promise<Inspected> {
  const { args, options, pipelines } = invocation;
  const name = pipelines.names.find((each) => each === args[0]);
  const files = name ? args.slice(1) : args;
  if (files.length === 0)
    throw new UsageError(`Name a file after ${name!}. For a file of that name, write ./${name!}.`);
  const { reading, others } = name
    ? { reading: new TrialReading(await configure(name, invocation), files, options.maxKeys), others: null }
    : await chooseReading(files, invocation);
  await reading.readUpTo(Infinity);
  await reading.close();

  const emptiness = reading.intake.failure();
  const failure = reading.error ?? (emptiness ? new SignalboxError("nothing-accepted", emptiness) : undefined);
  const flags = failure ? null : await flagsFor(reading, invocation);
  const paths = files.map((file) => (file.startsWith("-") && file !== STANDARD_INPUT ? `./${file}` : file));
  const inspection = {
    pipeline: reading.name,
    otherPipelines: others,
    ...summaryOf(reading),
    options: flags,
    command: flags && shellLine(["signalbox", "replay", reading.name, ...paths, ...flags]),
    error: failure ? (describeModuleFailure(failure, pipelines) ?? failure.message) : null,
  };
  return { inspection, pipeline: reading.configured.pipeline, failure };
}

/** Returns the user's own flags with those that pin the reading. Pins are tried first, which a pipe does not allow. */
async function flagsFor(reading: TrialReading, invocation: Invocation): Promise<string[]> {
  const inputs = [...reading.files, ...(reading.configured.sideTables ?? [])];
  const hasPipe = (await Promise.all(inputs.map(isPipe))).includes(true);
  const flags = { ...invocation.sources.flags, json: [], ...(!hasPipe && (await pinnedFlags(reading, invocation))) };
  return Object.entries<unknown>(flags).flatMap(([name, given]) =>
    [given].flat().flatMap((value) => (typeof value === "string" ? [flagOf(name), value] : flagOf(name))),
  );
}
