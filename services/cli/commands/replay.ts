import { JsonWriter } from "../../runtime/json-writer.js";
import { configure } from "../configure.js";
import type { Invocation } from "../invocation.js";
import { replayFiles } from "../replay-files.js";

export async function run({ args: [name, ...files], options, sources }: Invocation): Promise<void> {
  const reader = await configure(name!, sources);
  const json = new JsonWriter();
  const toText = (signals: readonly unknown[]): Buffer => json.lines(signals);
  await replayFiles({ reader, pipeline: reader.pipeline, files, options, noun: "signal", toText });
}
