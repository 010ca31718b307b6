import { once } from "node:events";
import { get, type IncomingMessage } from "node:http";
import { setTimeout } from "node:timers/promises";
import { freePort, LOOPBACK } from "../../scripts/stack/server-process.js";
import type { Benchmark } from "../benchmark.js";
import { simulated } from "../harness/bar-files.js";
import { ConsumerGroup } from "../harness/consumer-group.js";
import { InputTopic, withStack } from "../harness/stack.js";

const SUBSCRIBERS = 1000;
const SYMBOLS = 1000;
const PAST_MINUTES = 100;
const POLL_MS = 20;
const NEWLINE = 10;
// An event is an id, its data and an empty line, as is the stream's opening.
const LINES_PER_EVENT = 3;

/** Measures how long one replica on Kafka takes to serve a thousand subscribers, and what they cost it. */
export const subscribers: Benchmark = (bench) =>
  withStack(
    async (stack) => {
      const bars = [...simulated(PAST_MINUTES + 2, SYMBOLS)];
      const symbols = bars.slice(0, SYMBOLS).map(({ symbol }) => symbol);
      const input = await InputTopic.filled(stack, "market", bars.splice(0, PAST_MINUTES * SYMBOLS));
      const [group, port] = [new ConsumerGroup(bench, input), await freePort()];
      const member = await group.start("signalbox", ["--port", String(port)]);
      await group.caughtUp(member);
      const url = `http://${LOOPBACK}:${port}`;
      const gauge = async (name: string): Promise<number> =>
        Number(
          new RegExp(`^signalbox_process_${name} (.*)`, "m").exec(await (await fetch(`${url}/metrics`)).text())![1],
        );
      const [idleFiles, idleBytes] = [await gauge("open_fds"), await gauge("resident_memory_bytes")];

      async function measure(
        queryOf: (index: number) => string,
        signalsEach: number,
        isLive: boolean,
      ): Promise<string[]> {
        let startMs = performance.now();
        const clients = await Promise.all(
          Array.from({ length: SUBSCRIBERS }, (_, index) => subscribe(`${url}/v1/market/signals?${queryOf(index)}`)),
        );
        if (isLive) {
          startMs = performance.now();
          await input.send(bars.splice(0, SYMBOLS));
        }
        while (clients.some(({ lineCount }) => lineCount < LINES_PER_EVENT * (signalsEach + 1))) {
          if (clients.some(({ response }) => response.destroyed)) throw new Error("A subscriber was dropped.");
          await setTimeout(POLL_MS);
        }
        const seconds = (performance.now() - startMs) / 1000;
        const connections = (await gauge("open_fds")) - idleFiles - SUBSCRIBERS;
        const megabytes = ((await gauge("resident_memory_bytes")) - idleBytes) / 1e6;
        for (const { response } of clients) response.destroy();
        return [seconds.toFixed(2), String(connections), megabytes.toFixed(0)];
      }

      try {
        const ownSymbol = (index: number): string => `symbol=${symbols[index % SYMBOLS]!}`;
        const ownPast = (index: number): string => `from=beginning&${ownSymbol(index)}`;
        return [
          ["1,000 subscribers", "seconds", "added connections to Kafka", "added MB"],
          ["1,000 new signals, one for each", ...(await measure(ownSymbol, 1, true))],
          ["1,000 new signals, all for each", ...(await measure(() => "from=now", SYMBOLS, true))],
          ["102,000 old signals, 102 for each", ...(await measure(ownPast, PAST_MINUTES + 2, false))],
        ];
      } finally {
        await member.stop();
      }
    },
    { isShortLived: true },
  );

async function subscribe(url: string): Promise<{ response: IncomingMessage; lineCount: number }> {
  const [response] = (await once(get(url, { agent: false }), "response")) as [IncomingMessage];
  const client = { response, lineCount: 0 };
  response
    .on("error", () => undefined)
    .on("data", (chunk: Buffer) => {
      if (isHeartbeat(chunk)) return;
      for (let at = chunk.indexOf(NEWLINE); at >= 0; at = chunk.indexOf(NEWLINE, at + 1)) client.lineCount++;
    });
  return client;
}

function isHeartbeat(chunk: Buffer): boolean {
  return chunk.length < 100 && /^id: [\d-]+\n\n$/.test(chunk.toString());
}
