import type { Pipeline } from "../../core/contract/pipeline.js";
import type { FailureStore } from "../failures/record-failure.js";
import type { Logger } from "../logger.js";
import type { PartitionMetrics } from "../metrics/partition-metrics.js";
import type { SplitKey } from "../redis/key-registry.js";
import type { SnapshotStore } from "../snapshots/snapshot-store.js";
import type { ViewStore } from "../views/view-store.js";
import type { PartitionLog } from "./partition-log.js";
import type { Remedy, StorageTerms } from "../recovery/recovery-plan.js";

export interface HostSettings {
  readonly maxKeys: number;
  readonly snapshotIntervalMs: number;
  /** A pipeline that spends this long on one slice of records counts as stuck. */
  readonly stuckMs: number;
  readonly remedy?: Remedy;
}

export interface Health {
  readonly isReady: boolean;
  /** Whether requests can be answered, though a recovery may be under way. By default that is `isReady`. */
  readonly canServe?: boolean;
  /** Says where a pipeline got stuck in this process, which fails the liveness probe. */
  readonly stuckOn?: string | undefined;
}

/** Everything that the host of one partition depends on. */
export interface PartitionSetup {
  /** The partition's name in messages, such as "market.events partition 0". */
  readonly name: string;
  readonly pipeline: Pipeline;
  /** How many partitions the topic has, which decides where each key lives. */
  readonly partitionCount: number;
  readonly settings: HostSettings;
  /** The terms for recovery errors. They default to those for Kafka and Redis. */
  readonly storageTerms?: StorageTerms;
  /** The two slots that `SnapshotSlots` describes. */
  readonly snapshots: readonly SnapshotStore[];
  readonly failures: FailureStore;
  readonly views: ViewStore;
  readonly metrics: PartitionMetrics;
  readonly logger: Logger;
  /** Opens the log and fences its last owner: once this has returned, nobody else can commit. */
  readonly acquireLog: (signal: AbortSignal, isReacquire: boolean) => Promise<PartitionLog>;
  /** Is called whenever the host's health changes. */
  readonly onHealth?: (health: Health) => void;
  /** Registers the partition's keys, and returns those that another partition has too. */
  readonly declareKeys: (keys: readonly string[]) => Promise<SplitKey[]>;
}
