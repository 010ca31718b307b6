import type { Cluster } from "./cluster.js";
import type { Forwarding } from "./forwarding.js";

export interface Fault {
  /** Faults of one kind share a row in the report. */
  readonly kind: string;
  readonly name: string;
  /** It waits out a timeout or replays a whole log, so it comes only once in a round that has other faults. */
  readonly isSlow?: boolean;
  /** Causes the fault, and returns once Kafka, Redis and PostgreSQL are healthy again. */
  readonly inject: (cluster: Cluster, forwarding: Forwarding) => Promise<unknown>;
}
