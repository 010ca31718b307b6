import { join } from "node:path";
import type { Simulation } from "../../services/core/contract/configured-pipeline.js";
import { Random } from "../../services/core/state/random.js";
import { simulateDays } from "../../services/pipelines/daily/simulator.js";
import { simulateListings } from "../../services/pipelines/listings/simulator.js";
import { simulateBars } from "../../services/pipelines/market/simulator.js";
import { simulateTrains } from "../../services/pipelines/rail/simulator.js";
import { ROOT } from "../bootstrap.js";

const STRATEGY = join(ROOT, "examples/strategies/average-cross.ts");
const MODULE = join(ROOT, "examples/order-counts.ts");
/** The user's code that the replicas run. */
export const EXAMPLE_FILES = [STRATEGY, MODULE];

/** One pipeline's part in a run. */
export interface Workload {
  readonly pipeline: string;
  readonly partitionCount: number;
  /** The last key of each partition is quiet, and sends only at the start and the end. */
  readonly keysPerPartition: number;
  /** The replicas and the replay that checks them must have the same settings. */
  readonly flags: readonly string[];
  /** Texts that each partition's signals must hold, or else the run has not tested what it claims to. */
  readonly evidence: readonly string[];
  readonly swapsModels?: boolean;
  /** It is forwarded to PostgreSQL. `details` is its second table, and `detailCount` is SQL on a `signal`. */
  readonly forwarded?: { readonly keyField: string; readonly details: string; readonly detailCount: string };
  readonly simulate: (simulation: Simulation, key: string) => Iterable<object>;
}

/** With four partitions, each of two replicas has work for a second thread. */
export const MARKET: Workload = {
  pipeline: "market",
  partitionCount: 4,
  keysPerPartition: 8,
  flags: ["--strategy", STRATEGY, "--set", "market.forecastBars=15"],
  evidence: ['"position":1', '"expectedBps"'],
  swapsModels: true,
  forwarded: {
    keyField: "symbol",
    details: "market_fills",
    detailCount: "jsonb_array_length(signal->'account'->'fills')",
  },
  simulate: (simulation, key) => simulateBars(simulation, [key]),
};

export const RAIL: Workload = {
  pipeline: "rail",
  partitionCount: 2,
  keysPerPartition: 2,
  flags: ["--set", "rail.refreshSeconds=60"],
  evidence: ['"event":"refresh"'],
  swapsModels: true,
  forwarded: { keyField: "network", details: "rail_forecasts", detailCount: "jsonb_array_length(signal->'forecasts')" },
  simulate: simulateTrains,
};

export const WORKLOADS: readonly Workload[] = [
  MARKET,
  RAIL,
  {
    pipeline: "daily",
    partitionCount: 1,
    keysPerPartition: 5,
    flags: [],
    evidence: ['"changePercent"'],
    // A round's days span decades, and must all be past.
    simulate: (simulation, key) => simulateDays({ ...simulation, startMs: Date.UTC(1810, 0) }, [key]),
  },
  {
    pipeline: "listings",
    partitionCount: 1,
    keysPerPartition: 2,
    flags: [],
    evidence: ['"verdict":"'],
    simulate: simulateListings,
  },
  {
    pipeline: "orders",
    partitionCount: 1,
    keysPerPartition: 11,
    flags: ["--module", MODULE],
    evidence: ['"cents"'],
    simulate: simulateOrders,
  },
];

/** Every other order, on average, ends a window, so that the module's signals flow as steadily as the others. */
function* simulateOrders({ seed, startMs }: Simulation, shop: string): Generator<object> {
  const random = new Random(seed);
  for (let time = startMs, number = 1; ; time += random.below(60_000), number++)
    yield { shop, order: `o${number}`, time, cents: 100 + random.below(4000) };
}
