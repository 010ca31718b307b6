import type { Kafka } from "kafkajs";
import type { OutputMessages } from "../host/partition-log.js";
import { sendStep } from "./coordinators.js";
import { anyBrokerOf, produceTo } from "./kafkajs-internals.js";
import { Leaders } from "./leaders.js";
import { retryInPlace } from "./retry-in-place.js";
import type { TopicPartition } from "./wire/wire-record.js";
import { chunksOf, writeBatch } from "./wire/write-batch.js";

const SEQUENCE_COUNT = 2 ** 31;

/** Who the brokers take a producer for. */
export interface Identity {
  readonly transactionalId?: string;
  readonly producerId: string;
  readonly producerEpoch: number;
}

/** Writes each message once and in order. After a failure it must not be used again. */
export class Producer {
  private readonly nextSequences = new Map<string, number>();

  /** Connects a producer that has no transactions. */
  static async connect(kafka: Kafka): Promise<Producer> {
    const leaders = new Leaders(kafka);
    const { cluster } = leaders;
    const askForId = async (): Promise<Identity> =>
      sendStep(await anyBrokerOf(cluster), "initProducerId", { transactionTimeout: 0 });
    try {
      await leaders.connect();
      return new Producer(leaders, await retryInPlace(askForId));
    } catch (error) {
      await leaders.close();
      throw error;
    }
  }

  constructor(
    private readonly leaders: Leaders,
    private readonly identity: Identity,
  ) {}

  /**
   * Sends one batch at a time, which keeps the messages in order through retries. A batch that is sent again has the same
   * sequence numbers, so a leader that already has it does not write it twice. `persevere` may therefore repeat a send.
   * Calls for one partition must not overlap.
   */
  async send(
    target: TopicPartition,
    messages: OutputMessages,
    persevere = (send: () => Promise<void>): Promise<void> => send(),
  ): Promise<void> {
    const { transactionalId, producerId, producerEpoch } = this.identity;
    const name = `${target.partition}:${target.topic}`;
    for (const chunk of chunksOf(messages)) {
      const firstSequence = this.nextSequences.get(name) ?? 0;
      this.nextSequences.set(name, (firstSequence + chunk.recordCount) % SEQUENCE_COUNT);
      const batch = writeBatch(chunk, {
        timestampMs: Date.now(),
        producerId: BigInt(producerId),
        producerEpoch,
        firstSequence,
        isTransactional: transactionalId !== undefined,
      });
      await persevere(() =>
        this.leaders.ask(target, (leader) => produceTo(leader, { ...target, transactionalId, batch })),
      );
    }
  }

  close(): Promise<void> {
    return this.leaders.close();
  }
}
