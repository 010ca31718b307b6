import { createHash } from "node:crypto";
import { createReadStream, readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { runSignalbox } from "../../bench/harness/processes.js";
import { runKafkaJava } from "../stack/kafka-jars.js";
import type { Cluster } from "./cluster.js";
import { addUp, compare, noDifferences, type Differences } from "./compare.js";
import type { Forwarding } from "./forwarding.js";
import type { Traffic } from "./traffic.js";

/** A time in which one partition got no signal. */
export interface Gap {
  readonly fromMs: number;
  readonly toMs: number;
}

export interface Verification {
  readonly outputs: Readonly<Record<"signals" | "rejections" | "PostgreSQL rows", Differences>>;
  readonly gaps: readonly Gap[];
}

/**
 * Reads every topic with Kafka's Java client, and compares each partition's output, and the forwarders' tables, with the
 * replay of its input.
 */
export async function verify(
  cluster: Cluster,
  traffic: Traffic,
  forwarding: Forwarding,
  folder: string,
): Promise<Verification> {
  const kinds = ["events", "signals", "rejected"] as const;
  const topics = traffic.feeds.flatMap(({ workload }) => kinds.map((kind) => cluster.topic(workload.pipeline, kind)));
  const printed = await runKafkaJava(new URL("Dump.java", import.meta.url), [cluster.addresses, folder, ...topics]);
  const gaps = [...printed.matchAll(/\.signals (\d+) (\d+)/g)].map(([, from, to]) => ({
    fromMs: Number(from),
    toMs: Number(to),
  }));

  const [signals, rejections, tables] = [noDifferences(), noDifferences(), [] as Differences[]];
  const [replayedSignals, replayedRejections] = [join(folder, "signals"), join(folder, "rejections")];
  for (const { workload, hashes } of traffic.feeds) {
    const { pipeline, flags, swapsModels, forwarded } = workload;
    const evidence = [...workload.evidence, ...(swapsModels && traffic.swapCount > 0 ? ['"model":"boosting'] : [])];
    for (const [partition, sent] of hashes.entries()) {
      const topic = cluster.topic(pipeline);
      const dumped = (kind: (typeof kinds)[number]): string =>
        join(folder, `${cluster.topic(pipeline, kind)}-${partition}.jsonl`);
      if ((await digestOfEvents(dumped("events"))) !== sent.digest("hex"))
        throw new Error(`${topic} partition ${partition} does not hold just what was sent.`);
      const replay = ["replay", pipeline, dumped("events"), ...flags, "--rejected", replayedRejections];
      await runSignalbox(replay, replayedSignals);
      for (const text of evidence)
        if (!(await hasLineWith(text, replayedSignals)))
          throw new Error(`${topic} partition ${partition} gave no signal with ${text}.`);

      await compare(linesOf(replayedSignals), linesOf(dumped("signals")), idOf, signals);
      const offsets = readFileSync(`${dumped("events")}.offsets`, "utf8").split("\n");
      const sourceOf = (line: number): object => ({ topic, partition, offset: offsets[line - 1] });
      await compare(withSources(replayedRejections, sourceOf), linesOf(dumped("rejected")), String, rejections);
      if (forwarded) await forwarding.expect(workload, replayedSignals);
    }
    if (forwarded) tables.push(await forwarding.differences(workload));
  }
  return { outputs: { signals, rejections, "PostgreSQL rows": addUp(tables) }, gaps };
}

function idOf(signal: string): string {
  return /"id":"(.*?)"/.exec(signal)?.[1] ?? "";
}

/** A generator, because readline drops the lines that come before anyone listens. */
async function* linesOf(file: string): AsyncGenerator<string> {
  yield* createInterface(createReadStream(file));
}

async function digestOfEvents(file: string): Promise<string> {
  const hash = createHash("sha1");
  for await (const line of linesOf(file)) if (!line.startsWith('{"type":"model"')) hash.update(line);
  return hash.digest("hex");
}

/** A replay names a line where the service names an offset. */
async function* withSources(file: string, sourceOf: (line: number) => object): AsyncGenerator<string> {
  for await (const line of linesOf(file)) {
    const rejection = JSON.parse(line) as { source: { line: number } };
    yield JSON.stringify({ ...rejection, source: sourceOf(rejection.source.line) });
  }
}

async function hasLineWith(text: string, file: string): Promise<boolean> {
  for await (const line of linesOf(file)) if (line.includes(text)) return true;
  return false;
}
