import { describe, expect, test } from "vitest";
import { barsOfSymbols } from "../../testing/bars.js";
import { backtest, brokers, bySymbol, deployment, eventually } from "../../testing/deployment.js";

// No test lasts this long, so a partition that moves was not moved by the session.
const LONG_SESSION = ["--session-seconds", 600, "--workers", 1];
const events = barsOfSymbols(30, ["A", "B", "C", "D", "E", "F"]);

const logged = (service, text) => service.logs().filter(({ msg }) => msg.startsWith(text));

describe.skipIf(!brokers)("a replica", () => {
  test("keeps its partitions while frozen, and loses them once killed, to a peer or to its successor", async () => {
    const live = await deployment({ partitions: 2 });
    const owned = (service) => logged(service, "Joined the group").at(-1)?.assignment[live.topic("events")];
    async function process(from, to) {
      await live.feed(events.slice(from, to));
      await live.caughtUp();
    }
    async function polls(count) {
      const calls = async () => Number(/pubsub\S*:calls=(\d+)/.exec(await live.redis.info("commandstats"))?.[1] ?? 0);
      const before = await calls();
      await eventually(async () => expect(await calls()).toBeGreaterThan(before + count));
    }

    await live.feed(events.slice(0, 30));
    const [first, second] = [live.serve(...LONG_SESSION), live.serve(...LONG_SESSION)];
    await eventually(() => expect([owned(first)?.length, owned(second)?.length]).toEqual([1, 1]));
    await process(30, 60);
    const joins = logged(first, "Joined the group").length;

    second.child.kill("SIGSTOP");
    await polls(8);
    // A frozen replica cannot subscribe again, and the roster that comes back still names it.
    await live.redis.save();
    await live.redisServer.restart();
    await polls(8);
    second.child.kill("SIGCONT");
    await process(60, 90);
    await polls(6);
    expect(logged(first, "Joined the group")).toHaveLength(joins);

    await second.crash();
    await process(90, 120);
    expect(logged(first, "Evicted")).toHaveLength(1);

    await first.crash();
    const successor = live.serve(...LONG_SESSION);
    await process(120);
    expect(owned(successor)).toEqual([0, 1]);
    expect(bySymbol(await live.values("signals"))).toEqual(bySymbol(await backtest(events)));
  });
});
