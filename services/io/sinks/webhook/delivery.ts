import { sleep } from "../../feeds/reconnecting.js";
import type { SinkMonitor } from "../sink.js";
import type { Answer, Message, Receiver } from "./receiver.js";
import { adviceOn, backoffMs, failureKindOf, type RetryPolicy } from "./retry-policy.js";

const MAX_LOOK_AHEAD = 5;
/** Some receivers answer a duplicate with 409, which shows just as well that they are working. */
const ALREADY_RECEIVED = 409;
/** These are about the receiver's load, so it is mere chance if a later message gets past them. */
const BUSY_STATUSES = [429, 503];
const SERVER_ERROR = 500;
const SECRET_ADVICE = " It has refused many signals in a row, so check --webhook-secret, --header and --template.";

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
  private readonly accepted = { fresh: 0, duplicates: 0 };
  /** How many messages were refused for good since the receiver last accepted any. */
  private finalRun = 0;
  /** By status, how many messages were accepted after failing with it. */
  private readonly recoveries = new Map<number | undefined, number>();
  /** The unclear statuses with which this receiver has proved to refuse single messages. */
  private readonly provenStatuses = new Set<number | undefined>();
  private nextProbeMs = 0;
  /** A broken receiver may still accept duplicates, so only one message is given up until it accepts a fresh one. */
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
      const before = { ...this.accepted };
      const { isAccepted, status, finding } = await this.post(message, stop);
      if (isAccepted) {
        if (streak) this.recoveries.set(streak.status, (this.recoveries.get(streak.status) ?? 0) + 1);
        this.provenStatuses.delete(streak?.status);
        return { refusals: [], isNextDelivered: true };
      }
      const kind = failureKindOf(status);
      if (status === ALREADY_RECEIVED || (kind === "final" && this.finalRun++ < this.policy.maxFinalRun))
        return { refusals: [finding], isNextDelivered: false };

      // When another message gets past the same status, the receiver is only unsteady, and the count starts again.
      const recoveries = this.recoveries.get(status);
      if (!streak || streak.status !== status || streak.recoveries !== recoveries)
        streak = { status, recoveries, length: 0, refusalsAhead: [] };
      streak.length++;
      const { fresh, duplicates } = streak.acceptedWhenSuspected ?? before;
      if (before.fresh > fresh) {
        if (kind === "unclear") this.provenStatuses.add(status);
        return { refusals: [`${finding} It accepted other signals meanwhile.`], isNextDelivered: false };
      }
      if (before.duplicates > duplicates && this.giveUpUnproven())
        return { refusals: [`${finding} It accepted an earlier signal again meanwhile.`], isNextDelivered: false };
      this.monitor.failed(finding + (kind === "final" ? SECRET_ADVICE : adviceOn(status)));

      if (streak.length >= this.attemptsBeforeSuspicion(status)) {
        streak.acceptedWhenSuspected = { ...this.accepted };
        if (this.lastAccepted && (kind === "final" || !this.hasGivenUpUnproven)) await this.repeatLastAccepted(stop);
        else {
          const progress = await this.lookAhead(messageAt, finding, streak, stop);
          if (progress) return progress;
        }
      }
      // A true run of refusals may be longer than a batch, and could otherwise never be passed.
      if (kind === "final" && streak.length >= this.policy.temporaryAttempts) this.finalRun = 0;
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
    const { isAccepted, status } = await this.receiver.post(this.lastAccepted!, stop);
    if (!isAccepted && status !== ALREADY_RECEIVED) return;
    this.accepted.duplicates++;
    this.finalRun = 0;
    this.nextProbeMs = 0;
  }

  /** Tests the receiver with the messages behind a refused one, a few more at each turn. */
  private async lookAhead(
    messageAt: (place: number) => Message | undefined,
    finding: string,
    { status, length, refusalsAhead }: Streak,
    stop: AbortSignal,
  ): Promise<Progress | undefined> {
    if (status === undefined || BUSY_STATUSES.includes(status)) return undefined;
    if (length < this.policy.lookAheadAttempts || !this.takeProbeTurn()) return undefined;
    if (!messageAt(refusalsAhead.length + 1)) refusalsAhead.length = 0;
    for (let tried = 0; tried < MAX_LOOK_AHEAD; tried++) {
      const next = messageAt(refusalsAhead.length + 1);
      if (!next) break;
      const answer = await this.post(next, stop);
      if (answer.isAccepted) return { refusals: [finding, ...refusalsAhead], isNextDelivered: true };
      if (answer.status !== status && failureKindOf(answer.status) === "temporary") return undefined;
      refusalsAhead.push(answer.finding);
    }
    // Later signals are read only once this one is settled, so a lone one could otherwise block them for ever.
    const mayBeAtFault = status === SERVER_ERROR || failureKindOf(status) === "unclear";
    if (messageAt(1) || !mayBeAtFault || length < this.policy.temporaryAttempts) return undefined;
    return this.giveUpUnproven() ? { refusals: [finding], isNextDelivered: false } : undefined;
  }

  private giveUpUnproven(): boolean {
    if (this.hasGivenUpUnproven) return false;
    this.hasGivenUpUnproven = true;
    return true;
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
      this.accepted.fresh++;
      this.finalRun = 0;
      this.hasGivenUpUnproven = false;
    }
    return answer;
  }
}

/** One message's run of failures with the same status. */
interface Streak {
  readonly status: number | undefined;
  readonly recoveries: number | undefined;
  length: number;
  acceptedWhenSuspected?: { readonly fresh: number; readonly duplicates: number };
  /** What was found of the messages behind it, in their order. */
  readonly refusalsAhead: string[];
}
