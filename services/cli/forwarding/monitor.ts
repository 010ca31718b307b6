import { SECOND_MS } from "../../core/time/units.js";
import type { SinkMonitor } from "../../io/sinks/sink.js";
import type { Health } from "../../runtime/host/partition-setup.js";
import type { Logger } from "../../runtime/logger.js";
import { ForwardMetrics } from "../../runtime/metrics/forward-metrics.js";

/** A step that has not failed counts as stalled only once nothing has been delivered for this long. */
const PATIENCE_MS = 15 * SECOND_MS;
const REPEAT_LOG_MS = 60 * SECOND_MS;
const MAX_REMEMBERED_MESSAGES = 1000;

/** Turns what a forwarder's source and sink report into metrics, log lines and readiness. */
export class ForwardMonitor implements SinkMonitor {
  readonly metrics: ForwardMetrics;
  /** By partition, for those that this forwarder reads. It is undefined for a source that does not tell. */
  lags: Map<number, number> | undefined;
  isStarted = false;
  private readonly steps = new Set<{ readonly startedMs: number }>();
  private readonly outagesSinceMs = new Map<string, number>();
  private readonly loggedAtMs = new Map<string, number>();
  private targetFailedAtMs = -Infinity;
  private deliveredAtMs = -Infinity;

  constructor(
    pipeline: string,
    target: string,
    readonly logger: Logger,
  ) {
    this.metrics = new ForwardMetrics({ pipeline, target }, this);
  }

  get health(): Health {
    return { isReady: this.isStarted && this.stalledSeconds === 0 };
  }

  get lagRecords(): number | undefined {
    return this.lags && [...this.lags.values()].reduce((sum, lag) => sum + lag, 0);
  }

  get stalledSeconds(): number {
    const nowMs = performance.now();
    const stuck = [...this.steps].flatMap(({ startedMs }) => {
      if (startedMs <= this.targetFailedAtMs) return [startedMs];
      // A step may only be waiting for its turn while others deliver.
      const sinceMs = Math.max(startedMs, this.deliveredAtMs);
      return nowMs - sinceMs > PATIENCE_MS ? [sinceMs] : [];
    });
    return Math.ceil(nowMs - Math.min(nowMs, ...stuck, ...this.outagesSinceMs.values())) / SECOND_MS;
  }

  /** Waits for a step that should be short, and counts the forwarder as stalled while it is not. */
  async during<Result>(work: Promise<Result>): Promise<Result> {
    const step = { startedMs: performance.now() };
    this.steps.add(step);
    try {
      return await work;
    } finally {
      this.steps.delete(step);
    }
  }

  /** `part` names what cannot be read, such as a partition. It counts as stalled until `sourceRecovered`. */
  sourceFailed(part: string, reason: string, sinceMs = performance.now()): void {
    if (!this.outagesSinceMs.has(part)) this.outagesSinceMs.set(part, sinceMs);
    this.countFailure("source", reason);
  }

  sourceRecovered(part: string): void {
    this.outagesSinceMs.delete(part);
  }

  delivered(signalCount: number): void {
    this.deliveredAtMs = performance.now();
    this.metrics.signals.inc(signalCount);
  }

  setAside(signalCount: number, reason: string): void {
    this.metrics.setAside.inc(signalCount);
    this.logger.warn({ code: "set-aside", signalCount }, reason);
  }

  failed(reason: string): void {
    this.targetFailedAtMs = performance.now();
    this.countFailure("target", reason);
  }

  warn(message: string): void {
    if (this.isDue(message, Infinity)) this.logger.warn({ code: "forward" }, message);
  }

  private countFailure(code: string, reason: string): void {
    this.metrics.failures.inc();
    if (this.isDue(reason, REPEAT_LOG_MS))
      this.logger.warn({ code }, `${reason.replace(/\.?$/, ".")} It will be tried again.`);
  }

  private isDue(message: string, repeatMs: number): boolean {
    const lastMs = this.loggedAtMs.get(message);
    if (lastMs !== undefined && performance.now() - lastMs < repeatMs) return false;
    if (this.loggedAtMs.size >= MAX_REMEMBERED_MESSAGES) this.loggedAtMs.clear();
    this.loggedAtMs.set(message, performance.now());
    return true;
  }
}
