import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { origins } from "../../core/options/parsers.js";
import { bars } from "../../testing/bars.js";
import { call, post, subscribe } from "../../testing/http.js";
import { localService } from "../../testing/local-service.js";

const RESET = { type: "reset", all: true };
const APP = "https://app.example";
const as = (token, headers = {}) => ({ headers: { Authorization: `Bearer ${token}`, ...headers } });
const outcome = ({ status, body }) => [status, body.code ?? body.accepted];

test.each([
  ["beside the other", { token: "write" }, [200, 1]],
  ["alone", {}, [401, "unauthorized"]],
])("a read token %s reads and subscribes, and changes nothing", async (_, other, withOther) => {
  const service = await localService({ readToken: "read", ...other });
  for (const path of ["", "/market/latest", "/market/subjects", "/market/status", "/market/history?subject=A"]) {
    const url = `${service.url()}/v1${path}`;
    const inQuery = (token) => call(`${url}${path.includes("?") ? "&" : "?"}access_token=${token}`);
    const answers = await Promise.all([call(url), inQuery("wrong"), call(url, as("read")), inQuery("read")]);
    expect(answers.map(({ status }) => status)).toEqual([401, 401, 200, 200]);
  }
  for (const kind of ["signals", "rejected"]) await subscribe(service, `/v1/market/${kind}?access_token=read`);
  for (const event of [bars(1)[0], RESET, { type: "model", all: true, text: "logistic" }])
    expect(outcome(await post(service, [event], as("read")))).toEqual([403, "read-only"]);
  expect(outcome(await post(service, [RESET]))).toEqual([401, "unauthorized"]);
  const inQuery = await call(`${service.url()}/v1/market/events?access_token=write`, {
    method: "POST",
    body: JSON.stringify(RESET),
  });
  expect([inQuery.status, await service.eventCount()]).toEqual([401, 0]);
  expect(outcome(await post(service, [RESET], as("write", { Via: "1.1 proxy" })))).toEqual(withOther);
});

test("the two tokens must differ", async () => {
  await expect(localService({ token: "same", readToken: "same" })).rejects.toThrow("must differ");
});

test("with no token, a proxied post can bring events but no control event, however it is wrapped", async () => {
  const [service, reset, bar] = [await localService(), JSON.stringify(RESET), JSON.stringify(bars(1)[0])];
  const refused = [403, "token-required"];
  for (const name of ["Forwarded", "Via", "X-Real-IP", "X-Forwarded-For", "X-Forwarded-Proto", "X-Forwarded-Host"])
    expect(outcome(await post(service, reset, { headers: { [name]: "" } }))).toEqual(refused);
  const bodies = [
    `[${bar},${reset}]`,
    `${bar}\nnonsense\n${reset}`,
    gzipSync(reset),
    Buffer.from(`\ufeff${reset}`, "utf16le"),
    '{"type":"bar","\\u0074ype":"\\u0072eset","all":true}',
    '{"type":"model","key":"ACME","text":"logistic"}',
  ];
  const proxied = { headers: { Via: "1.1 proxy" } };
  for (const body of bodies) expect(outcome(await post(service, body, proxied))).toEqual(refused);
  expect(await service.eventCount()).toBe(0);
  expect([await post(service, bar, proxied), await post(service, reset)].map(outcome)).toEqual(Array(2).fill([200, 1]));
});

test("only a listed origin passes the preflight and may read the answers, refusals too", async () => {
  const service = await localService({ token: "write", allowOrigin: [APP] });
  const ask = async (Origin, method, headers) => {
    const answer = await call(`${service.url()}/v1/market/latest`, { method, headers: { Origin, ...headers } });
    return [answer.status, answer.headers["access-control-allow-origin"], answer.headers.vary];
  };
  expect([await ask(APP, "OPTIONS"), await ask(APP, "GET"), await ask(APP, "GET", as("write").headers)]).toEqual(
    [204, 401, 200].map((status) => [status, APP, "Origin"]),
  );
  expect(await ask(`${APP}.org`, "OPTIONS")).toEqual([403, undefined, "Origin"]);
  expect(await ask(`${APP}.org`, "GET", as("write").headers)).toEqual([200, undefined, "Origin"]);

  const from = (Origin) => as("write", { Origin, "Sec-Fetch-Site": "cross-site" });
  expect(outcome(await post(service, bars(1), from(APP)))).toEqual([200, 1]);
  expect(outcome(await post(service, bars(1), from(`${APP}.org`)))).toEqual([403, "cross-site"]);
  expect(outcome(await post(await localService({ allowOrigin: ["*"] }), [RESET], from(APP)))).toEqual([
    403,
    "cross-site",
  ]);
});

test("an origin is taken as a browser writes it", () => {
  expect(origins(["HTTPS://App.example:443/", "http://a.example:81,*"])).toEqual([APP, "http://a.example:81", "*"]);
  for (const bad of ["app.example", `${APP}/page`, "https://*.example", "null"])
    expect(() => origins(bad)).toThrow("no path");
});
