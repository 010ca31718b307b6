import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Webhook } from "standardwebhooks";
import { expect, test } from "vitest";
import { parseLines, scratchFolder, signalbox } from "../../testing/command.js";
import { backtest, deployment, eventually } from "../../testing/deployment.js";
import { forwarder } from "../../testing/forwarder.js";
import { discord, webhookReceiver } from "../../testing/webhook-receiver.js";

const SECRET = `whsec_${Buffer.alloc(32, "k").toString("base64")}`;
const SYMBOLS = ["ACME", "BOLT", "CRUX", "DYNE"];
const BARS = Array.from({ length: 600 }, (_, index) => {
  const [close, time] = [100 + Math.floor(index / 200), new Date(1.7e12 + (index >> 2) * 60_000).toISOString()];
  return { type: "bar", symbol: SYMBOLS[index % 4], time, open: 100, high: 103, low: 98, close, volume: 10 };
});

test("a failing webhook gets every signal in order through kills, and a chat hears of each change once", async () => {
  const stack = await deployment({ partitions: 2 });
  const service = stack.serve("--workers", 1);
  const expected = (await backtest(BARS)).map((line) => JSON.parse(line));
  const refused = expected.find(({ symbol }) => symbol === "BOLT");
  await service.ready();
  await stack.feed(BARS.slice(0, 500));

  async function throughKills(source) {
    const dataDir = scratchFolder();
    let running;
    const receiver = await webhookReceiver(({ id, url, body, headers }, response) => {
      new Webhook(SECRET).verify(body, headers);
      const count = receiver.requests.length;
      if (count === 130 || count === 330) return void running.crash();
      if (id === refused.id) return [422, `Cannot POST ${url} as ${headers["x-key"]}`];
      if (count % 97 === 0) return void response.destroy();
      return count % 41 === 0 ? [503, 429, 404][count % 3] : 200;
    });
    const target = ["--to", `${receiver.url}/hidden?t=hidden-too`, "--webhook-secret", SECRET, "--data-dir", dataDir];
    const run = () =>
      (running = forwarder(["market", ...source, "--from-beginning", ...target, "--header", "x-key: hidden-key"]));
    const logs = [(await run().exited).stderr, (await run().exited).stderr];
    run();
    await eventually(() => expect(receiver.ids()).toHaveLength(expected.length - 1));
    for (const symbol of SYMBOLS) {
      const ids = expected.filter((signal) => signal.symbol === symbol && signal !== refused).map(({ id }) => id);
      expect(receiver.ids().filter((id) => id.startsWith(symbol))).toEqual(ids);
    }

    const listed = await signalbox(["set-aside", "market", "--data-dir", dataDir, "--json"]);
    expect(parseLines(listed.stdout)).toMatchObject([{ signal: refused, reason: expect.stringContaining("422") }]);
    const folder = join(dataDir, "set-aside", "market");
    const files = readdirSync(folder).map((name) => readFileSync(join(folder, name), "utf8"));
    receiver.answer = () => 200;
    expect(await signalbox(["resend", "market", ...target])).toMatchObject({ code: 0 });
    expect([receiver.ids().at(-1), readdirSync(folder).filter((name) => name.endsWith(".json"))]).toEqual([
      refused.id,
      [],
    ]);
    const metrics = await (await running.get("/metrics")).text();
    expect([...logs, ...files, metrics, (await running.stop()).stderr].join()).not.toMatch(/hidden|whsec/);
  }

  async function chatUntilRestart(source) {
    const receiver = await webhookReceiver(discord);
    const args = ["market", ...source, "--from-beginning", "--to", receiver.url, "--data-dir", scratchFolder()];
    const run = () =>
      forwarder([
        ...args,
        "--chat",
        "discord",
        "--changes",
        "close",
        "--when",
        "symbol=ACME,BOLT",
        "--template",
        "{symbol} at {close:1}",
      ]);
    const messages = () => receiver.accepted.map(({ body }) => JSON.parse(body).content).sort();
    const first = run();
    await eventually(() => expect(messages()).toHaveLength(6));
    await first.stop();
    return async () => {
      run();
      await eventually(() => expect(messages()).toEqual(expect.arrayContaining(["ACME at 103.0", "BOLT at 103.0"])));
      expect(messages()).toEqual(
        ["ACME", "BOLT"].flatMap((symbol) => [100, 101, 102, 103].map((close) => `${symbol} at ${close}.0`)),
      );
    };
  }

  const sources = [
    [...stack.topicFlags, "--session-seconds", 1],
    ["--url", service.url()],
  ];
  const restarts = await Promise.all(sources.map(chatUntilRestart));
  await stack.feed(BARS.slice(500));
  await Promise.all(sources.map(throughKills));
  await stack.feed(BARS.slice(-4).map((bar) => ({ ...bar, close: 103, time: new Date(1.7e12 + 9e6).toISOString() })));
  await Promise.all(restarts.map((restart) => restart()));
});
