import { Redis } from "ioredis";
import { connectKafka, withAdmin, type KafkaClient } from "../../services/runtime/kafka/client.js";
import type { Random } from "../../services/core/state/random.js";
import type { KafkaBroker } from "../stack/kafka-broker.js";
import { RedisServer } from "../stack/redis-server.js";
import { Progress } from "./progress.js";
import { Replica, type Safeguard, type Failpoint, type ReplicaOptions } from "./replica.js";
import { until } from "./until.js";
import type { Workload } from "./workloads.js";

export const WORKERS = 2;
const USUAL_REPLICAS = 2;

export interface ClusterOptions {
  readonly brokers: readonly KafkaBroker[];
  /** The prefix of the topics and of the consumer group. */
  readonly prefix: string;
  readonly workloads: readonly Workload[];
  readonly sessionSeconds: number;
  readonly snapshotSeconds: number;
  readonly without?: Safeguard;
  readonly onLog: (line: string) => void;
}

/** The brokers, Redis and replicas that faults are injected into. */
export class Cluster {
  readonly replicas: Replica[] = [];
  readonly redis: Redis;
  readonly progress: Progress;
  /** Aborted where a replica stops by itself, or the traffic fails. */
  readonly failure = new AbortController();
  private spare: Replica | undefined;

  static async start(options: ClusterOptions, random: Random): Promise<Cluster> {
    const client = await connectKafka({ brokers: options.brokers.map(({ address }) => address) });
    return new Cluster(options, random, client, await RedisServer.start());
  }

  private constructor(
    readonly options: ClusterOptions,
    private readonly random: Random,
    readonly client: KafkaClient,
    readonly redisServer: RedisServer,
  ) {
    this.redis = new Redis(redisServer.url, { retryStrategy: () => 100, maxRetriesPerRequest: null });
    this.redis.on("error", () => undefined);
    this.progress = new Progress(client.kafka);
  }

  get group(): string {
    return `${this.options.prefix}signalbox`;
  }

  get partitionCount(): number {
    return this.options.workloads.reduce((sum, { partitionCount }) => sum + partitionCount, 0);
  }

  get addresses(): string {
    return this.options.brokers.map(({ address }) => address).join();
  }

  topic(pipeline: string, kind: "events" | "signals" | "rejected" = "events"): string {
    return `${this.options.prefix}${pipeline}.${kind}`;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[Math.floor(this.random.uniform() * items.length)]!;
  }

  until(what: string, check: () => boolean | Promise<boolean>): Promise<void> {
    return until(what, this.failure.signal, check);
  }

  /** Starts a command on this cluster's topics. The run fails if it stops by itself. */
  launch(args: readonly string[]): Replica {
    return this.supervise(this.spawn(args));
  }

  /** Brings the spare into the group, or else a new replica. */
  async addReplica(failpoint?: Failpoint): Promise<Replica> {
    const spare = await this.takeSpare();
    const replica = this.supervise(spare ?? this.spawnServe(failpoint));
    this.replicas.push(replica);
    void replica.exited.then(() => this.replicas.splice(this.replicas.indexOf(replica), 1));
    if (!spare) return replica;
    if (failpoint) spare.arm(failpoint);
    // It reports its failpoint just before it freezes, so a single signal could come too early.
    await this.until("the spare joins", () => (spare.signal("SIGCONT"), spare.joined !== undefined || spare.hasExited));
    return spare;
  }

  /** Starts a replica that freezes just short of joining. Start-up takes seconds, and so passes during other faults. */
  prepareSpare(): void {
    this.spare ??= this.spawnServe({ moment: "before", call: "JoinGroup", action: "SIGSTOP" });
  }

  /** Waits until all that has been sent so far is committed. */
  caughtUp(): Promise<void> {
    const topics = this.options.workloads.map(({ pipeline }) => this.topic(pipeline));
    return this.until("the events are processed", this.progress.catchingUp(this.group, topics));
  }

  /** Waits until every partition has a snapshot that it does not have now. */
  async snapshotted(): Promise<void> {
    const manifests = async (): Promise<(string | null)[]> => this.redis.mget(await this.redis.keys("*:manifest"));
    const before = await manifests().catch((): (string | null)[] => []);
    await this.until(
      "every partition has a new snapshot",
      async () => (await manifests()).filter((manifest) => !before.includes(manifest)).length >= this.partitionCount,
    );
  }

  /** Waits until the replicas share the partitions evenly, which shows that those of several pipelines balance. */
  async balanced(): Promise<void> {
    await this.until("the replicas are ready, with even shares", async () => {
      const shares = this.replicas.map(({ partitions }) => partitions);
      const isEven = shares.every(({ length }) => Math.abs(length - this.partitionCount / shares.length) < 1);
      const isWhole = [shares.flat().length, new Set(shares.flat()).size].every((size) => size === this.partitionCount);
      return isEven && isWhole && (await Promise.all(this.replicas.map((each) => each.hasRecovered()))).every(Boolean);
    });
  }

  /** Replaces dead replicas, and waits until the group is balanced and has no lag. */
  async settle(): Promise<void> {
    while (this.replicas.length < USUAL_REPLICAS) await this.addReplica();
    await this.balanced();
    await this.caughtUp();
  }

  /** Waits until every broker holds all of every partition. */
  inSync(): Promise<void> {
    return this.until("the brokers are in sync", async () =>
      (await this.partitionsOf()).every(({ isr }) => isr.length === this.options.brokers.length),
    );
  }

  /** The service's topics, and those whose leaders are Kafka's coordinators. */
  get allTopics(): string[] {
    const kinds = ["events", "signals", "rejected"] as const;
    const own = this.options.workloads.flatMap(({ pipeline }) => kinds.map((kind) => this.topic(pipeline, kind)));
    return [...own, "__consumer_offsets", "__transaction_state"];
  }

  async partitionsOf(topic?: string): Promise<{ leader: number; isr: number[] }[]> {
    const topics = topic === undefined ? this.allTopics : [topic];
    const found = await withAdmin(this.client.kafka, (admin) => admin.fetchTopicMetadata({ topics }));
    return found.topics.flatMap(({ partitions }) => partitions);
  }

  async remove(): Promise<void> {
    for (const replica of [...this.replicas, this.spare]) replica?.signal("SIGKILL");
    this.redis.disconnect();
    await Promise.all([this.redisServer.remove(), this.progress.close()]);
  }

  private async takeSpare(): Promise<Replica | undefined> {
    const { spare } = this;
    if (spare) await this.until("the spare has started", () => spare.hasHitFailpoint || spare.hasExited);
    this.spare = undefined;
    // One that started while Redis or a broker was down has rightly exited.
    return spare?.hasExited ? undefined : spare;
  }

  private spawnServe(failpoint?: Failpoint): Replica {
    const { workloads, sessionSeconds, snapshotSeconds, without } = this.options;
    const args = [
      ...["serve", ...workloads.map(({ pipeline }) => pipeline), ...workloads.flatMap(({ flags }) => flags)],
      ...["--redis", this.redisServer.url, "--port", "0", "--workers", String(WORKERS)],
      ...["--session-seconds", String(sessionSeconds), "--snapshot-seconds", String(snapshotSeconds)],
    ];
    return this.spawn(args, { failpoint, without });
  }

  private spawn(args: readonly string[], options: Omit<ReplicaOptions, "onLog"> = {}): Replica {
    const { prefix, onLog } = this.options;
    return new Replica([...args, "--brokers", this.addresses, "--topic-prefix", prefix], { ...options, onLog });
  }

  private supervise(replica: Replica): Replica {
    void replica.exited.then((code) => {
      if (code) this.failure.abort(new Error(`A process stopped with exit code ${code}: ${replica.lastLine}`));
    });
    return replica;
  }
}
