/**
 * All that signalbox takes from beneath kafkajs's public surface. Its version is pinned for that reason, and the
 * patch is made at run time so that it survives any kind of install.
 */
import { createRequire } from "node:module";
import type { Broker, Cluster, Kafka } from "kafkajs";
import { decodeFetchReply, type FetchReply } from "./wire/fetch-reply.js";
import {
  decodeOffsetFetchReply,
  encodeStableOffsetFetch,
  OFFSET_FETCH,
  type OffsetQuery,
  type StoredOffset,
} from "./wire/offset-fetch.js";
import type { TopicPartition } from "./wire/wire-record.js";

const require = createRequire(import.meta.url);

const [READ_UNCOMMITTED, READ_COMMITTED] = [0, 1];
export const [GROUP_COORDINATOR, TRANSACTION_COORDINATOR] = [0, 1];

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

interface Connection {
  chunks: Buffer[];
  bytesBuffered: number;
  bytesNeeded: number;
  isConnected(): boolean;
  connect: (this: Connection) => Promise<unknown>;
}

// kafkajs keeps the start of a reply that was cut off, and would take the next socket's bytes for the rest of it.
const connection = (require("kafkajs/src/network/connection") as { prototype: Connection }).prototype;
const openSocket = connection.connect;
connection.connect = function () {
  if (!this.isConnected()) [this.chunks, this.bytesBuffered, this.bytesNeeded] = [[], 0, Int32Array.BYTES_PER_ELEMENT];
  return openSocket.call(this);
};

interface Encoder {
  readonly buffer: Buffer;
  size: (this: Encoder) => number;
  writeEncoder: (this: Encoder, inner: Encoder) => Encoder;
  writeString(value: string | undefined): Encoder;
  writeInt16(value: number): Encoder;
  writeInt32(value: number): Encoder;
  writeBuffer(value: Buffer): Encoder;
}

const Encoder = require("kafkajs/src/protocol/encoder") as { new (): Encoder; prototype: Encoder };

/** A request that ends with a batch of records. It is joined only once, when it is written to the socket. */
class Parts {
  private joined: Buffer | undefined;

  constructor(readonly parts: readonly Buffer[]) {}

  get buffer(): Buffer {
    return (this.joined ??= Buffer.concat(this.parts));
  }

  size(): number {
    return this.parts.reduce((byteCount, part) => byteCount + part.length, 0);
  }
}

// kafkajs wraps a request in two headers, and for each it copies the request into zeroed memory of up to twice its size.
const { writeEncoder } = Encoder.prototype;
Encoder.prototype.writeEncoder = function (inner) {
  if (!(inner instanceof Parts)) return writeEncoder.call(this, inner);
  return new Parts([this.buffer, ...inner.parts]) as unknown as Encoder;
};

// Version 7 is the last that kafkajs knows, and every broker from Kafka 2.1 on has it.
const PRODUCE = { apiKey: 0, apiVersion: 7, apiName: "Produce" };
const produceResponse = require("kafkajs/src/protocol/requests/produce/v7/response") as unknown;
const [ALL_REPLICAS, REPLICATION_TIMEOUT_MS] = [-1, 30_000];

export interface Produce extends TopicPartition {
  readonly transactionalId: string | undefined;
  /** What `writeBatch` returned. */
  readonly batch: Buffer;
}

export function produceRequest({ transactionalId, topic, partition, batch }: Produce): object {
  const head = new Encoder().writeString(transactionalId).writeInt16(ALL_REPLICAS).writeInt32(REPLICATION_TIMEOUT_MS);
  head.writeInt32(1).writeString(topic).writeInt32(1).writeInt32(partition).writeInt32(batch.length);
  return { ...PRODUCE, encode: () => Promise.resolve(new Parts([head.buffer, batch])) };
}

export async function produceTo(leader: Broker, produce: Produce): Promise<void> {
  const call = { request: produceRequest(produce), response: produceResponse };
  await (leader as unknown as Connected).connectionPool.send(call);
}

interface Connected {
  readonly connectionPool: { send(call: { request: unknown; response: unknown }): Promise<unknown> };
}

// Only a leader answers version 10. A follower would answer version 11, however far behind it had fallen.
const fetchRequest = require("kafkajs/src/protocol/requests/fetch/v10/request") as (fields: object) => unknown;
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

/**
 * Sends kafkajs's fetch request, but decodes the reply here. kafkajs's decoder checks no checksum, knows only gzip, and
 * loses empty batches.
 */
export function fetchFrom(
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
  return send(leader, fetchRequest(fields), decodeFetchReply);
}

/** Fails with UNSTABLE_OFFSET_COMMIT while a transaction holds a newer offset. kafkajs's own request cannot ask that. */
export function fetchStableOffset(coordinator: Broker, query: OffsetQuery): Promise<StoredOffset> {
  const encode = (): Promise<Encoder> => Promise.resolve(new Encoder().writeBuffer(encodeStableOffsetFetch(query)));
  return send(coordinator, { ...OFFSET_FETCH, encode }, decodeOffsetFetchReply);
}

async function send<Reply extends { readonly errorCode: number }>(
  broker: Broker,
  request: unknown,
  decode: (payload: Buffer) => Reply,
): Promise<Reply> {
  const response = { decode, parse: (reply: Reply) => reply };
  const reply = (await (broker as unknown as Connected).connectionPool.send({ request, response })) as Reply;
  if (reply.errorCode !== 0) throw createErrorFromCode(reply.errorCode);
  return reply;
}

export interface CoordinatorQuery {
  /** The name of a group, or a transactional id. */
  readonly groupId: string;
  readonly coordinatorType?: number;
}

interface BrokerPool {
  findConnectedBroker(): Promise<Broker>;
}

interface CoordinatorFinder {
  findGroupCoordinator(query: CoordinatorQuery): Promise<{ coordinator: { nodeId: number } }>;
}

export function anyBrokerOf(cluster: Cluster): Promise<Broker> {
  return (cluster as unknown as { brokerPool: BrokerPool }).brokerPool.findConnectedBroker();
}

/** Asks one broker, once. kafkajs's own lookup hides the cause of its failure, even where an ACL forbids it. */
export async function findCoordinatorId(cluster: Cluster, query: CoordinatorQuery): Promise<string> {
  const broker = (await anyBrokerOf(cluster)) as unknown as CoordinatorFinder;
  return String((await broker.findGroupCoordinator(query)).coordinator.nodeId);
}

type ClusterMaker = (options: object) => Cluster;

/** Creates separate connections to the brokers, which can fetch from any offset with no consumer group. */
export function createCluster(kafka: Kafka): Cluster {
  const name = "private:Kafka:createCluster";
  const symbol = Object.getOwnPropertySymbols(kafka).find(({ description }) => description === name)!;
  const create = (kafka as unknown as Record<symbol, ClusterMaker>)[symbol]!;
  return create({ allowAutoTopicCreation: false, isolationLevel: READ_COMMITTED, metadataMaxAge: 300_000 });
}

/** Returns the same connections at read-uncommitted isolation, so that a log's end includes its open transactions. */
export function withReadUncommitted(cluster: Cluster): Cluster {
  return Object.create(cluster, { isolationLevel: { value: READ_UNCOMMITTED } }) as Cluster;
}
