import type { Pipeline } from "../core/contract/pipeline.js";
import type { Batch, Bounds } from "./host/partition-log.js";
import type { Health } from "./host/partition-setup.js";
import type { ServiceMetrics } from "./metrics/service-metrics.js";
import type { ViewStore } from "./views/view-store.js";

/** A set of running pipelines, hosted on Kafka or in a folder. */
export interface Service {
  readonly health: Health;
  readonly metrics: ServiceMetrics;
  readonly gateways: readonly Gateway[];
  /** Runs until `signal` is aborted or something fails for good. Either way it commits and snapshots first. */
  run(signal: AbortSignal): Promise<void>;
}

export type LogKind = "events" | "signals" | "rejected";

/** Reads and writes all of one pipeline's partitions, whichever replica hosts them. */
export interface Gateway {
  readonly pipeline: Pipeline;
  readonly views: ViewStore;
  /**
   * Returns once the events are durable. After a `NotStored` none is in the log, and after any other failure some may
   * be.
   */
  append(events: readonly OutgoingEvent[]): Promise<void>;
  /** Returns the offset range of each partition. */
  boundsOf(kind: LogKind): Promise<Bounds[]>;
  /** Follows the committed records for ever. While nothing arrives it yields an empty batch about twice a second. */
  read(kind: LogKind, partition: number, fromOffset: number): AsyncIterable<Batch>;
  partitionOf(key: string): number;
}

/** An event goes to its key's partition. A control event has no key, and goes to every partition unless it names one. */
export interface OutgoingEvent {
  readonly key: string | null;
  readonly value: string;
  readonly partition?: number;
  /** Whether the pipeline counts it once however often it is sent. */
  readonly isSafeToRepeat?: boolean;
}
