import { UsageError } from "../../core/errors.js";
import type { Trainer, Training } from "../../evaluation/trainer.js";
import { Replay } from "../../runtime/replay/replay.js";
import type { Pipeline } from "../../core/contract/pipeline.js";
import { STANDARD_INPUT } from "../../io/tables/files/file-bytes.js";
import { assertFlagsApply, settingsFor } from "../options/configure.js";
import type { Invocation } from "../options/invocation.js";
import { Intake } from "../input/intake.js";
import { formFor, readFiles } from "../input/read-files.js";
import { RejectionReport } from "../output/rejection-report.js";
import { note, Progress, showProgress } from "../output/terminal.js";

/** Returns the training of the pipeline that the command names. */
export function trainingOf({ args: [name], pipelines }: Invocation): Training {
  const { training } = pipelines.named(name!);
  if (training) return training;
  throw new UsageError(`The pipeline ${name!} has no models.`);
}

/** Returns every file that the command reads. */
export function inputsOf(invocation: Invocation): string[] {
  const named = [...Object.values(trainingSettingsOf(invocation)), invocation.options.stations];
  return [...invocation.args.slice(1), ...named.filter((value) => typeof value === "string")];
}

/** Here --model, --param and --features choose what to fit, and are not settings of the pipeline. */
export function trainingSettingsOf({ args: [name], options, sources, pipelines }: Invocation): Record<string, unknown> {
  const definition = pipelines.named(name!);
  const flags = { ...sources.flags, model: undefined, param: undefined, features: undefined };
  const given = { sources: { ...sources, flags }, pipelines };
  assertFlagsApply([definition], given);
  const taken = ["model", "param", ...(options.features ? ["features"] : [])];
  return Object.fromEntries(
    Object.entries(settingsFor(definition, given)).filter(([setting]) => !taken.includes(setting)),
  );
}

/** Opens the trainer for a command whose arguments are a pipeline and its files. */
export async function openTrainer(invocation: Invocation): Promise<Trainer> {
  const {
    args: [name, ...files],
    options,
    pipelines,
  } = invocation;
  const [definition, training] = [pipelines.named(name!), trainingOf(invocation)];
  const settings = trainingSettingsOf(invocation);
  const reader = await definition.configure(settings);
  const { only, line, weekday, minDelay, maxDelay, testShare, folds } = options;

  let hasRead = false;
  async function read(pipeline: Pipeline): Promise<string | undefined> {
    // Only the first pass reports rejections, since every later one would find the same.
    const report = hasRead ? undefined : await RejectionReport.open(options.rejected, inputsOf(invocation));
    hasRead = true;
    const progress = new Progress("Read");
    const [replay, intake] = [new Replay(formFor(pipeline, files)), new Intake(pipeline, files, reader.sideTables)];
    for await (const { signals, rejections } of replay.run(intake.counted(readFiles(reader, files, Number)))) {
      intake.addRejections(rejections);
      await report?.add(rejections);
      progress.advance(signals.length + rejections.length);
    }
    return report && intake.conclude(await report.finish(), replay.states());
  }

  const trainer = await training.trainer(settings, {
    filters: { only, line, weekday, minDelay, maxDelay },
    testShare,
    folds,
    read,
    onProgress: (message, lasts) => (lasts ? note(message) : showProgress(message)),
    clockMs: () => performance.now(),
  });
  const unknown = options.features?.find((set) => !trainer.featureSets.includes(set));
  if (unknown)
    throw new UsageError(`There is no feature set "${unknown}". Choose from ${trainer.featureSets.join(", ")}.`);
  if (files.includes(STANDARD_INPUT))
    throw new UsageError("Name files here: they may be read more than once, and standard input cannot be.");
  return trainer;
}
