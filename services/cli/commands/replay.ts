import { JsonWriter } from "../../runtime/encoding/json-writer.js";
import { blaming } from "../../runtime/processing/failure-site.js";
import { replayFiles } from "../input/replay-files.js";
import { configure } from "../options/configure.js";
import type { Invocation } from "../options/invocation.js";
import { openResultFile } from "../output/result-file.js";

export async function run(invocation: Invocation): Promise<void> {
  const [name, ...files] = invocation.args;
  const reader = await configure(name!, invocation);
  const { pipeline, withLearningSettings } = reader;
  const json = new JsonWriter();
  const toText = (signals: readonly unknown[]): Buffer => blaming(pipeline.name, () => json.lines(signals));
  const { signalSchema: schema } = invocation.pipelines.named(name!);
  const results = await openResultFile(invocation, { format: "jsonl", schema }, reader.sideTables);
  await replayFiles(
    { results, reader, pipeline, withLearningSettings, files, noun: "signal", toText },
    invocation.options,
  );
}
