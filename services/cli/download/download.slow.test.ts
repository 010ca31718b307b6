import { readFileSync, statSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { alpaca, credentials, START_MS, trade } from "../../testing/alpaca.js";
import { binance, KLINES } from "../../testing/binance.js";
import { linesOf, parseLines, scratchFile, scratchFolder, signalbox, start } from "../../testing/command.js";
import { coinbase } from "../../testing/exchanges.js";
import { soon } from "../../testing/provider.js";

const newFile = () => join(scratchFolder(), "out.csv");
const rowsOf = (file) => linesOf(readFileSync(file, "utf8")).slice(1);
const rowOf = (symbol, { time, open, high, low, close, volume }) =>
  [time, symbol, open, high, low, close, volume].join();
const flagsFor = ({ restUrl }, file, from = "2024-03-04T09:00") => [
  "--from",
  from,
  "--out",
  file,
  "--set",
  `market.restUrl=${restUrl}`,
];

test("a download that is killed goes on without the open bar, and a backtest reads it", async () => {
  const [server, file] = [await binance(2100), newFile()];
  const args = ["download", "market", "binance:BTCUSDT,ETHUSDT", ...flagsFor(server, file)];
  const hanging = new Promise(() => undefined);
  server.delays = {
    get BTCUSDT() {
      return server.requests.length > 2 && hanging;
    },
  };
  const first = start(args);
  await soon(() => expect(first.stderr).toMatch(/Saving 60-second bars from Binance .* 1,?998 rows/));
  first.child.kill("SIGKILL");
  await first.exited;
  truncateSync(file, statSync(file).size - 9);
  server.delays = {};
  expect(await signalbox(args)).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("up to 2024-03-05T19:59:00Z"),
  });
  expect(rowsOf(file)).toEqual(KLINES.slice(0, 2100).flatMap((bar) => [rowOf("BTCUSDT", bar), rowOf("ETHUSDT", bar)]));
  expect(await signalbox(["backtest", "market", file, "--strategy", "edge"])).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("None rejected"),
  });
});

test("a source needs no pipeline's name, and --to is not included", async () => {
  const file = newFile();
  const flags = [...flagsFor(await coinbase(1000), file), "--to", "2024-03-04T17:00+01:00"];
  expect(await signalbox(["download", "ccxt:coinbaseexchange:BTC/USD", ...flags])).toMatchObject({ code: 0 });
  expect(rowsOf(file)).toEqual(KLINES.slice(0, 420).map((bar) => rowOf("BTC/USD", bar)));
});

test("trades are saved up to the last whole bar, and an odd lot among them sets no price", async () => {
  const trades = [
    trade(1, 1),
    { ...trade(1, 9), c: ["I"] },
    { ...trade(3, 8), u: "canceled" },
    trade(61, 2),
    trade(121, 3),
  ];
  const [server, file] = [await alpaca(130, { trades }), newFile()];
  const env = { SIGNALBOX_API_KEY: credentials.key, SIGNALBOX_API_SECRET: credentials.secret };
  await signalbox(["download", "alpaca-trades:AAPL", ...flagsFor(server, file, new Date(START_MS).toISOString())], {
    env,
  });
  const { stdout } = await signalbox(["replay", "market", file, "--set", "market.include=high,volume"]);
  expect(parseLines(stdout).map(({ values }) => values)).toEqual([
    { high: 11, volume: 2 },
    { high: 12, volume: 1 },
  ]);
});

test("a module's feed can offer history, and one without says so", async () => {
  const module = scratchFile(
    "heat.ts",
    `import { definePipeline, nameField, timeField } from "signalbox";
    import { z } from "zod";
    const history = {
      description: "readings", series: ["attic"], columns: ["time", "sensor"], defaultSpanMs: 1e12,
      async *read(sensor) { yield [{ time: "2024-01-01T00:00:00Z", sensor }]; },
    };
    export default definePipeline({
      name: "heat", eventSchema: z.object({ sensor: nameField, time: timeField }), keyOf: ({ sensor }) => sensor,
      pipe: (events) => events, openFeed: async () => ({ name: "house", keys: ["attic"], history }),
    });`,
  );
  const [file, { restUrl }] = [newFile(), await binance(0)];
  const [, rail] = await Promise.all([
    signalbox(["download", "house:attic", "--module", module, "--out", file]),
    signalbox(["download", "rail", `${restUrl}/trip-updates`]),
  ]);
  expect([rowsOf(file), rail]).toMatchObject([
    ["2024-01-01T00:00:00Z,attic"],
    { code: 2, stderr: expect.stringContaining("no history") },
  ]);
});
