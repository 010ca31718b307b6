import type { Broker, Cluster } from "kafkajs";
import { errorTypeOf } from "./failures.js";
import { findCoordinatorId, type CoordinatorQuery } from "./kafkajs-internals.js";
import { retryInPlace } from "./retry-in-place.js";

/** The answers by which the right coordinator asks for patience. Any other failure may mean that it has moved. */
const BUSY = ["CONCURRENT_TRANSACTIONS", "UNSTABLE_OFFSET_COMMIT"];

/**
 * Whether each step of a transaction may be sent again if its first copy got no answer. That copy may still be on its
 * way, and a broker would count it towards the next transaction: a late offset would rewind it, and a late commit would
 * cut it in two. Only a new producer epoch, which a recovery takes, shuts such a copy out.
 */
const MAY_ARRIVE_LATE = {
  initProducerId: true,
  addPartitionsToTxn: true,
  addOffsetsToTxn: true,
  txnOffsetCommit: false,
  endTxn: false,
};

export type Step = keyof typeof MAY_ARRIVE_LATE;

/** Sends one step of a transaction. kafkajs's brokers have a method for each, which its types leave out. */
export function sendStep<Reply>(broker: Broker, step: Step, fields: object): Promise<Reply> {
  return (broker as unknown as Record<Step, (fields: object) => Promise<Reply>>)[step](fields);
}

/**
 * Sends requests to the coordinators of groups and transactions, and follows one that moves. kafkajs looks a
 * coordinator up before every step, which is four of a transaction's nine round trips, and gives up if it has moved.
 */
export class Coordinators {
  private readonly nodeIds = new Map<string, string>();

  constructor(
    private readonly cluster: Cluster,
    private readonly closed: AbortSignal,
  ) {}

  ask<Reply>(
    query: CoordinatorQuery,
    request: (coordinator: Broker) => Promise<Reply>,
    mayArriveLate = true,
  ): Promise<Reply> {
    const name = `${query.coordinatorType}:${query.groupId}`;
    let wasSent = false;
    const attempt = async (): Promise<Reply> => {
      wasSent = false;
      try {
        const nodeId = this.nodeIds.get(name) ?? (await findCoordinatorId(this.cluster, query));
        this.nodeIds.set(name, nodeId);
        const coordinator = await this.cluster.findBroker({ nodeId });
        wasSent = true;
        return await request(coordinator);
      } catch (error) {
        if (!BUSY.includes(errorTypeOf(error) ?? "")) this.nodeIds.delete(name);
        throw error;
      }
    };
    const isSafeAfter = (error: unknown): boolean => mayArriveLate || !wasSent || errorTypeOf(error) !== undefined;
    return retryInPlace(attempt, { signal: this.closed, isSafeAfter });
  }

  step<Reply>(query: CoordinatorQuery, step: Step, fields: object): Promise<Reply> {
    return this.ask(query, (broker) => sendStep<Reply>(broker, step, fields), MAY_ARRIVE_LATE[step]);
  }
}
