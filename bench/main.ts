import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Argument, Command } from "commander";
import { TRAINED_KINDS } from "../services/learn/trained/learners.js";
import { textTable } from "../services/tables/text-table.js";
import type { Benchmark } from "./benchmark.js";
import { dailyReports } from "./daily-reports.js";
import { indicatorAgreement } from "./indicator-agreement.js";
import { kafkaSpeed } from "./kafka-speed.js";
import { marketAccuracy } from "./market-accuracy.js";
import { memory } from "./memory.js";
import { railAccuracy, railCost } from "./rail.js";
import { replaySpeed } from "./replay-speed.js";
import { scrapeTime } from "./scrape-time.js";
import { stateSize } from "./state-size.js";
import { trainedMarket, trainedRail } from "./trained-accuracy.js";

const BENCHMARKS: Record<string, Benchmark> = {
  kafka: kafkaSpeed,
  replay: replaySpeed,
  state: stateSize,
  memory,
  accuracy: marketAccuracy,
  indicators: indicatorAgreement,
  "rail-accuracy": railAccuracy,
  "rail-cost": railCost,
  daily: dailyReports,
  scrape: scrapeTime,
  "trained-market": trainedMarket,
  "trained-rail": trainedRail,
};

const command = new Command("npm run bench --")
  .addArgument(new Argument("[names...]", "which to run (default: all)").choices(Object.keys(BENCHMARKS)))
  .option("--bars <files...>", "tables of one symbol's bars (default: simulated ones)")
  .option("--calls <files...>", "tables of one network's calls (default: simulated ones)")
  .option("--kinds <kinds...>", "of trained model", TRAINED_KINDS)
  .option("--repeats <count>", "runs of each timed contender", "3")
  .parse();
const { bars, calls, kinds, repeats } = command.opts<{
  bars?: string[];
  calls?: string[];
  kinds: string[];
  repeats: string;
}>();
const resolved = (files: string[] = []): string[] => files.map((file) => resolve(process.env.INIT_CWD ?? ".", file));

console.log(`${cpus().length} x ${cpus()[0]?.model ?? "unknown processor"}, Node ${process.version}`);
const scratch = mkdtempSync(join(tmpdir(), "signalbox-bench-"));
try {
  for (const name of command.args.length > 0 ? command.args : Object.keys(BENCHMARKS)) {
    console.log(`\n${name}`);
    console.log(
      textTable(
        await BENCHMARKS[name]!({
          barTables: resolved(bars),
          callTables: resolved(calls),
          kinds,
          repeats: Number(repeats),
          scratch,
        }),
      ),
    );
  }
} finally {
  rmSync(scratch, { recursive: true });
}
