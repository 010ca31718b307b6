import { PartitionHost, type Host } from "../../host/partition-host.js";
import type { Remedy } from "../../host/recovery-plan.js";
import type { Hosting, Served, Site } from "../site.js";

/** A partition to keep flowing. */
export interface Duty {
  readonly pipeline: string;
  readonly partition: number;
  readonly remedy: Remedy | undefined;
}

/** Resolves once the group has lately confirmed this replica, which may then fence a partition's last owner. */
export type Confirmation = (signal: AbortSignal) => Promise<void>;

/** A thread that hosts some of a replica's partitions. Workers share nothing but the replica's place in the group. */
export interface Worker {
  start(duty: Duty, confirmed: Confirmation): Host;
}

/** The thread that made it. */
export class LocalWorker implements Worker {
  constructor(
    private readonly site: Site,
    private readonly served: readonly Served[],
    private readonly hosting: Hosting,
  ) {}

  start({ pipeline, partition, remedy }: Duty, confirmed: Confirmation, onReady?: (isReady: boolean) => void): Host {
    const { site, hosting } = this;
    const served = this.served.find((each) => each.pipeline.name === pipeline)!;
    const setup = site.setupOf(served, partition, { ...hosting, settings: { ...hosting.settings, remedy } });
    return new PartitionHost({
      ...setup,
      takeLog: (signal, isRetake) => confirmed(signal).then(() => setup.takeLog(signal, isRetake)),
      onReady,
    });
  }
}
