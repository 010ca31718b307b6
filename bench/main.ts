import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Argument, Command } from "commander";
import { TRAINED_KINDS } from "../services/learn/trained/learners.js";
import { textTable } from "../services/core/text/text-table.js";
import { indicatorAgreement } from "./accuracy/indicators.js";
import { marketAccuracy } from "./accuracy/market.js";
import { moveAccuracy } from "./accuracy/moves.js";
import { railAccuracy } from "./accuracy/rail.js";
import { railBoard } from "./accuracy/rail-board.js";
import { trainedMarket, trainedRail } from "./accuracy/trained.js";
import type { Benchmark } from "./benchmark.js";
import { backtestSpeed } from "./commands/backtest.js";
import { dailyReports, largeDailyReport } from "./commands/daily-reports.js";
import { helpSpeed } from "./commands/help.js";
import { featuresSpeed, railReplaySpeed, replaySpeed } from "./commands/replay.js";
import { boostingSpeed, forestSpeed } from "./commands/training.js";
import { failover } from "./service/failover.js";
import { forwarding } from "./service/forwarding.js";
import { latency } from "./service/latency.js";
import { bursts } from "./service/bursts.js";
import { scrapeTime } from "./service/scrape-time.js";
import { sizing } from "./service/sizing.js";
import { stateSize } from "./service/state-size.js";
import { subscribers } from "./service/subscribers.js";
import { optIns, passThrough, throughput, workers } from "./service/throughput.js";
import { windowCount } from "./service/window-count.js";

const BENCHMARKS: Record<string, Benchmark> = {
  kafka: throughput,
  "pass-through": passThrough,
  "opt-ins": optIns,
  latency,
  windows: windowCount,
  bursts,
  failover,
  subscribers,
  workers,
  forward: forwarding,
  sizing,
  state: stateSize,
  scrape: scrapeTime,
  replay: replaySpeed,
  "rail-replay": railReplaySpeed,
  backtest: backtestSpeed,
  features: featuresSpeed,
  forest: forestSpeed,
  boosting: boostingSpeed,
  daily: dailyReports,
  "daily-large": largeDailyReport,
  help: helpSpeed,
  accuracy: marketAccuracy,
  moves: moveAccuracy,
  indicators: indicatorAgreement,
  "rail-accuracy": railAccuracy,
  "rail-board": railBoard,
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
// The senders' connections would outlive their broker.
process.exit();
