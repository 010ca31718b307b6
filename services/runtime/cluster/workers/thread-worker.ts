import { Worker as Thread } from "node:worker_threads";
import type { BirpcReturn } from "birpc";
import { messageOf, SignalboxError } from "../../../core/errors.js";
import type { Host } from "../../host/partition-host.js";
import type { Health } from "../../host/partition-setup.js";
import type { Logger } from "../../logger.js";
import type { HostReadings } from "../../metrics/host-metrics.js";
import type { ReplayProgress } from "../../recovery/silent-replay.js";
import { withTimeout } from "../../waiting.js";
import type { ServedPipeline } from "../cluster.js";
import { connectRpc, learningSettingsOf, type WorkerConfig, type ReplicaCalls, type ThreadCalls } from "./rpc.js";
import type { MembershipCheck, PartitionAssignment, Worker } from "./worker.js";

const METRICS_TIMEOUT_MS = 2000;
// That is three times the limit on a slice, which a thread may run into twice in a row.
const PINGS_BEFORE_STUCK = 6;

interface RunningHost {
  readonly assignment: PartitionAssignment;
  readonly health: Health;
  confirmed(): Promise<void>;
}

/** A module that makes the replica's pipelines afresh from `data`, and passes them to `workInThread`. */
export interface WorkerEntry {
  readonly module: URL;
  readonly data: unknown;
}

/** The main thread's handle on a worker thread. */
export class ThreadWorker implements Worker {
  /** The health of the thread itself, apart from that of its hosts. */
  health: Health = { isReady: true };
  private readonly thread: Thread;
  private readonly calls: BirpcReturn<ThreadCalls, ReplicaCalls>;
  private readonly running = new Map<number, RunningHost>();
  private onProgress: ((progress: ReplayProgress) => void) | undefined;
  private pingTimer: NodeJS.Timeout | undefined;
  private readings: HostReadings = [];
  private hostCount = 0;
  private failure: Error | undefined;

  constructor(
    { module, data }: WorkerEntry,
    private readonly logger: Logger,
  ) {
    const { running } = this;
    // The thread's standard error is dropped. The logger bypasses it, and anything else there repeats what the main
    // thread has printed.
    this.thread = new Thread(module, {
      workerData: data,
      stderr: true,
      resourceLimits: { maxYoungGenerationSizeMb: 96 },
    });
    this.thread.stderr.resume();
    this.calls = connectRpc<ThreadCalls, ReplicaCalls>(this.thread, {
      confirmed: async (id) => running.get(id)?.confirmed(),
      setHealth: (id, health) => void Object.assign(running.get(id) ?? {}, { health }),
      setProgress: (progress) => this.onProgress?.(progress),
    });
    this.thread.on("error", (error) => this.calls.$close((this.failure = error)));
  }

  async open(served: readonly ServedPipeline[], config: Omit<WorkerConfig, "topics">): Promise<void> {
    this.watch(config.settings.stuckMs);
    const topics = served.map(({ topics, partitionCount }) => ({ topics, partitionCount }));
    try {
      if ((await this.calls.open({ ...config, topics })) === learningSettingsOf(served)) return;
    } catch (error) {
      if (!this.failure) throw error;
    }
    throw new SignalboxError(
      "worker-settings",
      `Each worker reads the files that the settings name, and one found them otherwise${this.failure ? ` (${messageOf(this.failure)})` : ""}. ` +
        "Name files that can be read twice, or pass --workers 1.",
    );
  }

  start(assignment: PartitionAssignment, confirmed: MembershipCheck): Host {
    const [id, stopping] = [this.hostCount++, new AbortController()];
    const state = {
      assignment,
      health: { isReady: false, canServe: true },
      confirmed: () => confirmed(stopping.signal),
    };
    this.running.set(id, state);
    const stopped = this.calls.host(id, assignment).finally(() => this.running.delete(id));
    return {
      stopped,
      get health() {
        return state.health;
      },
      stop: async (cause) => {
        // The host is told to stop before the abort, so that it knows why its membership check fails.
        const told = this.calls.stop(id, cause);
        stopping.abort();
        await Promise.allSettled([told, stopped]);
      },
    };
  }

  rebuild(pipeline: string, partition: number, onProgress: (progress: ReplayProgress) => void): Promise<string> {
    this.onProgress = onProgress;
    return this.calls.rebuild(pipeline, partition);
  }

  /** A thread that does not answer gives its last readings again, so that the other threads' still get out. */
  async readMetrics(): Promise<HostReadings> {
    return (this.readings = (await withTimeout(METRICS_TIMEOUT_MS, this.calls.readMetrics())) ?? this.readings);
  }

  close(): void {
    clearInterval(this.pingTimer);
    this.calls.$close();
    void this.thread.terminate();
  }

  /** Notices a loop that the time limit on slices cannot interrupt, such as one in a scorecard or after an `await`. */
  private watch(stuckMs: number): void {
    // Pings are counted, not timed, because the whole process may have been frozen.
    let unanswered = 0;
    const onAnswer = (): void => void ([unanswered, this.health] = [0, { isReady: true }]);
    this.pingTimer = setInterval(() => {
      if (unanswered++ === 0) this.calls.ping().then(onAnswer, () => undefined);
      if (unanswered !== PINGS_BEFORE_STUCK) return;
      const names = [...this.running.values()].map(
        ({ assignment }) => `${assignment.pipeline} partition ${assignment.partition}`,
      );
      this.health = {
        isReady: false,
        stuckOn: `A worker thread has stopped answering. It has ${names.join(", ") || "no partition"}.`,
      };
      this.logger.error({ code: "worker-stuck" }, this.health.stuckOn);
    }, stuckMs / 2).unref();
  }
}
