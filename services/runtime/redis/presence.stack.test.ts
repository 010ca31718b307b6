import { describe, expect, onTestFinished, test, vi } from "vitest";
import { RedisServer } from "../../../scripts/stack/redis-server.js";
import { brokers, eventually } from "../../testing/deployment.js";
import { connectRedis } from "./connection.js";
import { Presence } from "./presence.js";

async function group(config = []) {
  const server = await RedisServer.start({ config });
  onTestFinished(() => server.remove());
  async function connect(login) {
    const redis = await connectRedis({ url: server.url, ...login });
    onTestFinished(() => redis.disconnect());
    return redis;
  }
  async function join(memberId, login) {
    const redis = await connect(login);
    const [presence, asked, deaths] = [new Presence(redis, "roster"), vi.spyOn(redis, "pubsub"), []];
    let end;
    function start() {
      end = new AbortController();
      void presence.run(end.signal, (dead) => deaths.push(dead));
    }
    function polls(count) {
      asked.mockClear();
      return eventually(() => expect(asked.mock.calls.length).toBeGreaterThan(count));
    }
    start();
    presence.announce(memberId);
    onTestFinished(() => end.abort());
    return { presence, asked, deaths, polls, start, cutOff: () => end.abort() };
  }
  const admin = await connect();
  const lists = (...memberIds) =>
    eventually(async () => expect((await admin.hvals("roster")).sort()).toEqual(memberIds));
  return { admin, join, lists };
}

describe.skipIf(!brokers)("presence", () => {
  test("outlasts a wipe, and reports a replica whose connection flaps only once", async () => {
    const { admin, join, lists } = await group();
    const [observer, flapping] = [await join("a"), await join("b")];
    await lists("a", "b");
    await admin.flushall();
    await lists("a", "b");
    await observer.polls(1);
    flapping.cutOff();
    await lists("a");

    flapping.start();
    flapping.presence.announce("c");
    await lists("a", "c");
    await observer.polls(1);
    flapping.cutOff();
    await observer.polls(7);
    expect(observer.deaths).toEqual(["b"]);
  });

  test("reports nobody by the counts of a server that does not count the observer either", async () => {
    const { join, lists } = await group();
    const observer = await join("a");
    await join("b");
    await lists("a", "b");
    await observer.polls(1);
    observer.asked.mockImplementation(async (_, ...channels) => channels.flatMap((channel) => [channel, 0]));
    await observer.polls(7);
    expect(observer.deaths).toEqual([]);
  });

  test("leaves a replica that may not subscribe off the roster", async () => {
    const { admin, join, lists } = await group(["user limited on >secret ~* +@all -@pubsub"]);
    await join("limited", { username: "limited", password: "secret" });
    await eventually(async () => expect((await admin.acl("LOG")).length).toBe(1));
    await join("a");
    await lists("a");
  });
});
