import { sleep } from "../../feeds/reconnecting.js";
import type { SinkMonitor } from "../sink.js";
import type { Answer, Message, Receiver } from "./receiver.js";
import { adviceOn, backoffMs, failureKindOf, type RetryPolicy } from "./retry-policy.js";

/** Some receivers answer a duplicate with 409, which shows just as well that they are working. */
const ALREADY_RECEIVED = 409;
const SECRET_ADVICE = " It has refused many signals in a row, so check --webhook-secret, --header and --template.";

/** What became of the messages at the head of a queue: some were refused for good, and the next may be delivered. */
export interface Progress {
  readonly refusals: readonly string[];
  readonly isNextDelivered: boolean;
}

/**
 * Repeats a message until it is accepted or refused for good. Only a 4xx is ever for good: at once if it finds fault with
 * the content, unless many have in a row, and otherwise when the receiver accepts another message between two refusals.
 */
export class Delivery {
  private lastAccepted: Message | undefined;
  private acceptedCount = 0;
  /** How many messages were refused for their content since the receiver last accepted any. */
  private finalRun = 0;

  constructor(
    private readonly receiver: Receiver,
    private readonly policy: RetryPolicy,
    private readonly monitor: Pick<SinkMonitor, "failed">,
  ) {}

  /** `messageAt(0)` is the message to send, and the later places hold those that wait behind it. */
  async advance(messageAt: (place: number) => Message | undefined, stop: AbortSignal): Promise<Progress> {
    const { maxFinalRun, refusalsBeforeTest } = this.policy;
    const message = messageAt(0)!;
    const refusalsBehind: string[] = [];
    let [refusalsInARow, worksForOthers] = [0, false];
    for (let attempts = 1; ; attempts++) {
      const { isAccepted, status, finding } = await this.post(message, stop);
      if (isAccepted) return { refusals: [], isNextDelivered: true };
      const kind = failureKindOf(status);
      if (status === ALREADY_RECEIVED || (kind === "final" && this.finalRun++ < maxFinalRun))
        return { refusals: [finding], isNextDelivered: false };
      if (kind !== "temporary" && worksForOthers)
        return { refusals: [`${finding} It accepted another signal meanwhile.`], isNextDelivered: false };

      const advice = kind === "final" ? SECRET_ADVICE : adviceOn(status);
      this.monitor.failed(finding + advice + (attempts > refusalsBeforeTest ? ` The signal is ${message.id}.` : ""));
      refusalsInARow = kind === "temporary" ? 0 : refusalsInARow + 1;
      const isSuspect = refusalsInARow >= refusalsBeforeTest;
      const acceptedBefore = this.acceptedCount;
      if (
        isSuspect &&
        kind === "final" &&
        !this.lastAccepted &&
        (await this.tryBehind(messageAt, refusalsBehind, stop))
      )
        return { refusals: [finding, ...refusalsBehind], isNextDelivered: true };
      await sleep(backoffMs(this.policy, attempts), stop);
      worksForOthers = isSuspect && (this.acceptedCount > acceptedBefore || (await this.repeatLastAccepted(stop)));
    }
  }

  /** Tests the receiver with a duplicate, which cannot upset the order as a later message would. */
  private async repeatLastAccepted(stop: AbortSignal): Promise<boolean> {
    if (!this.lastAccepted) return false;
    const { isAccepted, status } = await this.receiver.post(this.lastAccepted, stop);
    if (!isAccepted && status !== ALREADY_RECEIVED) return false;
    this.finalRun = 0;
    return true;
  }

  /**
   * Sends each waiting message once, until one is accepted, and adds to `refusals` what was found of those before it.
   * Otherwise a forwarder that starts within a true run of refusals, with nothing to repeat, could never get past it.
   */
  private async tryBehind(
    messageAt: (place: number) => Message | undefined,
    refusals: string[],
    stop: AbortSignal,
  ): Promise<boolean> {
    for (let next; (next = messageAt(refusals.length + 1));) {
      const { isAccepted, status, finding } = await this.post(next, stop);
      if (isAccepted || failureKindOf(status) !== "final") return isAccepted;
      refusals.push(finding);
    }
    return false;
  }

  private async post(message: Message, stop: AbortSignal): Promise<Answer> {
    const answer = await this.receiver.post(message, stop);
    if (answer.isAccepted) {
      this.lastAccepted = message;
      this.acceptedCount++;
      this.finalRun = 0;
    }
    return answer;
  }
}
