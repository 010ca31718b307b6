import { simulated } from "./bar-files.js";
import { race, type Benchmark } from "./benchmark.js";
import { runPeer } from "./python.js";
import { fill, serveAll, withStack } from "./serving.js";

const SYMBOLS = Array.from({ length: 10 }, (_, index) => `SIM-${index}`);
const BARS = 400_000;
const PEER_BARS = 50_000;

/** Both read one full topic on one broker, exactly once, and are timed from when they begin to read. */
export const kafkaSpeed: Benchmark = (bench) =>
  withStack(async (stack) => {
    const backlog = await fill(bench, stack, "market", simulated(BARS / SYMBOLS.length, SYMBOLS));
    return race(bench, "bars a second", {
      signalbox: async () => (await serveAll(bench, stack, backlog)).eventsPerSecond,
      "Quix Streams, TA-Lib and River": async () =>
        Number((await runPeer("quix_peer.py", [stack.brokers, `${backlog.prefix}market.events`, PEER_BARS])).stdout),
    });
  });
