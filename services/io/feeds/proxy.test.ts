import { afterEach, expect, test, vi } from "vitest";
import { provider } from "../../testing/provider.js";
import { localProxy } from "../../testing/proxy.js";
import { HttpClient } from "./http-client.js";
import { proxyFor } from "./proxy.js";
import { Socket } from "./socket.js";

const CONTEXT = { signal: new AbortController().signal, headers: {}, silenceMs: 20_000 };
const get = (url) => new HttpClient(CONTEXT, 0).get(new URL(url));
const open = (url) => Socket.open(new URL(url), CONTEXT, false);
const greeter = () => provider({ answer: () => [200, "hello"], onSocket: (socket) => socket.send("hello") });

function useProxy(address) {
  for (const name of ["http_proxy", "https_proxy"]) vi.stubEnv(name, address);
  for (const name of ["no_proxy", "NO_PROXY"]) vi.stubEnv(name, "");
}
afterEach(() => vi.unstubAllEnvs());

test.each([
  ["https://a.example", { HTTPS_PROXY: "http://p:1", HTTP_PROXY: "http://q:2" }, "http://p:1/"],
  ["wss://a.example", { https_proxy: "p:1" }, "http://p:1/"],
  ["ws://a.example", { HTTPS_PROXY: "http://p:1", http_proxy: "http://q:2" }, "http://q:2/"],
  ["http://a.example", { HTTPS_PROXY: "http://p:1" }, undefined],
])("%s under %j goes through %s", (url, env, proxy) => expect(proxyFor(new URL(url), env)?.href).toBe(proxy));

test.each([
  ["*", "a.example", true],
  ["other, A.example", "api.a.example", true],
  [".a.example", "a.example", true],
  ["*.a.example:443", "api.a.example", true],
  ["10.0.0.0/8", "10.1.2.3", true],
  ["::1", "[::1]", true],
  ["a.example", "data.example", false],
  ["a.example:8443", "a.example", false],
  ["10.0.0.0/8", "11.1.2.3", false],
])("NO_PROXY=%s exempts %s: %s", (NO_PROXY, host, isExempt) => {
  expect(proxyFor(new URL(`https://${host}`), { HTTPS_PROXY: "p:1", NO_PROXY }) === undefined).toBe(isExempt);
});

test.each(["socks5://me:secret@p:1", "http://me:secret%@p:1", "http://me:1/secret@p:1", "http://me:secret#@p:1"])(
  "%s is refused without being quoted",
  (HTTPS_PROXY) =>
    expect(() => proxyFor(new URL("https://a.example"), { HTTPS_PROXY })).toThrow(/^HTTPS_PROXY is not(?!.*secret)/),
);

test("requests and sockets go through the proxy, with its credentials", async () => {
  const [server, proxy] = [await greeter(), await localProxy("me:s@cret")];
  useProxy(`http://me:s%40cret@${proxy.host}`);
  expect((await get(`${server.restUrl}/bars?a=1`)).body.toString()).toBe("hello");
  const socket = await open(server.streamUrl);
  expect((await socket.next()).messages).toEqual(["hello"]);
  socket.close();
  expect(proxy.asked).toEqual([`GET ${server.restUrl}/bars?a=1`, `CONNECT ${new URL(server.streamUrl).host}`]);
});

test.each([
  ["http", get],
  ["https", get],
  ["ws", open],
  ["wss", open],
])("a wrong password stops a feed over %s, and is not shown", async (scheme, reach) => {
  const [server, proxy] = [await greeter(), await localProxy("me:right")];
  useProxy(`http://me:mistyped@${proxy.host}`);
  await expect(reach(server.restUrl.replace("http", scheme))).rejects.toMatchObject({
    code: "feed-refused",
    message: expect.stringMatching(/^(?!.*mistyped)The proxy 127.* 407 .*Check the user and password/),
  });
});

test.each([
  ["https", get],
  ["wss", open],
])("a proxy that hangs up on %s is asked once, and the feed may try again later", async (scheme, reach) => {
  const [server, proxy] = [await greeter(), await localProxy(undefined, { hangsUp: true })];
  useProxy(proxy.host);
  await expect(reach(server.restUrl.replace("http", scheme))).rejects.toMatchObject({ kind: "connection" });
  expect(proxy.asked).toHaveLength(1);
});
