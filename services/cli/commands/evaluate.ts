import { UsageError } from "../../core/errors.js";
import { evaluationText } from "../../evaluation/evaluation-text.js";
import { gridsOf } from "../../evaluation/grid.js";
import { readStations } from "../../evaluation/stations.js";
import { tableSettings } from "../../io/tables/settings.js";
import { isTrainedKind, TRAINED_KINDS } from "../../learn/trained/learners.js";
import type { Invocation } from "../options/invocation.js";
import { assertWritable, replaceFile } from "../output/output-file.js";
import { note, writeLines } from "../output/terminal.js";
import { inputsOf, openTrainer, trainingOf, trainingSettingsOf } from "../training/open-trainer.js";
import { evaluateSideModel, sideModelOf } from "../training/side-model.js";

export async function run(invocation: Invocation): Promise<void> {
  const { options, args } = invocation;
  const sideModel = await sideModelOf(invocation);
  if (sideModel) return evaluateSideModel(sideModel, invocation);
  const { onlineKinds } = trainingOf(invocation);
  // Only the flag counts here. A variable or a config file names the model to serve, which may be a file.
  const kinds = [...new Set(invocation.sources.flags.model ? options.model : onlineKinds.slice(0, 1))];
  const unknown = kinds.find((kind) => !isTrainedKind(kind) && !onlineKinds.includes(kind));
  if (unknown)
    throw new UsageError(
      `There is no model "${unknown}". Choose from ${[...onlineKinds, ...TRAINED_KINDS].join(", ")}.`,
    );
  const trainer = await openTrainer(invocation);
  const learners = await Promise.all(kinds.filter(isTrainedKind).map((kind) => trainer.learnerOf(kind)));
  const grids = gridsOf(learners, options.param ?? []);
  if (options.report !== undefined) await assertWritable(options.report, inputsOf(invocation));
  const encoding = tableSettings.encoding.parse(trainingSettingsOf(invocation).encoding);
  const stations = options.stations === undefined ? undefined : await readStations(options.stations, { encoding });

  const found = await trainer.compare({
    featureSets: [...new Set(options.features ?? trainer.featureSets.slice(0, 1))],
    onlineKinds: kinds.filter((kind) => onlineKinds.includes(kind)),
    trained: learners.map((learner, index) => ({ learner, grid: grids[index]! })),
    correlation: options.correlation,
    hasDiagnostics: options.report !== undefined,
  });
  const evaluation = { ...found, files: args.slice(1), stations };

  await writeLines([options.json ? JSON.stringify(evaluation) : evaluationText(evaluation)]);
  if (options.report === undefined) return;
  const { reportOf } = await import("../../evaluation/report/report.js");
  await replaceFile(options.report, reportOf(evaluation));
  note(`Wrote ${options.report}.`);
}
