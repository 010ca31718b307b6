import { once, setMaxListeners } from "node:events";
import pLimit, { type LimitFunction } from "p-limit";
import { messageOf } from "../../../core/errors.js";
import { sleep } from "../../feeds/reconnecting.js";
import type { OutgoingSignal, Sink, SinkMonitor } from "../sink.js";
import { Delivery } from "./delivery.js";
import type { Message, Receiver } from "./receiver.js";
import { backoffMs, RETRY_POLICY, type RetryPolicy } from "./retry-policy.js";

export interface WebhookOptions {
  readonly receiver: Receiver;
  readonly monitor: SinkMonitor;
  /** How many keys may have a request in flight. */
  readonly concurrency: number;
  readonly maxBatchSignals?: number;
  readonly retryPolicy?: RetryPolicy;
  bodyOf(signal: OutgoingSignal): string;
  /** Stores a refused signal durably. */
  setAside(signal: OutgoingSignal, reason: string): Promise<void>;
}

/** Posts each signal at least once, and each key's signals one after another. */
export class WebhookSink implements Sink {
  readonly name: string;
  readonly maxBatchSignals: number | undefined;
  private readonly policy: RetryPolicy;
  private readonly delivery: Delivery;
  private readonly limit: LimitFunction;

  constructor(private readonly options: WebhookOptions) {
    this.name = options.receiver.name;
    this.maxBatchSignals = options.maxBatchSignals;
    this.policy = options.retryPolicy ?? RETRY_POLICY;
    this.delivery = new Delivery(options.receiver, this.policy, options.monitor);
    this.limit = pLimit(options.concurrency);
  }

  async write(signals: readonly OutgoingSignal[], stop: AbortSignal): Promise<void> {
    stop.throwIfAborted();
    setMaxListeners(0, stop);
    // A queue keeps its turn while it backs off, so a receiver that is down is asked by only a few keys.
    const queues = this.queuesOf(signals).map((queue) => this.limit(() => this.send(queue, stop)));
    // A stop must not wait for a turn that another partition holds.
    const finished = new AbortController();
    await Promise.race([Promise.all(queues), once(stop, "abort", { signal: finished.signal })]).finally(() => {
      finished.abort();
    });
    stop.throwIfAborted();
  }

  close(): Promise<void> {
    return Promise.resolve();
  }

  /** With one request at a time, the log's order is kept across keys too, as a chat's readers expect. */
  private queuesOf(signals: readonly OutgoingSignal[]): OutgoingSignal[][] {
    const queues = new Map<string, OutgoingSignal[]>();
    for (const signal of signals) {
      const key = this.options.concurrency === 1 ? "" : signal.key;
      if (!queues.has(key)) queues.set(key, []);
      queues.get(key)!.push(signal);
    }
    return [...queues.values()];
  }

  private async send(queue: readonly OutgoingSignal[], stop: AbortSignal): Promise<void> {
    let head = 0;
    const messageAt = (place: number): Message | undefined => {
      const signal = queue[head + place];
      return signal && { id: signal.id, body: this.options.bodyOf(signal) };
    };
    while (head < queue.length) {
      const { refusals, isNextDelivered } = await this.delivery.advance(messageAt, stop);
      for (const reason of refusals) await this.setAside(queue[head++]!, reason, stop);
      if (!isNextDelivered) continue;
      head++;
      this.options.monitor.delivered(1);
    }
  }

  /** Waits out a full or read-only disk, since going on would lose the signal. */
  private async setAside(signal: OutgoingSignal, reason: string, stop: AbortSignal): Promise<void> {
    for (let failures = 1; ; failures++) {
      stop.throwIfAborted();
      try {
        await this.options.setAside(signal, reason);
        break;
      } catch (error) {
        this.options.monitor.failed(messageOf(error));
        await sleep(backoffMs(this.policy, failures), stop);
      }
    }
    this.options.monitor.setAside(1, `${signal.id} is set aside, and signalbox resend can send it again. ${reason}`);
  }
}
