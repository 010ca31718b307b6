import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Random } from "../../services/core/state/random.js";
import type { Fault } from "./fault.js";
import { Cluster, type ClusterOptions } from "./cluster.js";
import { Forwarding } from "./forwarding.js";
import { Traffic } from "./traffic.js";
import { verify, type Gap, type Verification } from "./verify.js";

const FAULTS_BETWEEN_SWAPS = 10;
const SNAPSHOT_SECONDS = 1;

export interface RoundOptions extends Omit<ClusterOptions, "snapshotSeconds"> {
  readonly seed: number;
  /** Each fault comes once, in a seeded order, before any comes again. */
  readonly faults: readonly Fault[];
  readonly faultCount: number;
  readonly eventCount: number;
  readonly eventsPerSecond: number;
  readonly onFault: (fault: Fault, number: number) => void;
}

export interface RoundResult extends Omit<Verification, "gaps"> {
  readonly eventCount: number;
  /** The rest were sent after the last fault, to make up the count. */
  readonly eventsAmidFaults: number;
  readonly swapCount: number;
  /** For each fault, the longest that any partition went without a signal, and the time until all had settled. */
  readonly pauses: readonly { readonly kind: string; readonly pauseSeconds: number; readonly tookSeconds: number }[];
}

/** Injects one fault after another while events flow, and then verifies the output. */
export async function runRound(options: RoundOptions): Promise<RoundResult> {
  const cluster = await Cluster.start({ ...options, snapshotSeconds: SNAPSHOT_SECONDS }, new Random(options.seed));
  const traffic = await Traffic.connect(cluster, options.seed);
  const forwarding = await Forwarding.start(cluster);
  const folder = mkdtempSync(join(tmpdir(), "signalbox-chaos-"));
  const faultsDone = new AbortController();
  try {
    // New brokers are slow, and a backlog from their first seconds would prove nothing.
    await traffic.warmUp();
    await cluster.settle();
    const flowing = traffic
      .flow(options.eventsPerSecond, options.eventCount, faultsDone.signal)
      .catch((error: unknown) => cluster.failure.abort(error));
    const spans = await injectAll(cluster, traffic, forwarding, options);
    const eventsAmidFaults = traffic.count;
    faultsDone.abort();
    await flowing;
    await cluster.caughtUp();
    await forwarding.caughtUp();
    const { outputs, gaps } = await verify(cluster, traffic, forwarding, folder);
    const pauses = spans.map(({ fault: { kind }, ...span }) => ({
      kind,
      pauseSeconds: longestMs(gaps, span) / 1000,
      tookSeconds: (span.toMs - span.fromMs) / 1000,
    }));
    return { outputs, eventCount: traffic.count, eventsAmidFaults, swapCount: traffic.swapCount, pauses };
  } finally {
    faultsDone.abort();
    cluster.failure.abort();
    await Promise.all([cluster.remove(), traffic.close(), forwarding.remove()]);
    rmSync(folder, { recursive: true });
  }
}

async function injectAll(
  cluster: Cluster,
  traffic: Traffic,
  forwarding: Forwarding,
  options: RoundOptions,
): Promise<(Gap & { fault: Fault })[]> {
  const spans = [];
  const quick = options.faults.filter(({ isSlow }) => !isSlow);
  let remaining = options.faults;
  await cluster.settle();
  for (let index = 0; index < options.faultCount; index++) {
    if (remaining.length === 0) remaining = quick.length > 0 ? quick : options.faults;
    const fault = cluster.pick(remaining);
    remaining = remaining.filter((each) => each !== fault);
    if (index % FAULTS_BETWEEN_SWAPS === 1) traffic.swapModelsSoon();
    cluster.prepareSpare();
    options.onFault(fault, index + 1);
    const fromMs = Date.now();
    await fault.inject(cluster, forwarding);
    await cluster.settle();
    spans.push({ fault, fromMs, toMs: Date.now() });
  }
  return spans;
}

function longestMs(gaps: readonly Gap[], span: Gap): number {
  const within = gaps.filter(({ toMs }) => toMs > span.fromMs && toMs <= span.toMs);
  return within.reduce((longest, { fromMs, toMs }) => Math.max(longest, toMs - fromMs), 0);
}
