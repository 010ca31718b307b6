/**
 * All that signalbox takes from beneath kafkajs's public surface. Its version is pinned for that reason, and the
 * patch is made at run time so that it survives any kind of install.
 */
import { createRequire } from "node:module";
import type { Broker, Cluster, Kafka } from "kafkajs";
import { decodeFetchReply, type FetchReply } from "./wire/fetch-reply.js";

const require = createRequire(import.meta.url);

const [READ_UNCOMMITTED, READ_COMMITTED] = [0, 1];

interface RequestQueue {
  readonly pending: readonly unknown[];
  scheduleCheckPendingRequests: (this: RequestQueue) => void;
}

// With nothing pending, kafkajs sets a timer in the past that sets itself again: a busy loop for each connection.
const requestQueue = (require("kafkajs/src/network/requestQueue") as { prototype: RequestQueue }).prototype;
const scheduleCheck = requestQueue.scheduleCheckPendingRequests;
requestQueue.scheduleCheckPendingRequests = function () {
  if (this.pending.length > 0) scheduleCheck.call(this);
};

interface Connected {
  readonly connectionPool: { send(call: { request: unknown; response: unknown }): Promise<unknown> };
}

const fetchRequest = require("kafkajs/src/protocol/requests/fetch/v11/request") as (fields: object) => unknown;
const { createErrorFromCode } = require("kafkajs/src/protocol/error") as {
  createErrorFromCode: (code: number) => Error;
};

export interface Fetch {
  readonly topic: string;
  readonly partition: number;
  readonly fromOffset: number;
  readonly maxBytes: number;
  readonly maxWaitMs: number;
}

/** kafkajs's request, and our reading of the reply. Its own checks no checksum, knows only gzip, and loses empty batches. */
export async function fetchFrom(
  leader: Broker,
  { topic, partition, fromOffset, maxBytes, maxWaitMs }: Fetch,
): Promise<FetchReply> {
  const topics = [{ topic, partitions: [{ partition, fetchOffset: String(fromOffset), maxBytes }] }];
  const fields = {
    replicaId: -1,
    minBytes: 1,
    maxBytes,
    maxWaitTime: maxWaitMs,
    isolationLevel: READ_COMMITTED,
    topics,
  };
  const response = { decode: decodeFetchReply, parse: (reply: FetchReply) => reply };
  const { connectionPool } = leader as unknown as Connected;
  const reply = (await connectionPool.send({ request: fetchRequest(fields), response })) as FetchReply;
  if (reply.errorCode !== 0) throw createErrorFromCode(reply.errorCode);
  return reply;
}

/** Connections of its own to the brokers, which can fetch from any offset with no consumer group. */
export function createCluster(kafka: Kafka): Cluster {
  const name = "private:Kafka:createCluster";
  const symbol = Object.getOwnPropertySymbols(kafka).find(({ description }) => description === name)!;
  const create = (kafka as unknown as Record<symbol, (options: object) => Cluster>)[symbol]!;
  return create({ allowAutoTopicCreation: false, isolationLevel: READ_COMMITTED, metadataMaxAge: 300_000 });
}

/** The same connections, through which the end of a log is where its open transactions end too. */
export function seeingUncommitted(cluster: Cluster): Cluster {
  return Object.create(cluster, { isolationLevel: { value: READ_UNCOMMITTED } }) as Cluster;
}
