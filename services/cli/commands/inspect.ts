import { LoggedFailure } from "../../core/errors.js";
import { printable } from "../../core/text/printable.js";
import { inspectFiles } from "../inspection/inspect-files.js";
import { inspectionText } from "../inspection/inspection-text.js";
import type { Invocation } from "../options/invocation.js";
import { writeLines } from "../output/terminal.js";

export async function run(invocation: Invocation): Promise<void> {
  const { inspection, pipeline, failure } = await inspectFiles(invocation);
  const { json } = invocation.options;
  await writeLines([json ? printable(JSON.stringify(inspection)) : inspectionText(inspection, pipeline.inputGuide)]);
  // The output ends with the error, so a terminal has already shown it.
  if (failure) throw process.stdout.isTTY ? new LoggedFailure() : failure;
}
