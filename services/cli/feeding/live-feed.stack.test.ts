import { describe, expect, test } from "vitest";
import { binance, KLINES } from "../../testing/binance.js";
import { start } from "../../testing/command.js";
import { backtest, brokers, deployment, eventually } from "../../testing/deployment.js";

describe.skipIf(!brokers)("a live feed", () => {
  test("that is killed and started again sends no bar twice, misses none, and shows its metrics", async () => {
    const [live, server] = [await deployment(), await binance(100)];
    const addresses = ["--set", `market.restUrl=${server.restUrl}`, "--set", `market.streamUrl=${server.streamUrl}`];
    async function feed() {
      const running = start([
        "feed",
        "market",
        "binance:BTCUSDT",
        ...live.topicFlags,
        "--partitions",
        1,
        "--metrics-port",
        0,
        "--header",
        "x-key: hunter2",
        ...addresses,
      ]);
      await eventually(() => expect(running.stderr).toContain("Connected"));
      server.closeBar();
      await eventually(async () => expect(await live.values("events")).toHaveLength(server.minute));
      return running;
    }
    live.serve();
    (await feed()).child.kill("SIGKILL");
    server.minute += 20;
    const second = await feed();
    await live.caughtUp();

    const expected = KLINES.slice(0, 122).map((bar, index) => ({ ...bar, warmUp: index !== 100 && index !== 121 }));
    expect([await live.values("signals"), await live.values("rejected")]).toEqual([await backtest(expected), []]);
    const metrics = await (await fetch(`${/"url":"(.*?)"/.exec(second.stderr)[1]}/metrics`)).text();
    expect(metrics).toContain('signalbox_feed_events_total{pipeline="market",source="binance"} 21');
    expect(metrics).toContain('signalbox_feed_connected{pipeline="market",source="binance"} 1');
    expect(server.requests[0].headers["x-key"]).toBe("hunter2");
    second.child.kill("SIGTERM");
    expect(await second.exited).toMatchObject({ code: 0, stderr: expect.not.stringContaining("hunter2") });
  });
});
