import type { ConfiguredPipeline } from "../../core/contract/configured-pipeline.js";
import type { Pipeline } from "../../core/contract/pipeline.js";
import { SignalboxError } from "../../core/errors.js";
import type { Persistent } from "../../core/state/archive.js";
import { count, fixed } from "../../core/text/number-format.js";
import type { Replayed, ReplayJob } from "../../define/pipeline-command.js";
import { blaming } from "../../runtime/processing/failure-site.js";
import { Replay } from "../../runtime/replay/replay.js";
import type { Options } from "../options/option-table.js";
import { RejectionReport } from "../output/rejection-report.js";
import type { Results } from "../output/result-file.js";
import { note, Progress } from "../output/terminal.js";
import { Intake } from "./intake.js";
import { formFor, readFiles } from "./read-files.js";

export interface FileJob<Signal> extends Pick<ConfiguredPipeline, "withLearningSettings"> {
  readonly reader: ConfiguredPipeline;
  readonly pipeline: Pipeline<unknown, Persistent, Signal>;
  readonly files: readonly string[];
  /** What the summary calls a signal. */
  readonly noun: string;
  /** The error for a job that accepts events but writes nothing, where that is a failure. */
  readonly ifNoneWritten?: string;
  readonly output: Results<readonly Signal[]>;
}

/** Runs a pipeline over files: results to standard output, and the summary and scorecard to standard error. */
export async function replayFiles<Signal>({ noun, output, ...job }: FileJob<Signal>, options: Options): Promise<void> {
  let signalCount = 0;
  async function take(signals: readonly Signal[]): Promise<number> {
    await output.write(signals);
    signalCount += signals.length;
    return signals.length;
  }
  const { states, seconds, rejectionSummary } = await replayJob({ ...job, take }, options).catch(
    async (error: unknown) => {
      await output.abandon();
      throw error;
    },
  );
  const failure = signalCount === 0 && states.length > 0 ? job.ifNoneWritten : undefined;
  await (failure ? output.abandon() : output.finish());
  note(`Wrote ${count(signalCount, noun)} in ${fixed(seconds, 1)} s. ${rejectionSummary}`);
  if (failure) throw new SignalboxError("nothing-accepted", failure);
  const scorecard = blaming(job.pipeline.name, () => job.pipeline.scorecard?.(states).text());
  if (scorecard) note(`\n${scorecard}`);
}

/** Runs a pipeline over files, and shows its progress, warnings and rejections. */
export async function replayJob<State extends Persistent, Signal>(
  job: ReplayJob<State, Signal> & Pick<ConfiguredPipeline, "withLearningSettings">,
  options: Options,
): Promise<Replayed<State>> {
  const { reader, files, otherInputs = [] } = job;
  const report = await RejectionReport.open(options.rejected, [...files, ...(reader.sideTables ?? []), ...otherInputs]);
  const replay = new Replay(formFor(job.pipeline, files), options, job.withLearningSettings);
  const progress = new Progress("Replayed");
  const intake = new Intake(job.pipeline, files, reader.sideTables);
  try {
    for await (const { signals, rejections, warnings } of replay.run(
      intake.counted(readFiles(reader, files, Number)),
    )) {
      progress.advance((await job.take(signals)) + rejections.length);
      for (const warning of warnings) note(`Warning: ${warning}`);
      intake.addRejections(rejections);
      await report.add(rejections);
    }
  } catch (error) {
    await report.finish();
    throw error;
  }
  intake.addDirect(job.directCount?.() ?? 0);
  const [states, seconds] = [replay.states(), progress.seconds];
  return { states, seconds, rejectionSummary: intake.conclude(await report.finish(), states) };
}
