import { sleep } from "../../feeds/reconnecting.js";
import type { SinkMonitor } from "../sink.js";
import type { Answer, Message, Receiver } from "./receiver.js";
import { adviceOn, backoffMs, failureKindOf, type RetryPolicy } from "./retry-policy.js";

const MAX_LOOK_AHEAD = 5;
/** Some receivers answer a duplicate with 409, which shows just as well that they are working. */
const ALREADY_RECEIVED = 409;

/** What became of the messages at the head of a queue: some were refused for good, and the next may be delivered. */
export interface Progress {
  readonly refusals: readonly string[];
  readonly isNextDelivered: boolean;
}

/**
 * Repeats a message until it is accepted or refused for good. A status such as 404 does not say whether the message or
 * the whole receiver is at fault, so it counts as a refusal only if the receiver accepts another message in between.
 */
export class Delivery {
  private lastAccepted: Message | undefined;
  private acceptedCount = 0;
  /** By status, how many messages were accepted after failing with it. */
  private readonly recoveries = new Map<number | undefined, number>();
  /** The unclear statuses with which this receiver has proved to refuse single messages. */
  private readonly provenStatuses = new Set<number | undefined>();
  private nextProbeMs = 0;
  private hasGivenUpUnproven = false;

  constructor(
    private readonly receiver: Receiver,
    private readonly policy: RetryPolicy,
    private readonly monitor: Pick<SinkMonitor, "failed">,
  ) {}

  /** `messageAt(0)` is the message to send, and the later places hold those that wait behind it. */
  async advance(messageAt: (place: number) => Message | undefined, stop: AbortSignal): Promise<Progress> {
    const message = messageAt(0)!;
    let streak: Streak | undefined;
    for (let attempts = 1; ; attempts++) {
      const acceptedBefore = this.acceptedCount;
      const { isAccepted, status, finding } = await this.post(message, stop);
      if (isAccepted) {
        if (streak) this.recoveries.set(streak.status, (this.recoveries.get(streak.status) ?? 0) + 1);
        this.provenStatuses.delete(streak?.status);
        return { refusals: [], isNextDelivered: true };
      }
      const kind = failureKindOf(status);
      if (kind === "final") return { refusals: [finding], isNextDelivered: false };

      // When another message gets past the same status, the receiver is only unsteady, and the count starts again.
      const recoveries = this.recoveries.get(status);
      if (!streak || streak.status !== status || streak.recoveries !== recoveries)
        streak = { status, recoveries, length: 0, acceptedWhenSuspected: Infinity };
      streak.length++;
      if (acceptedBefore > streak.acceptedWhenSuspected) {
        if (kind === "unclear") this.provenStatuses.add(status);
        return { refusals: [`${finding} It accepted other signals meanwhile.`], isNextDelivered: false };
      }
      this.monitor.failed(finding + adviceOn(status));

      const isSuspected = streak.length >= this.attemptsBeforeSuspicion(status);
      if (isSuspected) streak.acceptedWhenSuspected = this.acceptedCount;
      if (isSuspected && this.lastAccepted) await this.repeatLastAccepted(stop);
      else if (isSuspected && kind === "unclear" && streak.length >= this.policy.lookAheadAttempts) {
        const progress = await this.lookAhead(messageAt, finding, streak.length, stop);
        if (progress) return progress;
      }
      await sleep(backoffMs(this.policy, attempts), stop);
    }
  }

  private attemptsBeforeSuspicion(status: number | undefined): number {
    if (failureKindOf(status) === "temporary") return this.policy.temporaryAttempts;
    return this.provenStatuses.has(status) ? 1 : this.policy.unclearAttempts;
  }

  /** Tests the receiver with a duplicate, which cannot upset the order as a later message would. */
  private async repeatLastAccepted(stop: AbortSignal): Promise<void> {
    if (!this.takeProbeTurn()) return;
    const { isAccepted, status } = await this.post(this.lastAccepted!, stop);
    if (status === ALREADY_RECEIVED) this.acceptedCount++;
    if (isAccepted || status === ALREADY_RECEIVED) this.nextProbeMs = 0;
  }

  /** Tests a receiver that has accepted nothing yet with the messages behind a refused one. */
  private async lookAhead(
    messageAt: (place: number) => Message | undefined,
    finding: string,
    failures: number,
    stop: AbortSignal,
  ): Promise<Progress | undefined> {
    if (!this.takeProbeTurn()) return undefined;
    const refusals = [finding];
    for (let next = messageAt(1); next && refusals.length <= MAX_LOOK_AHEAD; next = messageAt(refusals.length)) {
      const answer = await this.post(next, stop);
      if (answer.isAccepted) return { refusals, isNextDelivered: true };
      if (failureKindOf(answer.status) === "temporary") return undefined;
      refusals.push(answer.finding);
    }
    // Later signals are read only once this one is settled, so a lone one could otherwise block them for ever.
    if (messageAt(1) || this.hasGivenUpUnproven || failures < this.policy.temporaryAttempts) return undefined;
    this.hasGivenUpUnproven = true;
    return { refusals, isNextDelivered: false };
  }

  /** All keys share one probe at a time, so that a receiver that is away gets few. */
  private takeProbeTurn(): boolean {
    if (performance.now() < this.nextProbeMs) return false;
    this.nextProbeMs = performance.now() + this.policy.maxBackoffMs;
    return true;
  }

  private async post(message: Message, stop: AbortSignal): Promise<Answer> {
    const answer = await this.receiver.post(message, stop);
    if (answer.isAccepted) {
      this.lastAccepted = message;
      this.acceptedCount++;
    }
    return answer;
  }
}

/** One message's run of failures with the same status. */
interface Streak {
  readonly status: number | undefined;
  readonly recoveries: number | undefined;
  length: number;
  acceptedWhenSuspected: number;
}
