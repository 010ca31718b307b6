import { createRequire } from "node:module";
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { forAll } from "../../testing/mangling.js";
import { produceRequest } from "./kafkajs-internals.js";
import { chunksOf, writeBatch } from "./wire/write-batch.js";
import { RecordBatch } from "./wire/record-batch.js";

const require = createRequire(import.meta.url);
const produceApi = require("kafkajs/src/protocol/requests/produce");
const createRequest = require("kafkajs/src/protocol/request");

afterEach(() => vi.useRealTimers());

const text = fc.oneof(fc.string({ unit: "binary" }), fc.constantFrom("", "\ud800", "é".repeat(32), "x".repeat(9000)));
const message = fc.record({
  key: fc.option(text),
  value: fc.oneof(
    text,
    fc.uint8Array({ maxLength: 130, size: "max" }).map((bytes) => Buffer.from(bytes)),
  ),
});
const producer = fc.record({
  transactionalId: fc.constantFrom(undefined, "signalbox:é:0"),
  producerId: fc.bigInt({ min: -1n, max: 2n ** 62n }).map(String),
  producerEpoch: fc.nat(2 ** 15 - 1),
  firstSequence: fc.nat(),
});

async function bytesOf(request) {
  return (await createRequest({ request, correlationId: 7, clientId: "signalbox" })).buffer.toString("hex");
}

test("any messages make the very request that kafkajs would make of them", () => {
  vi.useFakeTimers({ toFake: ["Date"] });
  const messages = fc.array(message, { minLength: 1, maxLength: 70, size: "max" });
  return forAll(fc.tuple(messages, producer), 100, async ([messages, fields]) => {
    const { transactionalId, producerId, firstSequence } = fields;
    const topicData = [{ topic: "t", partitions: [{ partition: 3, firstSequence, messages }] }];
    const theirs = produceApi.protocol({ version: 7 })({ acks: -1, timeout: 30_000, topicData, ...fields }).request;
    const header = { timestampMs: Date.now(), producerId: BigInt(producerId), isTransactional: !!transactionalId };
    const batch = writeBatch(chunksOf(messages)[0], { ...fields, ...header });
    const ours = produceRequest({ transactionalId, topic: "t", partition: 3, batch });
    expect(await bytesOf(ours)).toBe(await bytesOf(theirs));
  });
});

test("chunks keep every message in order, and each fits a broker's limit", () => {
  const sizes = [...Array(9000).fill(100), 250_000, 0, 250_000, 250_000, ...Array(20_000).fill(0)];
  const messages = sizes.map((size, index) => ({ key: String(index), value: "€".repeat(size) }));
  const header = { timestampMs: 0, producerId: 1n, producerEpoch: 0, firstSequence: 0, isTransactional: true };
  const batches = chunksOf(messages).map((chunk) => writeBatch(chunk, header));
  const records = [...RecordBatch.allIn(Buffer.concat(batches))].flatMap((batch) => batch.records({}));
  expect(records.map(({ key, value }) => ({ key: String(key), value: String(value) }))).toEqual(messages);
  expect(Math.max(...batches.map(({ length }) => length))).toBeLessThan(1_000_000);
});
