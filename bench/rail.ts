import { join } from "node:path";
import { COMMAND } from "../scripts/bootstrap.js";
import { rail } from "../services/rail/definition.js";
import { Processor } from "../services/runtime/processor.js";
import { fileStem } from "../services/tables/file-bytes.js";
import { fixed, percent } from "../services/tables/text-table.js";
import type { Benchmark } from "./benchmark.js";
import { callFiles } from "./call-files.js";
import { peakMemoryProbe, runTimed } from "./processes.js";
import { runPeer } from "./python.js";

type Errors = Record<"mae" | "mae_next_call", number>;
type Score = Errors & Record<"interval_coverage" | "late_accuracy" | "late_accuracy_of_persistence", number>;

/** Errors in seconds over the next 10 calls on each file's second half, by a scorer that shares no code with the product. */
export const railAccuracy: Benchmark = async (bench) => {
  const { scratch } = bench;
  const signals = join(scratch, "signals.jsonl");
  const table = [
    [
      "MAE (next call alone)",
      "signalbox",
      "stays the same",
      "median table",
      "LightGBM",
      "covered",
      "late or not",
      "if it stays",
    ],
  ];
  for (const file of callFiles(bench)) {
    await runTimed(process.execPath, [COMMAND, "replay", "rail", file], signals);
    const ours = JSON.parse((await runPeer("score_rail.py", [file, signals])).stdout) as Score;
    const yardsticks = JSON.parse((await runPeer("score_rail.py", [file])).stdout) as Record<string, Errors>;
    table.push([
      fileStem(file),
      ...[ours, ...Object.values(yardsticks)].map(
        (errors) => `${fixed(errors.mae, 1)} (${fixed(errors.mae_next_call, 1)})`,
      ),
      ...[ours.interval_coverage, ours.late_accuracy, ours.late_accuracy_of_persistence].map(percent),
    ]);
  }
  return table;
};

/** The whole command's time and peak memory, and the largest that the network's saved state grows. */
export const railCost: Benchmark = async (bench) => {
  const { scratch } = bench;
  const probe = peakMemoryProbe(bench);
  const table = [["", "seconds", "peak MB", "largest state, MB"]];
  for (const file of callFiles(bench)) {
    const args = [...probe.nodeFlags, COMMAND, "replay", "rail", file];
    const { seconds } = await runTimed(process.execPath, args, join(scratch, "signals.jsonl"));
    const peakMb = probe.peakMb();
    table.push([fileStem(file), fixed(seconds, 1), fixed(peakMb, 0), fixed((await largestStateBytes(file)) / 1e6, 1)]);
  }
  return table;
};

async function largestStateBytes(file: string): Promise<number> {
  const configured = await rail.configure({});
  const processor = new Processor(configured.pipeline, 1);
  let [largest, batches] = [0, 0];
  for await (const records of configured.readTables([file], { writeTime: Number })) {
    await processor.process(records);
    if (++batches % 50 === 0)
      for (const [, bytes] of processor.store.capture("full")) largest = Math.max(largest, bytes.length);
  }
  return largest;
}
