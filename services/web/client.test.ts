import { once } from "node:events";
import { createServer } from "node:http";
import { connect } from "node:net";
import { expect, onTestFinished, test, vi } from "vitest";
import { overHttp } from "../cli/feeding/destination.js";
import { marketPipeline } from "../pipelines/market/pipeline.js";
import { EventEncoder } from "../runtime/processing/event-encoder.js";
import { bars } from "../testing/bars.js";
import { eventually } from "../testing/deployment.js";
import { localService } from "../testing/local-service.js";
import { ApiClient } from "./client.js";

const [BAR] = bars(1);
const TRADE = { type: "trade", symbol: "ACME", time: BAR.time, price: 1, size: 1 };

/** Feeds the events through a proxy whose first post fails, and returns the outcome and the count of posts. */
async function feedThrough(failure, events) {
  let postCount = 0;
  const proxy = createServer(({ method, socket }, response) => {
    if (method === "GET") response.end(JSON.stringify({ pipelines: ["market"], learningSettings: {} }));
    else if (++postCount > 1) response.end(JSON.stringify({ accepted: events.length, rejected: [] }));
    else if (failure === "reset") socket.resetAndDestroy();
    else response.writeHead(failure).end("<html>");
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  const quiet = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  onTestFinished(() => {
    quiet.mockRestore();
    proxy.close().closeAllConnections();
  });
  const rows = events.map((event) => ({ kind: "row", event }));
  const destination = overHttp(
    await ApiClient.connect(`http://127.0.0.1:${proxy.address().port}`, undefined, "market"),
  );
  const outcome = await destination.send(new EventEncoder(marketPipeline()).encode(rows, Date.now()).events).then(
    () => "sent",
    ({ message }) => message,
  );
  return [outcome, postCount];
}

test.each([502, 503, 504, "reset"])(
  "after a %s, a post is repeated only if all of it is safe to repeat",
  async (failure) => {
    expect(await feedThrough(failure, [BAR, { ...TRADE, id: 7 }])).toEqual(["sent", 2]);
    for (const unsafe of [TRADE, { type: "reset", all: true }])
      expect(await feedThrough(failure, [BAR, unsafe])).toEqual([
        expect.stringContaining("may or may not have stored"),
        1,
      ]);
  },
);

test("a stopping service refuses new connections, and tells a post on a kept one to retry", async () => {
  const service = await localService();
  const [port, body] = [Number(new URL(service.url()).port), JSON.stringify(BAR)];
  const kept = connect(port, "127.0.0.1");
  const answer = async () => {
    kept.write(`POST /v1/market/events HTTP/1.1\r\nHost: localhost\r\nContent-Length: ${body.length}\r\n\r\n${body}`);
    return String(await once(kept, "data"));
  };
  expect(await answer()).toMatch(/^HTTP\/1.1 200/);
  const stopped = service.server.stop();
  await eventually(() => {
    const fresh = connect(port, "127.0.0.1");
    return expect(once(fresh, "connect").finally(() => fresh.destroy())).rejects.toThrow("ECONNREFUSED");
  });
  expect(await answer()).toMatch(/^HTTP\/1.1 503.*retry-after: 1/is);
  await stopped;
  expect(await service.eventCount()).toBe(1);
});
