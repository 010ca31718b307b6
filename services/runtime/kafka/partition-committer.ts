import { NO_OUTPUTS, type Committed, type Outputs } from "../host/partition-log.js";
import { inBackground, pause } from "../waiting.js";
import type { PartitionOffset } from "./partition-offset.js";
import type { Transactions } from "./transactions.js";
import type { TopicPartition } from "./wire/wire-record.js";

// A transaction that stayed open for a minute would be aborted, and its owner locked out.
const UNUSED_FOR_MS = 5000;
// A broker refuses a new transaction while it finishes the last. The rest also leaves a busy broker time for the subscribers.
const REST_MS = 3;

export type OutputPartitions = Readonly<Record<keyof Outputs, TopicPartition>>;

/**
 * Commits a partition's outputs with its offset. While signals flow, each transaction is opened as soon as the last has
 * ended. That leaves three round trips for a commit: the records, the offset and the end.
 */
export class PartitionCommitter {
  /** Everything that has been begun. Once it has failed, every later commit fails with it. */
  private underWay: Promise<void> = Promise.resolve();
  private unusedTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly transactions: Transactions,
    private readonly targets: OutputPartitions,
    private readonly offset: PartitionOffset,
  ) {}

  commit(outputs: Outputs, position: Required<Committed>): Promise<void> {
    clearTimeout(this.unusedTimer);
    const committed = this.underWay.then(() => this.transact(outputs, position));
    this.underWay = committed;
    if (outputs.signals.length > 0) {
      this.underWay = inBackground(committed.then(() => this.openAhead()));
      // Ending it with the same offset again leaves no transaction without one, which an older coordinator could confuse.
      const endUnused = (): void => void inBackground(this.commit(NO_OUTPUTS, position));
      this.unusedTimer = setTimeout(endUnused, UNUSED_FOR_MS).unref();
    }
    return committed;
  }

  ready(): Promise<void> {
    return this.underWay;
  }

  close(): Promise<void> {
    clearTimeout(this.unusedTimer);
    return this.transactions.close();
  }

  /** An open transaction holds up no reader until it has a record. */
  private async openAhead(): Promise<void> {
    await pause(REST_MS);
    await this.transactions.includePartitions([this.targets.signals]);
    if (await this.offset.mayBeIncludedAhead()) await this.transactions.includeGroup(this.offset.query.group);
  }

  private async transact(outputs: Outputs, { offset, history }: Required<Committed>): Promise<void> {
    const { transactions, targets } = this;
    const kinds = (["signals", "rejected"] as const).filter((kind) => outputs[kind].length > 0);
    await transactions.includePartitions(kinds.map((kind) => targets[kind]));
    // Sent side by side, a third of these would be refused, as a broker drops its check of the one for that of the other.
    for (const kind of kinds) await transactions.send(targets[kind], outputs[kind]);
    await this.sendOffset(offset, JSON.stringify(history));
    await transactions.end("commit");
  }

  private async sendOffset(offset: number, metadata: string): Promise<void> {
    const { query } = this.offset;
    await this.offset.awaitLastCommit();
    await this.transactions.includeGroup(query.group);
    await this.transactions.sendOffset(query, offset, metadata);
    await this.offset.confirmRead();
  }
}
