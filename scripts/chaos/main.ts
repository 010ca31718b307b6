import { appendFileSync } from "node:fs";
import { resolve } from "node:path";
import { Command, Option } from "commander";
import { messageOf } from "../../services/core/errors.js";
import { wholeNumber } from "../../services/core/options/parsers.js";
import { KafkaBroker } from "../stack/kafka-broker.js";
import { kafkaVersion } from "../stack/kafka-jars.js";
import { FAULTS } from "./faults.js";
import { SAFEGUARDS, type Safeguard } from "./replica.js";
import { describeRound, report } from "./report.js";
import { runRound, type RoundResult } from "./round.js";
import { SLOW_COORDINATOR_ROUND } from "./slow-coordinator.js";
import { codeDigest, Tally, type Totals } from "./tally.js";
import { WORKLOADS } from "./workloads.js";

/** Each kind of round has the cluster that its faults need. */
const ROUNDS = {
  main: { brokerCount: 3, properties: [], prefix: "", allFaults: FAULTS },
  "slow-coordinator": SLOW_COORDINATOR_ROUND,
};
/** The last release of Kafka 3 has another group coordinator than Kafka 4. */
const OLDER_KAFKA = "3.9.0";

type Flags = Record<"seed" | "faults" | "events" | "roundFaults" | "rate" | "sessionSeconds", number> & {
  round: keyof typeof ROUNDS;
  only: string;
  without?: Safeguard;
  tally?: string;
  log?: string;
};

const fromHere = (file: string): string => resolve(process.env.INIT_CWD ?? ".", file);
const command: Command = new Command("npm run chaos --")
  .addOption(new Option("--round <name>", "which cluster and faults").choices(Object.keys(ROUNDS)).default("main"))
  .option("--seed <number>", "of the first round's events, and of its faults' order and victims", wholeNumber(0), 1)
  .option("--faults <count>", "how many in all", wholeNumber(1), 100)
  .option("--events <count>", "at least this many in all", wholeNumber(0), 1_000_000)
  .option("--round-faults <count>", "the most faults in one round, which has a new cluster", wholeNumber(1), 100)
  .option("--tally <file>", "keep each round's result here, and carry on from those that it holds", fromHere)
  .option("--rate <count>", "events a second while faults come", wholeNumber(1), 1000)
  .option("--session-seconds <seconds>", "the replicas' own", wholeNumber(1), 10)
  .option("--only <pattern>", "only faults whose names match", "")
  .addOption(new Option("--without <safeguard>", "take it out, to see the run fail").choices(SAFEGUARDS))
  .option("--log <file>", "append the replicas' logs to this", fromHere)
  .addHelpText(
    "after",
    `\nEvery other round is on Kafka ${OLDER_KAFKA}, unless KAFKA_VERSION names one release for all.`,
  );
const flags = command.parse().opts<Flags>();
const { allFaults, brokerCount, properties, prefix } = ROUNDS[flags.round];
const faults = allFaults.filter(({ name }) => new RegExp(flags.only).test(name));
if (faults.length === 0) command.error(`--only must match one of:\n${allFaults.map(({ name }) => name).join("\n")}`);

// The servers are stopped by exit listeners, which a signal alone would not run.
for (const name of ["SIGINT", "SIGTERM"]) process.once(name, () => process.exit(130));
process.setMaxListeners(Infinity);

const code = codeDigest();
const versions = process.env.KAFKA_VERSION ? [kafkaVersion()] : [kafkaVersion(), OLDER_KAFKA];
const goal = { faults: flags.faults, events: flags.events };
const tally = openTally();
for (let size; (size = tally.nextRound(goal, flags.roundFaults));) {
  const seed = flags.seed + tally.results.length;
  const kafka = (process.env.KAFKA_VERSION = versions[tally.results.length % versions.length]!);
  const startedMs = performance.now();
  const outcome = await runOnNewBrokers(seed, size).then(
    (result) => ({ result }),
    (error: unknown) => (console.error(error), { error: messageOf(error).split("\n")[0] }),
  );
  if (codeDigest() !== code) command.error("The code was rebuilt during the round, which is therefore not counted.");
  const round = { seed, kafka, seconds: (performance.now() - startedMs) / 1000, ...outcome };
  tally.add(round);
  console.error(describeRound(round));
  if ("error" in outcome) process.exit(1);
}
console.log(report(tally, [...new Set(allFaults.map(({ kind }) => kind))]));
console.log(tally.isExact ? "\nThe output equals the replay." : "\nFAILED: the output differs from the replay.");
process.exit(tally.isExact ? 0 : 1);

function openTally(): Tally {
  const subject = flags.without ? `code ${code} without ${flags.without}` : `code ${code}`;
  try {
    return new Tally(subject, flags.tally);
  } catch (error) {
    command.error(messageOf(error));
  }
}

async function runOnNewBrokers(seed: number, size: Totals): Promise<RoundResult> {
  const brokers = await KafkaBroker.startCluster(brokerCount, { isShortLived: true, properties });
  try {
    return await runRound({
      ...{ seed, brokers, prefix, faults, workloads: WORKLOADS },
      ...{ faultCount: size.faults, eventCount: size.events, eventsPerSecond: flags.rate },
      sessionSeconds: flags.sessionSeconds,
      without: flags.without,
      onLog: log,
      onFault({ name }, number) {
        for (const write of [console.error, log]) write(`Seed ${seed}, fault ${number} of ${size.faults}: ${name}`);
      },
    });
  } finally {
    await Promise.all(brokers.map((broker) => broker.remove()));
  }
}

function log(line: string): void {
  if (flags.log) appendFileSync(flags.log, `${line}\n`);
}
