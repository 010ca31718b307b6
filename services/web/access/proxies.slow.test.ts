import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { barCsv, bars } from "../../testing/bars.js";
import { scratchFile, start } from "../../testing/command.js";
import { backtest, eventually } from "../../testing/deployment.js";
import { allSignals, call, embedded, post, subscribe } from "../../testing/http.js";
import { behindNginx, localService } from "../../testing/local-service.js";

const RESET = { type: "reset", all: true };
const WRITER = { Authorization: "Bearer write" };

test("through a plain nginx with no token, signals flow one by one, and nobody can reset", async (context) => {
  const service = await localService();
  const proxy = await behindNginx(context, service);
  const stream = await subscribe(proxy, "/v1/market/signals");
  for (const [index, bar] of bars(2).entries()) {
    expect((await post(proxy, [bar])).status).toBe(200);
    expect(await stream.first(index + 1)).toHaveLength(index + 1);
  }
  expect(await post(proxy, [RESET])).toMatchObject({ status: 403, body: { code: "token-required" } });
  expect([(await post(service, [RESET])).status, await service.eventCount()]).toEqual([200, 3]);
});

test("through a plain nginx, a page of the same origin can post with the token", async (context) => {
  const proxy = await behindNginx(context, await localService({ token: "write" }));
  // A browser sends Sec-Fetch-Site only to HTTPS and loopback.
  for (const site of [{}, { "Sec-Fetch-Site": "same-origin" }])
    expect((await post(proxy, [RESET], { headers: { ...WRITER, Origin: proxy.url(), ...site } })).status).toBe(200);
});

test("the manual's nginx sample takes a large post, streams, hides the metrics and logs no token", async (context) => {
  const service = await localService({ token: "write", readToken: "hunter2" });
  const manual = readFileSync(new URL("../../../docs/security.md", import.meta.url), "utf8");
  const locations = /```nginx\n.*?(location .*)\}\n```/s
    .exec(manual)[1]
    .replace("http://127.0.0.1:8080", service.url());
  const proxy = await behindNginx(context, service, `access_log access.log; error_log error.log; ${locations}`);
  const stream = await subscribe(proxy, "/v1/market/signals?access_token=hunter2");
  const large = bars(20).map((bar) => ({ ...bar, note: "x".repeat(100_000) }));
  expect((await post(proxy, large, { headers: WRITER })).body.accepted).toBe(20);
  expect(await stream.first(20)).toHaveLength(20);
  expect([(await call(`${proxy.url()}/`)).status, (await call(`${proxy.url()}/metrics`)).status]).toEqual([200, 404]);
  service.server.close();
  expect((await call(`${proxy.url()}/v1?access_token=hunter2`)).status).toBe(502);
  for (const log of ["access.log", "error.log"])
    expect(readFileSync(join(proxy.folder, log), "utf8")).not.toContain("hunter2");
});

test("a feed of bars rides out a crash behind nginx, and each bar gives one signal", async (context) => {
  const [first, events] = [await embedded(["market"]), bars(1500)];
  const proxy = await behindNginx(context, first);
  const feed = start([
    "feed",
    "market",
    scratchFile("ACME.csv", barCsv(events)),
    "--url",
    proxy.url(),
    "--speed",
    40_000,
  ]);
  await allSignals(first, 1);
  await first.crash();
  await eventually(() => expect(feed.stderr).toMatch(/502.*Trying again/));
  const second = await embedded(["market", "--port", new URL(first.url()).port], first.folder);
  expect((await feed.exited).code).toBe(0);
  expect(await allSignals(second, events.length)).toEqual(await backtest(events));
});
