// Loaded into a replica with --import. It watches the calls to its servers, so the product needs no hooks of its own.
import { randomUUID } from "node:crypto";
import { writeSync } from "node:fs";
import { createRequire } from "node:module";
import { getEnvironmentData, isMainThread, setEnvironmentData } from "node:worker_threads";

const require = createRequire(import.meta.url);
// @ts-expect-error It has no types.
const Connection = require("kafkajs/src/network/connection");
const { Redis } = require("ioredis");

// The armed failpoint, as JSON after its length. Every thread watches, and the first to clear the length acts.
if (isMainThread) setEnvironmentData("failpoint", new SharedArrayBuffer(1024));
const shared = /** @type {SharedArrayBuffer} */ (getEnvironmentData("failpoint"));
const [armedLength, armedJson] = [new Int32Array(shared, 0, 1), Buffer.from(shared, 4)];
if (isMainThread) {
  const arm = (/** @type {string} */ json) => Atomics.store(armedLength, 0, armedJson.write(json));
  arm(process.env.CHAOS_FAILPOINT ?? "");
  process.on("message", (failpoint) => arm(JSON.stringify(failpoint)));
}

/**
 * @param {string} call
 * @returns {import("./replica.js").Failpoint | undefined}
 */
function failpointAt(call) {
  const length = Atomics.load(armedLength, 0);
  const failpoint = length > 0 ? JSON.parse(armedJson.toString("utf8", 0, length)) : undefined;
  return failpoint?.call === call && Atomics.exchange(armedLength, 0, 0) > 0 ? failpoint : undefined;
}

/**
 * @param {any} prototype
 * @param {string} method
 * @param {(call: any) => string} nameOf
 * @returns {void}
 */
function watch(prototype, method, nameOf) {
  const original = prototype[method];
  prototype[method] = function (/** @type {unknown[]} */ ...args) {
    const failpoint = failpointAt(nameOf(args[0]));
    if (!failpoint) return original.apply(this, args);
    const { moment, action } = failpoint;
    const act = () => {
      writeSync(1, "failpoint hit\n");
      if (action === "cut") (this.socket ?? this.stream).destroy(new Error("The connection was cut."));
      else process.kill(process.pid, action);
    };
    if (moment === "before") act();
    const reply = original.apply(this, args);
    // When setImmediate fires, the request has been written, and no reply can have been read.
    if (moment === "sent") setImmediate(act);
    return moment === "answered" ? reply.finally(act) : reply;
  };
}

// The group's own consumer is paused, so every Fetch is a partition's.
watch(Connection.prototype, "send", ({ request }) => request.apiName);
watch(Redis.prototype, "sendCommand", ({ name, args }) => (/viewKey/.test(args[0]) ? "view" : name));
if (process.argv.includes("forward")) watch(require("pg").Client.prototype, "query", (statement) => statement);

// The rest takes a safeguard out, to show that the verifier notices.
const without = process.env.CHAOS_WITHOUT;
const built = (/** @type {string} */ name) => import(new URL(`../../dist/runtime/kafka/${name}`, import.meta.url).href);

// Waiting for a stable offset also holds a new owner back until the last one's transaction ends, as fencing does.
if (without === "stable-offsets" || without === "fencing") {
  const { send } = Connection.prototype;
  Connection.prototype.send = async function (/** @type {any} */ call) {
    if (call.request.apiName !== "OffsetFetch" || call.request.apiVersion < 7) return send.call(this, call);
    const encoded = await call.request.encode();
    // The flag require_stable is the last field but for the tags.
    encoded.buffer[encoded.size() - 2] = 0;
    return send.call(this, { ...call, request: { ...call.request, encode: () => encoded } });
  };
}

if (without === "fencing" || without === "transaction") {
  const [{ Transactions }, { Producer }] = await Promise.all([built("transactions.js"), built("producer.js")]);
  const { takeOver } = Transactions;
  Transactions.takeOver = async (/** @type {unknown} */ kafka, /** @type {string} */ transactionalId) => {
    if (without === "fencing") return takeOver(kafka, randomUUID());
    const [transactions, plain] = [await takeOver(kafka, transactionalId), await Producer.connect(kafka)];
    return Object.assign(transactions, { send: plain.send.bind(plain) });
  };
}

// The offset is committed first, and its records in a transaction after it. Only a crash between the two can show that.
if (without === "commit-order") {
  const { prototype } = (await built("transactions.js")).Transactions;
  const { send, end } = prototype;
  prototype.send = function (/** @type {unknown} */ target, /** @type {unknown} */ messages) {
    (this.heldBack ??= []).push({ target, messages });
    return Promise.resolve();
  };
  prototype.end = async function (/** @type {string} */ outcome) {
    const heldBack = /** @type {{ target: unknown, messages: unknown }[]} */ (this.heldBack?.splice(0) ?? []);
    await end.call(this, outcome);
    if (heldBack.length === 0) return;
    await this.includePartitions(heldBack.map(({ target }) => target));
    for (const { target, messages } of heldBack) await send.call(this, target, messages);
    await end.call(this, outcome);
  };
}
