import { readdirSync } from "node:fs";
import { afterAll, beforeEach, expect, test } from "vitest";
import { PostgresServer } from "../../../scripts/stack/postgres-server.js";
import { ensurePrograms } from "../../../scripts/stack/system-packages.js";
import { needs } from "../../../scripts/testing/needs.js";
import { scratchFolder } from "../../testing/command.js";
import { backtest, bySymbol, deployment, eventually } from "../../testing/deployment.js";
import { forwarder } from "../../testing/forwarder.js";

let postgres;
beforeEach(async (context) => {
  needs(context, () => ensurePrograms("postgres"));
  postgres ??= await PostgresServer.start();
});
afterAll(() => postgres?.remove());

async function signalsIn(database) {
  const sql = `SELECT signal FROM market_signals ORDER BY signal->>'symbol', forwarded_order`;
  return (await postgres.query(sql, [], database)).map(({ signal }) => signal);
}

test("forwarders and PostgreSQL that are killed again and again leave tables equal to replay", async () => {
  const stack = await deployment({ partitions: 2 });
  const symbols = ["ACME", "BOLT", "CRUX", "DYNE"];
  const bars = Array.from({ length: 6000 }, (_, index) => {
    const [close, time] = [100 + Math.sin(index / 7), new Date(1.7e12 + (index >> 2) * 60_000).toISOString()];
    return { type: "bar", symbol: symbols[index % 4], time, open: 100, high: 102, low: 98, close, volume: 10 };
  });
  const service = stack.serve("--workers", 1);
  await service.ready();
  const sources = { kafka: [...stack.topicFlags, "--session-seconds", 1], stream: ["--url", service.url()] };
  const databases = Object.keys(sources);
  for (const database of databases) await postgres.createDatabase(database);
  const dataDir = scratchFolder();
  const command = ["market", "--data-dir", dataDir];
  const startAll = () =>
    databases.map((name) => forwarder([...command, ...sources[name], "--to", postgres.urlOf(name)]));

  // A start from now is remembered before any signal comes, even while the target is down.
  await postgres.kill();
  const unstarted = startAll();
  await unstarted[0].logged(/^Joined/);
  await eventually(() => expect(readdirSync(dataDir).join()).toMatch(/\.start$/));
  await Promise.all(unstarted.map((each) => each.crash()));
  await stack.feed(bars.slice(0, 100));
  await postgres.restart();
  for (const round of [0, 1, 2]) {
    const forwarders = startAll();
    await stack.feed(bars.slice(round * 2000 || 100, (round + 1) * 2000));
    await Promise.all(
      forwarders.map(async (each) => {
        await eventually(async () => expect(await each.metric("signals_total")).toBeGreaterThan(0));
        await each.crash();
      }),
    );
    if (round === 1) await postgres.restart();
  }
  await postgres.kill();
  const forwarders = startAll();
  for (const each of forwarders) {
    await eventually(async () => expect(await each.metric("stalled_seconds")).toBeGreaterThan(0));
    expect((await each.get("/readyz")).status).toBe(503);
    expect((await each.get("/healthz")).status).toBe(200);
  }
  await postgres.restart();

  const expected = bySymbol(await backtest(bars)).map((line) => JSON.parse(line));
  expect(expected).toHaveLength(bars.length);
  for (const database of databases) {
    await eventually(async () => expect((await signalsIn(database)).length).toBe(expected.length));
    expect(await signalsIn(database)).toEqual(expected);
  }
  await eventually(async () => expect(await forwarders[0].metric("lag_records")).toBe(0));
  for (const each of forwarders) {
    await eventually(async () => expect(await each.metric("stalled_seconds")).toBe(0));
    expect(await (await each.get("/metrics")).text()).not.toContain(postgres.password);
    expect(await each.stop()).toMatchObject({ code: 0, stderr: expect.not.stringContaining(postgres.password) });
  }
});

test("two forwarders wait for the topic, share its partitions and pass over aborted signals", async () => {
  const stack = await deployment();
  const topic = stack.topic("signals");
  const to = await postgres.createDatabase("shared");
  const pair = [1, 2].map(() => forwarder(["market", ...stack.topicFlags, "--to", to, "--action", "buy"]));
  for (const each of pair) await each.logged(/no topic .* yet/);
  await stack.admin((admin) => admin.createTopics({ topics: [{ topic, numPartitions: 2 }], waitForLeaders: false }));
  for (const each of pair)
    await eventually(async () => expect((await each.logged(/^Joined/)).partitions).toHaveLength(1));

  const producer = await stack.producer({ transactionalId: topic, idempotent: true, maxInFlightRequests: 1 });
  async function send(name, action, ending) {
    const transaction = await producer.transaction();
    const messages = [0, 1].map((partition) => ({
      partition,
      value: JSON.stringify({ id: `${name}${partition}`, symbol: `S${partition}`, action }),
    }));
    await transaction.send({ topic, messages });
    await transaction[ending]();
  }
  const expectIds = (ids) =>
    eventually(async () => expect((await signalsIn("shared")).map(({ id }) => id)).toEqual(ids));
  await send("aborted", "buy", "abort");
  await send("filtered", "sell", "commit");
  await send("first", "buy", "commit");
  await expectIds(["first0", "first1"]);
  for (const each of pair) await eventually(async () => expect(await each.metric("signals_total")).toBe(1));

  expect(await pair[0].stop()).toMatchObject({ code: 0 });
  await send("second", "buy", "commit");
  await expectIds(["first0", "second0", "first1", "second1"]);
  await eventually(async () => expect(await pair[1].metric("signals_total")).toBe(3));
});

test("a start from now that is killed while it waits for the topic misses nothing, and a new one sends nothing old", async () => {
  const stack = await deployment();
  const topic = stack.topic("signals");
  const dataDir = scratchFolder();
  const [early, late] = [await postgres.createDatabase("early"), await postgres.createDatabase("late")];
  const run = (to) => forwarder(["market", ...stack.topicFlags, "--to", to, "--data-dir", dataDir]);
  const waiting = run(early);
  await waiting.logged(/no topic .* yet/).then(waiting.crash);
  await stack.admin((admin) => admin.createTopics({ topics: [{ topic, numPartitions: 1 }], waitForLeaders: false }));
  const producer = await stack.producer();
  const send = (id) => producer.send({ topic, messages: [{ value: JSON.stringify({ id, symbol: "S" }) }] });
  await send("first");
  await Promise.all([early, late].map((to) => run(to).started()));
  await send("second");
  const idsIn = async (database) => (await signalsIn(database)).map(({ id }) => id);
  await eventually(async () =>
    expect([await idsIn("early"), await idsIn("late")]).toEqual([["first", "second"], ["second"]]),
  );
  expect(readdirSync(dataDir)).toEqual([]);
});
