import { SignalboxError } from "../../core/errors.js";
import { Outage } from "../outage.js";
import { backOff } from "../retry.js";
import { withTimeout } from "../waiting.js";
import { FailureHandler } from "../failures/failure-handler.js";
import { PipelineFailed } from "../failures/record-failure.js";
import { findStartingPoint, type StartingPoint } from "../recovery/starting-point.js";
import { LiveStream } from "./live-stream.js";
import type { Health, PartitionSetup } from "./partition-setup.js";
import { recover } from "../recovery/recover.js";
import type { Remedy } from "../recovery/recovery-plan.js";

// An attempt that lasts this long counts as a success, so the backoff starts again at the next failure.
const SETTLED_MS = 10_000;
const LAG_POLL_MS = 5000;
const STOP_MS = 7000;

/**
 * Why a host stops. A partition that has moved gets no last snapshot, which would only disturb the new owner's reading.
 */
export type StopCause = "shutdown" | "moved";

export interface Host {
  readonly health: Health;
  /** Rejects on a failure that waiting cannot cure. */
  readonly stopped: Promise<void>;
  stop(cause: StopCause): Promise<void>;
}

/**
 * Stops the hosts, but waits only so long. Giving up on a broker or disk that does not answer is as safe as a crash.
 */
export async function stopHosts(hosts: Iterable<Host>): Promise<void> {
  await withTimeout(STOP_MS, Promise.all([...hosts].map((host) => host.stop("shutdown"))));
}

/** Hosts are ready when all of them are, can serve unless all have failed, and are stuck when any is. */
export function healthOf(parts: readonly { readonly health: Health }[]): Health {
  return {
    isReady: parts.every(({ health }) => health.isReady),
    canServe: parts.length === 0 || parts.some(({ health }) => health.canServe ?? health.isReady),
    stuckOn: parts.find(({ health }) => health.stuckOn)?.health.stuckOn,
  };
}

/**
 * Processes one partition. After any outage it drops its state in memory, acquires the partition again and recovers.
 */
export class PartitionHost implements Host {
  health: Health = { isReady: false, canServe: true };
  readonly stopped: Promise<void>;
  private readonly stopping = new AbortController();
  private readonly failures: FailureHandler;
  private wantsLastSnapshot = false;
  private attempts = 0;
  /** The remedy applies only to the first successful recovery. */
  private remedy: Remedy | undefined;

  constructor(private readonly setup: PartitionSetup) {
    this.remedy = setup.settings.remedy;
    this.failures = new FailureHandler(setup, (stuckOn) => this.setHealth({ stuckOn }));
    this.stopped = this.run();
  }

  async stop(cause: StopCause): Promise<void> {
    this.wantsLastSnapshot = cause === "shutdown";
    this.stopping.abort();
    await this.stopped.catch(() => undefined);
  }

  private async run(): Promise<void> {
    const { name, logger, metrics } = this.setup;
    const { signal } = this.stopping;
    let failures = 0;
    let lastOutageMessage = "";
    try {
      while (!signal.aborted) {
        const startedMs = performance.now();
        const outage = await this.attempt(signal);
        if (!outage) continue;
        failures = performance.now() - startedMs > SETTLED_MS ? 1 : failures + 1;
        metrics.interrupted(outage.message);
        if (failures === 1 || outage.message !== lastOutageMessage) {
          logger.warn({ code: "outage" }, `Interrupted, and will recover from the last commit. ${outage.message}`);
        }
        lastOutageMessage = outage.message;
        await backOff(failures, signal);
      }
    } catch (error) {
      throw error instanceof SignalboxError ? new SignalboxError(error.code, `${name}: ${error.message}`) : error;
    } finally {
      metrics.release();
    }
  }

  /** Runs the partition, and returns the outage that ended it, or undefined if a stop or a failure of the pipeline did. */
  private async attempt(signal: AbortSignal): Promise<Outage | undefined> {
    try {
      await this.runPartition(signal);
    } catch (error) {
      this.setHealth({ canServe: false });
      if (error instanceof PipelineFailed) this.failures.report(error);
      else if (error !== signal.reason && !(error instanceof Outage)) throw error;
      else if (!signal.aborted) return error as Outage;
    }
    return undefined;
  }

  private async runPartition(signal: AbortSignal): Promise<void> {
    const { acquireLog, metrics } = this.setup;
    const log = await acquireLog(signal, this.attempts++ > 0);
    // The stream reads no further while it recovers or its output stalls, which is when the lag matters most.
    const lagTimer = setInterval(() => {
      log.highWatermark().then(
        (endOffset) => metrics.sawLogEnd(endOffset),
        () => undefined,
      );
    }, LAG_POLL_MS);
    let start: StartingPoint | undefined;
    let isOver = false;
    try {
      // The offsets are set first, so that the lag shows even while recovery waits for Redis.
      metrics.committedOffset = (await log.committed())?.offset ?? (await log.bounds()).startOffset;
      metrics.sawLogEnd(await log.highWatermark());
      const suspects = await this.failures.waitWhileBlocked(log, signal);
      // The log answers again, so the replica can take posts and serve streams while this partition recovers.
      if (!suspects) this.setHealth({ canServe: true });
      start = await findStartingPoint(this.setup, log, this.remedy, suspects);
      const recovered = await recover(this.setup, log, start, { remedy: this.remedy, suspects, signal });
      this.remedy = undefined;
      const stream = new LiveStream(this.setup, log, recovered);
      metrics.wentLive(start.processor.store);
      // After an outage the host is ready only once a batch has gone through, since the cause may still be there.
      this.setHealth({ isReady: this.attempts === 1 && !suspects });
      await stream.run(signal, (offset) => {
        if (isOver) return;
        this.setHealth({ isReady: true, canServe: true });
        void this.failures.noteCommitted(offset);
        metrics.outage = undefined;
      });
      if (this.wantsLastSnapshot) await stream.writeLastSnapshot();
    } finally {
      clearInterval(lagTimer);
      start?.processor.dispose();
      isOver = true;
      this.setHealth({ isReady: false });
      metrics.droppedState();
      await log.close();
    }
  }

  private setHealth(change: Partial<Health>): void {
    const health = { ...this.health, ...change };
    const fields = ["isReady", "canServe", "stuckOn"] as const;
    if (fields.some((field) => health[field] !== this.health[field])) this.setup.onHealth?.(health);
    this.health = health;
  }
}
