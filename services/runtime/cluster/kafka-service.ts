import type { Pipeline } from "../../core/contract/pipeline.js";
import { messageOf } from "../../core/errors.js";
import { MINUTE_MS } from "../../core/time/units.js";
import { healthOf, stopHosts, type Host } from "../host/partition-host.js";
import type { Health } from "../host/partition-setup.js";
import type { Assignment } from "../kafka/assigner.js";
import { checkBrokerVersions } from "../kafka/broker-versions.js";
import { evictMember } from "../kafka/evict-member.js";
import { GroupMembership } from "../kafka/group-membership.js";
import type { Replication } from "../kafka/replication.js";
import { partitionCountChanged, prepareEventsTopic, prepareOutputTopics, topicsOf } from "../kafka/topics.js";
import type { Logger } from "../logger.js";
import type { ServiceMetrics } from "../metrics/service-metrics.js";
import type { Presence } from "../redis/presence.js";
import { retryOutages } from "../retry.js";
import { untilAborted, withTimeout } from "../waiting.js";
import type { Gateway, Service } from "../service.js";
import { KafkaGateway } from "./kafka-gateway.js";
import { assertSamePartitionCount } from "./partition-count.js";
import { partitionName, Cluster, type ServedPipeline } from "./cluster.js";
import { assignWorkers, inKeepingOrder } from "./workers/assign-workers.js";
import { WorkerPool, type PoolSettings } from "./workers/pool.js";
import type { WorkerEntry } from "./workers/thread-worker.js";
import type { Worker } from "./workers/worker.js";

// Preparing the topics is retried, because the cluster has answered by then and may just be replacing a broker.
const START_RETRY_FOR_MS = 30_000;
const LEAVE_GROUP_MS = 2000;
// A remedy lasts long enough for a rolling restart to hand over every partition, but is not applied to a fault days
// later.
const REMEDY_LASTS_MS = 10 * MINUTE_MS;

export interface KafkaServiceSettings extends PoolSettings {
  readonly partitions?: number;
  readonly replication?: Replication;
  readonly sessionMs: number;
}

/** One replica: a member of the consumer group, with a host for each partition that the group gives it. */
export class KafkaService implements Service {
  readonly metrics: ServiceMetrics;
  readonly gateways: readonly Gateway[];
  private readonly membership: GroupMembership;
  private readonly presence: Presence;
  private readonly hosts = new Map<string, { host: Host; worker: Worker }>();
  private readonly failure = new AbortController();
  private readonly startedMs = performance.now();
  private isStopping = false;

  /** Connects to Kafka and Redis and prepares the topics, or throws one error that says why it cannot. */
  static async prepare(
    pipelines: readonly Pipeline[],
    settings: KafkaServiceSettings,
    workerEntry: WorkerEntry,
    logger: Logger,
  ): Promise<KafkaService> {
    const cluster = await Cluster.connect(settings);
    try {
      const served: ServedPipeline[] = [];
      for (const pipeline of pipelines)
        served.push(await retryOutages(START_RETRY_FOR_MS, () => prepareTopics(cluster, pipeline, settings, logger)));
      const checkVersions = (): Promise<string[]> =>
        checkBrokerVersions(cluster.client.kafka, served[0]!.topics.events);
      for (const warning of await retryOutages(START_RETRY_FOR_MS, checkVersions))
        logger.warn({ code: "old-broker" }, warning);
      const pool = await WorkerPool.open(cluster, served, settings, workerEntry, logger);
      return new KafkaService(served, cluster, pool, settings, logger);
    } catch (error) {
      cluster.close();
      throw error;
    }
  }

  private constructor(
    private readonly served: readonly ServedPipeline[],
    private readonly cluster: Cluster,
    private readonly pool: WorkerPool,
    private readonly settings: KafkaServiceSettings,
    private readonly logger: Logger,
  ) {
    this.metrics = pool.metrics;
    this.gateways = served.map((each) => new KafkaGateway(cluster.client, each, cluster.viewsOf(each)));
    const group = {
      ...settings,
      topics: served.map(({ topics }) => topics.events),
      inKeepingOrder: (events: string, partitions: number[]): number[] =>
        inKeepingOrder(partitions, (partition) => this.hosts.get(partitionName({ events }, partition))?.worker),
    };
    this.presence = cluster.createPresence();
    this.membership = new GroupMembership(
      cluster.client.kafka,
      group,
      (assignment, memberId) => this.applyAssignment(assignment, memberId),
      logger,
    );
  }

  get health(): Health {
    const partitions = healthOf([...this.hosts.values()].map(({ host }) => host));
    const threads = healthOf(this.pool.threads);
    const isWorking = threads.isReady && this.membership.isCurrent && !this.isStopping;
    return {
      isReady: isWorking && partitions.isReady,
      canServe: isWorking && partitions.canServe,
      stuckOn: partitions.stuckOn ?? threads.stuckOn,
    };
  }

  /** On stopping, the replica leaves the group last, so that the next owners find its snapshots. */
  async run(signal: AbortSignal): Promise<void> {
    const leaving = new AbortController();
    this.metrics.report(this.cluster.startProbes(this.served[0]!.topics, leaving.signal));
    const membership = this.membership.run(leaving.signal).catch((error: unknown) => this.failure.abort(error));
    void this.presence.run(leaving.signal, (memberId) => void this.evict(memberId));
    await untilAborted(signal, this.failure.signal);

    this.isStopping = true;
    await stopHosts([...this.hosts.values()].map(({ host }) => host));
    leaving.abort();
    await withTimeout(LEAVE_GROUP_MS, membership);
    this.cluster.close();
    this.pool.close();
    this.failure.signal.throwIfAborted();
  }

  /**
   * Starts and stops hosts to match the assignment. A host that keeps its partition keeps its state in memory. That is
   * safe: anyone else who committed meanwhile would have fenced it first, so its next commit would fail and drop that
   * state.
   */
  private applyAssignment(assignment: Assignment, memberId: string): void {
    if (this.isStopping) return;
    this.presence.announce(memberId);
    const wanted = new Map(
      this.served.flatMap((served) => {
        const nameOf = (partition: number): string => partitionName(served.topics, partition);
        const partitions = assignment[served.topics.events] ?? [];
        const placed = assignWorkers(
          partitions,
          this.pool.workers,
          (partition) => this.hosts.get(nameOf(partition))?.worker,
        );
        return [...placed].map(([partition, worker]) => [nameOf(partition), { served, partition, worker }] as const);
      }),
    );
    for (const [name, { host, worker }] of this.hosts) {
      if (wanted.get(name)?.worker === worker) continue;
      this.hosts.delete(name);
      void host.stop("moved");
    }
    for (const [name, { served, partition, worker }] of wanted) {
      const { topics, partitionCount } = served;
      if (partition >= partitionCount) this.failure.abort(partitionCountChanged(topics.events, partitionCount, "more"));
      else if (!this.hosts.has(name)) this.hosts.set(name, { host: this.startHost(worker, served, partition), worker });
    }
    this.logger.info({ assignment, memberId }, "Joined the group.");
  }

  private async evict(memberId: string): Promise<void> {
    try {
      await evictMember(this.cluster.client.kafka, this.cluster.group, memberId);
      this.logger.info({ memberId }, "Evicted a replica that has gone, so that its partitions move at once.");
    } catch (error) {
      // Most often it had left by itself, or another replica was quicker. Otherwise its session will end.
      this.logger.debug({ memberId }, `Did not evict a replica that has gone. ${messageOf(error)}`);
    }
  }

  private startHost(worker: Worker, { pipeline }: ServedPipeline, partition: number): Host {
    const remedy = performance.now() - this.startedMs < REMEDY_LASTS_MS ? this.settings.remedy : undefined;
    const assignment = { pipeline: pipeline.name, partition, remedy };
    const host = worker.start(assignment, (signal) => this.membership.confirmed(signal));
    host.stopped.catch((error: unknown) => this.failure.abort(error));
    return host;
  }
}

async function prepareTopics(
  cluster: Cluster,
  pipeline: Pipeline,
  settings: KafkaServiceSettings,
  logger: Logger,
): Promise<ServedPipeline> {
  const { kafka } = cluster.client;
  const topics = topicsOf(pipeline.name, settings);
  const { partitionCount, warnings } = await prepareEventsTopic(
    kafka,
    topics.events,
    settings.partitions,
    settings.replication,
  );
  for (const warning of warnings) logger.warn({ code: "topic" }, warning);
  const served = { pipeline, topics, partitionCount };
  if (settings.remedy !== "cold-start") await assertSamePartitionCount(cluster, served);
  for (const warning of await prepareOutputTopics(kafka, topics, partitionCount, pipeline, settings.replication))
    logger.warn({ code: "topic" }, warning);
  return served;
}
