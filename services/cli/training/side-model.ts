import { UsageError } from "../../core/errors.js";
import type { SideModel, SideModelScores } from "../../evaluation/trainer.js";
import { required, type Invocation } from "../options/invocation.js";
import { flagOf } from "../options/option-table.js";
import { assertWritable, replaceFile } from "../output/output-file.js";
import { note, writeLines } from "../output/terminal.js";

const FLAGS = ["model", "out", "folds", "columns", "encoding", "json", "config", "module"];

/** Returns the side model that the command names in place of a pipeline, if it does. */
export async function sideModelOf({ args: [name], pipelines }: Invocation): Promise<SideModel | undefined> {
  const all = pipelines.all.flatMap(({ training }) => Object.entries(training?.sideModels ?? {}));
  return all.find(([each]) => each === name)?.[1]();
}

export async function trainSideModel(model: SideModel, invocation: Invocation): Promise<void> {
  const out = required(invocation.options, "out");
  await assertWritable(out, invocation.args.slice(1));
  const found = await crossValidate(model, invocation);
  await replaceFile(out, found.fit());
  note(`${found.text} Wrote ${out}, for ${found.flag}.`);
}

export async function evaluateSideModel(model: SideModel, invocation: Invocation): Promise<void> {
  const { scores, text } = await crossValidate(model, invocation);
  await writeLines([invocation.options.json ? JSON.stringify(scores) : text]);
}

async function crossValidate(
  model: SideModel,
  { args: [name, ...files], options, sources: { flags } }: Invocation,
): Promise<SideModelScores> {
  const unused = Object.keys(flags).find((each) => !FLAGS.includes(each));
  if (unused) throw new UsageError(`${flagOf(unused)} means nothing to ${name!}.`);
  if (flags.model && options.model!.some((kind) => !model.kinds.includes(kind)))
    throw new UsageError(`${name!} has one kind of model, ${model.kinds[0]!}. Leave --model out.`);
  const found = await model.crossValidate(files, {
    columns: flags.columns,
    encoding: flags.encoding,
    folds: options.folds,
  });
  for (const text of found.notes) note(text);
  return found;
}
