import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, vi } from "vitest";
import { WebSocketServer } from "ws";
import { Admission } from "../runtime/processing/admission.js";

export const soon = (check) => vi.waitFor(check, { timeout: 30_000, interval: 20 });

/** Puts `Date` or `performance` forward until the test ends. */
export function advance(clock, byMs) {
  const now = clock.now.bind(clock);
  const spy = vi.spyOn(clock, "now").mockImplementation(() => now() + byMs);
  onTestFinished(() => spy.mockRestore());
}

/**
 * A server on loopback. `answer` returns or promises [status, body, headers], or nothing to leave a request hanging. Whatever is in
 * `faults` answers first, once each.
 */
export async function provider({ answer, onSocket = undefined }) {
  const mock = { requests: [], faults: [], sockets: [], answersPings: true };
  const server = createServer(async (request, response) => {
    const url = new URL(request.url, mock.restUrl);
    mock.requests.push({ url, headers: request.headers, receivedMs: performance.now() });
    const [status, body = "", headers] =
      (mock.faults.length > 0 ? mock.faults.shift() : await answer(url, request.headers)) ?? [];
    if (status)
      response
        .writeHead(status, headers)
        .end(typeof body === "string" || Buffer.isBuffer(body) ? body : JSON.stringify(body));
  });
  const sockets = new WebSocketServer({ server, autoPong: false }).on("connection", (socket, request) => {
    mock.sockets.push(socket);
    socket.on("ping", (data) => mock.answersPings && socket.pong(data));
    onSocket?.(socket, new URL(request.url, mock.restUrl));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    for (const socket of sockets.clients) socket.terminate();
    server.close().closeAllConnections();
  });
  const address = `127.0.0.1:${server.address().port}`;
  return Object.assign(mock, { restUrl: `http://${address}`, streamUrl: `ws://${address}` });
}

/** Runs a live feed until the test ends, as if on a log that holds `earlier`. */
export async function follow(definition, source, settings, { earlier = [], ...context } = {}) {
  const { pipeline, openFeed } = await definition.configure(settings);
  const feed = await openFeed([source].flat());
  for (const event of earlier) feed.recall(new Admission(pipeline).check({ kind: "row", event }, Infinity).event);
  const stopping = new AbortController();
  const following = { events: [], interruptions: [], warnings: [], shares: {}, connections: 0 };
  const monitor = {
    connected: () => following.connections++,
    interrupted: (kind, message, waitMs) => following.interruptions.push({ kind, message, waitMs }),
    warn: (message) => following.warnings.push(message),
    matched: (kind, share) => (following.shares[kind] = share),
  };
  const ended = (async () => {
    for await (const events of feed.run({
      signal: stopping.signal,
      headers: {},
      silenceMs: 20_000,
      monitor,
      ...context,
    }))
      following.events.push(...JSON.parse(JSON.stringify(events)));
  })();
  const stop = () => (stopping.abort(), ended.catch(() => undefined));
  onTestFinished(stop);
  ended.catch(() => undefined);
  return Object.assign(following, {
    ended,
    stop,
    connected: (count = 1) => soon(() => expect(following.connections).toBeGreaterThanOrEqual(count)),
    sent: (count) => soon(() => expect(following.events).toHaveLength(count)),
  });
}
