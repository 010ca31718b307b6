import { once } from "node:events";
import { connect } from "node:net";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { barCsv, bars } from "../testing/bars.js";
import { jsonLines, scratchFile } from "../testing/command.js";
import { eventually } from "../testing/deployment.js";
import { allSignals, call, embedded, getJson, post, subscribe } from "../testing/http.js";
import { simulatedTrains, train } from "../testing/trains.js";
import { MAX_BODY_BYTES, MAX_EVENTS_PER_POST } from "./limits.js";

const outcome = ({ status, body }) => [status, body.code ?? body.accepted ?? body];

test("a post may be one event, a list or lines, however it was saved", async () => {
  const [service, [a, b]] = [await embedded(), bars(2, { symbol: 'a"],[\\' })];
  const lines = `${JSON.stringify(a)}\r\n\r\n{"type":\r\n${JSON.stringify(b)}`;
  const linesOf = async (body) => {
    const { accepted, rejected } = (await post(service, body)).body;
    return [accepted, ...rejected.map(({ line, code }) => `${line} ${code}`)];
  };
  for (const body of [lines, `\ufeff${lines}`, gzipSync(lines), Buffer.from(`\ufeff${lines}`, "utf16le")])
    expect(await linesOf(body)).toEqual([2, "3 malformed"]);
  expect(await linesOf(JSON.stringify(a, null, 2))).toEqual([1]);
  expect(await linesOf(JSON.stringify([a, 7, { ...b, time: "2999-01-01T00:00:00Z" }, b], null, 2))).toEqual([
    2,
    "2 invalid",
    "3 future",
  ]);
  expect(await linesOf(`[INFO] started\n${JSON.stringify(a)}`)).toEqual([1, "1 malformed"]);
  expect([await linesOf(""), await linesOf(" [ ] ")]).toEqual([[0], [0]]);
  expect(await linesOf(`${JSON.stringify(a)}\n${'{"a":'.repeat(40)}1${"}".repeat(40)}`)).toEqual([1, "2 too-deep"]);
  expect(await linesOf(jsonLines([{ ...a, note: "x".repeat(300_000) }, b]))).toEqual([1, "1 too-large"]);
});

test("what is past a limit is refused whole, with the cause", async () => {
  const [service, bar] = [await embedded(), JSON.stringify(bars(1)[0])];
  const huge = `${bar}\n`.padEnd(MAX_BODY_BYTES + 1);
  const refusals = [
    [
      [bar, { "Content-Length": MAX_BODY_BYTES + 1 }],
      [413, "too-large"],
    ],
    [
      [huge, { "Transfer-Encoding": "chunked", Connection: "keep-alive" }],
      [413, "too-large"],
    ],
    [[gzipSync(huge)], [413, "too-large"]],
    [[bar + "\n1".repeat(MAX_EVENTS_PER_POST)], [413, "too-large"]],
    [["[".repeat(1e6)], [400, "too-deep"]],
    [[`[${bar},`], [400, "malformed"]],
    [[`[${bar}] x`], [400, "malformed"]],
    [[gzipSync(bar).subarray(0, 30)], [400, "malformed"]],
    [
      [bar, { "Content-Encoding": "br" }],
      [415, "unknown-encoding"],
    ],
    [["nonsense"], [400, 0]],
    [[barCsv(bars(3))], [400, "malformed"]],
  ];
  for (const [[body, headers], expected] of refusals)
    expect(outcome(await post(service, body, { headers }))).toEqual(expected);
  expect(await (await service.get("/v1/market/events?key=ACME")).text()).toBe("");

  const codeOf = async (path) => (await getJson(service, path)).code;
  const paths = [
    "market/signals?sybmol=A",
    "market/signals?from=x",
    "market/signals?from=9",
    "market/history",
    "ships/latest",
    "x",
  ];
  expect(await Promise.all(paths.map((path) => codeOf(`/v1/${path}`)))).toEqual([
    "unknown-filter",
    "bad-position",
    "position-gone",
    "missing-parameter",
    "unknown-pipeline",
    "unknown-route",
  ]);
});

test("rail signals are chosen by line, journey or stop", async () => {
  const service = await embedded(["rail"]);
  await post(service, simulatedTrains(2), { pipeline: "rail" });
  const reportCount = simulatedTrains(2).filter(({ type }) => !["timetable", "weather"].includes(type)).length;
  const all = (await allSignals(service, reportCount, "rail")).map((text) => JSON.parse(text));
  const filters = {
    "line=S2&stop=Riverside": ({ line, stop }) => line === "S2" && stop === "Riverside",
    [`journey=${all[0].journey}`]: ({ journey }) => journey === all[0].journey,
    "toward=Airport": ({ forecasts }) => forecasts.some(({ stop }) => stop === "Airport"),
  };
  for (const [query, isWanted] of Object.entries(filters)) {
    const expected = all.filter(isWanted).map((signal) => JSON.stringify(signal));
    expect(expected.length).toBeGreaterThan(3);
    expect(await (await subscribe(service, `/v1/rail/signals?from=beginning&${query}`)).first(expected.length)).toEqual(
      expected,
    );
  }
});

test("two networks may use one journey id", async () => {
  const [service, { timetable, departs }] = [await embedded(["rail"]), train("1A")];
  const events = ["north", "south"].flatMap((network) =>
    [timetable, departs(1)].map((event) => ({ ...event, network })),
  );
  await post(service, events, { pipeline: "rail" });
  await eventually(async () =>
    expect(await getJson(service, "/v1/rail/latest")).toMatchObject([{ network: "north" }, { network: "south" }]),
  );
  expect(await getJson(service, "/v1/rail/history?subject=north/1A")).toHaveLength(1);
});

test("a client that stops reading is dropped, and holds nobody up", async () => {
  const service = await embedded(["market"]);
  // Each rejection quotes its event, which fills the socket's buffers with little work.
  const impossible = { ...bars(1)[0], high: 1, note: "x".repeat(4000) };
  const stalled = connect(Number(new URL(service.url()).port), "127.0.0.1");
  stalled.write("GET /v1/market/rejected HTTP/1.1\r\nHost: localhost\r\n\r\n");
  await once(stalled, "readable");
  const failed = once(stalled, "error");
  const reading = await subscribe(service, "/v1/market/signals");
  for (let round = 0; round < 2; round++) await post(service, Array(3000).fill(impossible));
  await post(service, bars(1));
  await reading.first(1);
  // Only a write lets a client that reads nothing notice.
  const prodding = setInterval(() => stalled.write("\r\n"), 200);
  const [{ code }] = await failed.finally(() => clearInterval(prodding));
  expect(["ECONNRESET", "EPIPE"]).toContain(code);
});

test("on loopback it refuses foreign names and other sites' posts", async () => {
  const service = await embedded(["--allow-host", "box.example"]);
  const statusAs = async (Host, path = "/v1") => (await call(service.url() + path, { headers: { Host } })).status;
  const own = ["localhost:1", "[::1]:1", "127.0.0.1", "Box.Example"];
  expect(await Promise.all(own.map((host) => statusAs(host)))).toEqual([200, 200, 200, 200]);
  expect([
    await statusAs("other.example"),
    await statusAs("localhost.other.example", "/"),
    await statusAs("127.0.0.1.example", "/metrics"),
  ]).toEqual([403, 403, 403]);

  const postWith = async (headers) => outcome(await post(service, bars(1), { headers }));
  for (const headers of [
    { Origin: "https://other.example" },
    { Origin: "null" },
    { Origin: "http://127.0.0.1:1" },
    { "Sec-Fetch-Site": "cross-site" },
  ])
    expect(await postWith(headers)).toEqual([403, "cross-site"]);
  expect(await postWith({ Origin: service.url(), "Sec-Fetch-Site": "same-origin" })).toEqual([200, 1]);

  const socket = connect(Number(new URL(service.url()).port), "127.0.0.1");
  onTestFinished(() => socket.destroy());
  socket.write("GET /page/../../cli/main.js HTTP/1.1\r\nHost: localhost\r\n\r\n");
  expect(String(await once(socket, "data"))).toMatch(/^HTTP\/1.1 404/);
});

test.each([
  ["is off without a token", [], [403, 403, 403]],
  ["needs the token", ["hunter2\n"], [401, 401, 200]],
])("beyond loopback /v1 %s, and the probes stay open", async (_, tokens, expected) => {
  const service = await embedded([
    "--host",
    "0.0.0.0",
    ...tokens.flatMap((token) => ["--token-file", scratchFile("token", token)]),
  ]);
  const statusOf = async (path, headers) =>
    (await call(service.url() + path, { headers: { Host: "any.example", ...headers } })).status;
  for (const path of ["/v1", "/v1/market/latest", "/%761/rail/status"]) {
    const attempts = [{}, { Authorization: "Bearer hunter" }, { Authorization: "Bearer hunter2" }];
    expect(await Promise.all(attempts.map((headers) => statusOf(path, headers)))).toEqual(expected);
  }
  expect((await post(service, bars(1))).status).toBe(expected[0]);
  expect(await Promise.all(["/healthz", "/readyz", "/metrics", "/"].map((path) => statusOf(path)))).toEqual([
    200, 200, 200, 200,
  ]);
  expect(service.stderr).not.toContain("hunter2");
});
