import { replayFiles } from "../input/replay-files.js";
import { configure } from "../options/configure.js";
import type { Invocation } from "../options/invocation.js";
import { BulkOutput } from "../output/bulk-output.js";
import { JsonLinesOutput } from "../output/json-lines/json-lines-output.js";
import { openResultFile } from "../output/result-file.js";

export async function run(invocation: Invocation): Promise<void> {
  const [name, ...files] = invocation.args;
  const reader = await configure(name!, invocation);
  const { pipeline, withLearningSettings } = reader;
  const { signalSchema: schema } = invocation.pipelines.named(name!);
  const results = await openResultFile(invocation, { format: "jsonl", schema }, reader.sideTables);
  const output = new JsonLinesOutput(pipeline.name, results ?? new BulkOutput());
  await replayFiles({ output, reader, pipeline, withLearningSettings, files, noun: "signal" }, invocation.options);
}
