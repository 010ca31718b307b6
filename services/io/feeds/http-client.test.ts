import { once } from "node:events";
import { createServer } from "node:http";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { provider } from "../../testing/provider.js";
import { HttpClient } from "./http-client.js";
import { httpErrorOf } from "./http-error.js";

afterEach(() => vi.useRealTimers());

const CONTEXT = { signal: new AbortController().signal, headers: {}, silenceMs: 20_000 };
const NOW_MS = Date.UTC(2024, 4, 14);
const SPENT = { date: new Date(NOW_MS).toUTCString(), "x-ratelimit-remaining": "0" };

test.each([
  ["no reset", {}, 30],
  ["a reset that has passed", { "x-ratelimit-reset": NOW_MS / 1000 - 5 }, 30],
  ["a wait shorter than the interval", { "x-ratelimit-reset": 2 }, 30],
  ["nonsense", { "x-ratelimit-reset": "soon" }, 30],
  ["seconds to wait", { "x-ratelimit-reset": 90 }, 90],
  ["the draft standard's name", { "ratelimit-reset": 90 }, 90],
  ["epoch seconds", { "x-ratelimit-reset": NOW_MS / 1000 + 90 }, 90],
  ["epoch milliseconds", { "x-ratelimit-reset": NOW_MS + 90_000 }, 90],
  ["a date", { "x-ratelimit-reset": "2024-05-14T00:01:30Z" }, 90],
  ["requests to spare", { "x-ratelimit-remaining": 5, "x-ratelimit-reset": 90 }, 30],
])("a rate limit with %s spaces polls of 30 seconds (%#)", async (_, headers, seconds) => {
  vi.useFakeTimers({ toFake: ["performance"] });
  const server = await provider({ answer: () => [200, "", { ...SPENT, ...headers }] });
  const http = new HttpClient(CONTEXT, 30_000);
  await http.get(new URL(server.restUrl));
  expect(http.waitMs).toBeCloseTo(seconds * 1000);
});

test.each([
  [429, "5", { kind: "rate-limit", waitMs: 90_000 }],
  [403, "0", { kind: "rate-limit", waitMs: 90_000 }],
  [500, "5", { kind: "server", waitMs: 0 }],
])("%i with %s requests left is %j", (status, remaining, error) => {
  const headers = { "x-ratelimit-remaining": remaining, "x-ratelimit-reset": "90" };
  expect(httpErrorOf(new URL("https://a.example"), status, (name) => headers[name], "", false)).toMatchObject(error);
});

/** Asks a server that lets each of `pausesMs` pass on a fake clock before it sends a byte. */
async function trickled(pausesMs) {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  const reply = new HttpClient(CONTEXT, 0).get(new URL(`http://127.0.0.1:${server.address().port}`));
  const outcome = reply.then(({ body }) => body.toString()).catch(({ kind }) => kind);
  const [, response] = await once(server, "request");
  for (const pauseMs of pausesMs) {
    vi.advanceTimersByTime(pauseMs);
    response.write("x");
    for (let turn = 0; turn < 200; turn++) await new Promise(setImmediate);
  }
  response.end();
  return outcome;
}

test("a reply that arrives slowly but steadily is not silence", async () => {
  expect(await trickled([0, 9000, 9000, 9000, 9000])).toBe("xxxxx");
});

test("a reply that stops half way is", async () => {
  expect(await trickled([0, 9000, 21_000])).toBe("silence");
});
