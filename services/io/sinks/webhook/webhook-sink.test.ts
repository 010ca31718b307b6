import { Webhook } from "standardwebhooks";
import { afterEach, expect, test, vi } from "vitest";
import { soon } from "../../../testing/provider.js";
import { localProxy } from "../../../testing/proxy.js";
import { webhookReceiver } from "../../../testing/webhook-receiver.js";
import { Receiver } from "./receiver.js";
import { RETRY_POLICY } from "./retry-policy.js";
import { WebhookSink } from "./webhook-sink.js";

const SECRETS = ["a", "b"].map((letter) => `whsec_${Buffer.alloc(32, letter).toString("base64")}`);
const signal = (id, key = id[0]) => ({ id, key, json: JSON.stringify({ id, note: "Zürich" }), value: { id } });
const series = (key, length) => Array.from({ length }, (_, index) => signal(`${key}${index}`));
const idsOf = (signals) => signals.map(({ id }) => id);

function sinkFor(url, { concurrency = 8, policy = {}, store = () => {}, ...options } = {}) {
  const seen = { delivered: 0, failures: [], setAside: [], reasons: [] };
  const sink = new WebhookSink({
    receiver: new Receiver({ url: new URL(url), headers: {}, signingSecrets: [], timeoutMs: 20_000, ...options }),
    concurrency,
    retryPolicy: { ...RETRY_POLICY, firstBackoffMs: 1, maxBackoffMs: 2, ...policy },
    bodyOf: ({ json }) => json,
    setAside: async ({ id }) => void (store(), seen.setAside.push(id)),
    monitor: {
      delivered: (count) => (seen.delivered += count),
      failed: (reason) => seen.failures.push(reason),
      setAside: (_, reason) => seen.reasons.push(reason),
    },
  });
  return Object.assign(seen, { write: (signals, stop = new AbortController().signal) => sink.write(signals, stop) });
}

afterEach(() => (vi.useRealTimers(), vi.unstubAllEnvs()));

test("each secret verifies a request, and a retry has a fresh timestamp", async () => {
  vi.useFakeTimers({ toFake: ["Date"] });
  const receiver = await webhookReceiver(() => {
    if (receiver.requests.length > 1) return 200;
    vi.setSystemTime(Date.now() + 3_600_000);
    return 500;
  });
  const sent = signal("BRK.B:2024-05-14T00:00:00.000Z");
  await sinkFor(receiver.url, { signingSecrets: SECRETS }).write([sent]);
  const [first, second] = receiver.requests;
  expect(second).toMatchObject({ id: sent.id, method: "POST", body: sent.json });
  for (const secret of SECRETS) expect(new Webhook(secret).verify(second.body, second.headers).id).toBe(sent.id);
  expect(() => new Webhook(SECRETS[0]).verify(first.body, first.headers)).toThrow("too old");
});

test("ids that no header can hold stay distinct and verifiable", async () => {
  const receiver = await webhookReceiver();
  const ids = ["東京", "大阪", "a\r\nx-evil: 1", " a", "a ", "a", "", "é", "x".repeat(20_000)];
  await sinkFor(receiver.url, { signingSecrets: SECRETS }).write(ids.map((id) => signal(id, "k")));
  expect(receiver.ids()).toHaveLength(ids.length);
  expect(receiver.accepted.map(({ body, headers }) => new Webhook(SECRETS[0]).verify(body, headers).id)).toEqual(ids);
});

test("a receiver that fails in every way gets each key's signals in order, a few keys at a time", async () => {
  const faults = [500, 204, "hang up", 204, 503, 429, 204, 404, 204, 302, 204];
  const keysInFlight = new Set();
  let [mostInFlight, overlaps] = [0, 0];
  const receiver = await webhookReceiver(async ({ id }, response) => {
    const fault = faults[receiver.requests.length % faults.length];
    if (keysInFlight.has(id[0])) overlaps++;
    mostInFlight = Math.max(mostInFlight, keysInFlight.add(id[0]).size);
    await new Promise(setImmediate);
    keysInFlight.delete(id[0]);
    return fault === "hang up" ? void response.destroy() : [fault, "", { location: "/elsewhere" }];
  });
  const keys = [..."abcdef"];
  const sink = sinkFor(receiver.url, { concurrency: 3 });
  await sink.write(keys.flatMap((key) => series(key, 8)));
  for (const key of keys) expect(idsOf(receiver.accepted).filter((id) => id[0] === key)).toEqual(idsOf(series(key, 8)));
  expect([sink.delivered, sink.setAside, overlaps]).toEqual([48, [], 0]);
  expect(mostInFlight).toBeLessThanOrEqual(3);
  expect(receiver.requests.every(({ url }) => url === "/")).toBe(true);
});

test.each([
  [[400, 409, 413, 422], "a0 a1 a2"],
  [[401, 403, 404, 410], "a0 a1 a1 a1 a1 a1 a0 a1 a2"],
])("one signal that gets any of %j is set aside, by the requests %s", async (statuses, requests) => {
  for (const status of statuses) {
    const receiver = await webhookReceiver(({ id }) => (id === "a1" ? [status, "not this one"] : 200));
    const sink = sinkFor(receiver.url);
    await sink.write(series("a", 3));
    expect([idsOf(receiver.requests).join(" "), sink.setAside, sink.delivered]).toEqual([requests, ["a1"], 2]);
    expect(sink.reasons[0]).toContain(`answered ${status}: not this one.`);
  }
});

test.each([500, 502, 503, 408, 429, 302])(
  "one signal that gets %i holds up its key until it passes",
  async (status) => {
    const receiver = await webhookReceiver(({ id }) => (id === "a1" && sink.failures.length < 20 ? status : 200));
    const sink = sinkFor(receiver.url);
    await sink.write([...series("a", 3), ...series("b", 3)]);
    const accepted = idsOf(receiver.accepted);
    expect([accepted.length, accepted.slice(-2), sink.setAside]).toEqual([6, ["a1", "a2"], []]);
    expect(sink.failures.at(-1)).toContain("The signal is a1.");
  },
);

test.each([500, 404])("a lone first signal that gets %i is never given up", async (status) => {
  const receiver = await webhookReceiver(() => (sink.failures.length < 20 ? status : 200));
  const sink = sinkFor(receiver.url);
  await sink.write([signal("a0")]);
  expect([receiver.ids(), sink.setAside]).toEqual([["a0"], []]);
});

test("a receiver that answers duplicates with 409 still proves that it works", async () => {
  const receiver = await webhookReceiver(({ id }) => (id === "a1" ? 403 : receiver.ids().includes(id) ? 409 : 200));
  const sink = sinkFor(receiver.url);
  await sink.write(series("a", 3));
  expect([receiver.ids(), sink.setAside]).toEqual([["a0", "a2"], ["a1"]]);
});

test.each([
  [400, 0],
  [400, 1],
  [403, 1],
])("a long run of %i that begins at signal %i is passed", async (status, start) => {
  const signals = series("a", 14);
  const refused = idsOf(signals.slice(start, 12));
  const receiver = await webhookReceiver(({ id }) => (refused.includes(id) ? status : 200));
  const sink = sinkFor(receiver.url, { policy: { maxFinalRun: 3 } });
  await sink.write(signals);
  expect([sink.setAside, sink.delivered]).toEqual([refused, start + 2]);
});

test.each([0, 2])("400 for everything from signal %i on costs ten signals, however long it lasts", async (start) => {
  const receiver = await webhookReceiver(() => (sink.delivered >= start && sink.failures.length < 20 ? 400 : 200));
  const sink = sinkFor(receiver.url);
  const ids = idsOf(series("a", 30));
  await sink.write(series("a", 30));
  expect([sink.setAside, receiver.ids()]).toEqual([ids.slice(start, start + 10), ids.toSpliced(start, 10)]);
  expect(sink.failures[0]).toContain("--webhook-secret");
});

test.each([401, 404, 410, 429, 500, 503])("while every request gets %i, all signals wait in order", async (status) => {
  for (const start of [0, 2]) {
    const receiver = await webhookReceiver(() => (sink.delivered >= start && sink.failures.length < 12 ? status : 200));
    const sink = sinkFor(receiver.url);
    await sink.write(series("a", 5));
    expect([receiver.ids(), sink.setAside]).toEqual([idsOf(series("a", 5)), []]);
  }
});

test.each([
  ["seconds", { "retry-after": "0.2" }, 200],
  ["a date", { date: "Tue, 14 May 2024 08:00:00 GMT", "retry-after": "Tue, 14 May 2024 08:00:01 GMT" }, 1000],
])("Retry-After in %s pauses every key", async (_, headers, pauseMs) => {
  const receiver = await webhookReceiver(() => (receiver.requests.length === 1 ? [429, "", headers] : 200));
  const sink = sinkFor(receiver.url);
  const writing = sink.write([signal("a0")]);
  await soon(() => expect(sink.failures).toHaveLength(1));
  await Promise.all([writing, sink.write([signal("b0")])]);
  for (const { receivedMs } of receiver.accepted)
    expect(receivedMs - receiver.requests[0].receivedMs).toBeGreaterThanOrEqual(pauseMs);
});

test("a receiver that hangs is timed out, and an endless reply is not read", async () => {
  const receiver = await webhookReceiver();
  receiver.answer = () => undefined;
  const sink = sinkFor(receiver.url, { timeoutMs: 50 });
  const writing = sink.write([signal("a0")]);
  await soon(() => expect(sink.failures[0]).toMatch(/did not answer within 0.05 s/));
  receiver.answer = (_, response) => void response.writeHead(200).write("x".repeat(100_000));
  await writing;
  const patient = sinkFor(receiver.url, { timeoutMs: 3_600_000 });
  await patient.write([signal("a1")]);
  expect([sink.delivered, patient.delivered]).toEqual([1, 1]);
});

test("a stop ends a write at once, even one that waits for its turn", async () => {
  const receiver = await webhookReceiver(() => undefined);
  const sink = sinkFor(receiver.url, { concurrency: 1 });
  const [first, second] = [new AbortController(), new AbortController()];
  const writes = [sink.write(series("a", 2), first.signal), sink.write(series("b", 2), second.signal)];
  await soon(() => expect(receiver.requests).toHaveLength(1));
  second.abort();
  await expect(writes[1]).rejects.toThrow("aborted");
  first.abort();
  await expect(writes[0]).rejects.toThrow("aborted");
  expect(idsOf(receiver.requests)).toEqual(["a0"]);
});

test("the next signal waits until a refused one is safely stored", async () => {
  const receiver = await webhookReceiver(({ id }) => (id === "a0" ? 400 : 200));
  const store = () => {
    if (sink.failures.length < 3) throw new Error(`No room after ${receiver.requests.length} request.`);
  };
  const sink = sinkFor(receiver.url, { store });
  await sink.write(series("a", 2));
  expect([sink.setAside, sink.failures.at(-1)]).toEqual([["a0"], "No room after 1 request."]);
});

test("a receiver that quotes the request gives no secret away", async () => {
  const receiver = await webhookReceiver(({ url, headers }) => {
    const login = atob(headers.authorization.slice(6));
    return [
      400,
      `${url} ${decodeURIComponent(url)} ${headers.authorization} ${login} ${headers["x-key"]} ${SECRETS[0]}`,
    ];
  });
  const url = `${receiver.url.replace("//", "//me:p%40ss@")}/T01/hidden%20path?sig=hidden-query`;
  const sink = sinkFor(url, { headers: { "x-key": "hidden-header" }, signingSecrets: SECRETS });
  await sink.write([signal("a0")]);
  expect(receiver.requests[0].headers.authorization).toBe(`Basic ${btoa("me:p@ss")}`);
  expect(sink.reasons[0].split(`${receiver.url} answered 400: `)[1]).not.toMatch(/\w/);
});

test("requests go through the proxy, whose refusal names no path", async () => {
  const [receiver, proxy] = [await webhookReceiver(), await localProxy("me:right")];
  for (const name of ["no_proxy", "NO_PROXY"]) vi.stubEnv(name, "");
  vi.stubEnv("http_proxy", `http://me:mistyped@${proxy.host}`);
  const sink = sinkFor(`${receiver.url}/hidden`);
  const writing = sink.write([signal("a0")]);
  await soon(() => expect(sink.failures[0]).toMatch(/^(?!.*(hidden|mistyped))The proxy .* 407/));
  vi.stubEnv("http_proxy", `http://me:right@${proxy.host}`);
  await writing;
  expect(proxy.asked.at(-1)).toBe(`POST ${receiver.url}/hidden`);
  expect(receiver.accepted[0].body).toBe(signal("a0").json);
});
