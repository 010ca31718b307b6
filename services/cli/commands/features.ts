import { UsageError } from "../../core/errors.js";
import { replayFiles } from "../input/replay-files.js";
import { configure } from "../options/configure.js";
import type { Invocation } from "../options/invocation.js";
import { BulkOutput } from "../output/bulk-output.js";
import { openResultFile } from "../output/result-file.js";

export async function run(invocation: Invocation): Promise<void> {
  const { args, options } = invocation;
  const [name, ...files] = args;
  const reader = await configure(name!, invocation);
  const table = await reader.featureTable?.();
  if (!table) throw new UsageError(`The pipeline ${name!} has no table of features.`);
  if (options.windows !== undefined && invocation.sources.flags.out !== undefined)
    throw new UsageError("--windows names its own file, so leave --out out.");
  if (options.windows !== undefined)
    return (await import("../training/export-windows.js")).exportWindows(invocation, options.windows);
  const results = (await openResultFile(invocation, { format: "csv" }, reader.sideTables)) ?? new BulkOutput();
  await replayFiles(
    {
      reader,
      pipeline: table.pipeline,
      files,
      noun: "row",
      ifNoneWritten:
        "None of the events gave a row. Check any option that chooses among them: signalbox inspect lists what the files hold.",
      output: {
        write: (rows) => results.write(table.toText(rows)),
        finish: () => results.finish(),
        abandon: () => results.abandon(),
      },
    },
    options,
  );
}
