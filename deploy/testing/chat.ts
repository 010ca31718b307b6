import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { onTestFinished } from "vitest";

/** A webhook on loopback that answers as Slack's does, and keeps each message with its time. */
export async function startChat() {
  const messages = [];
  const server = createServer(async (request, response) => {
    messages.push({ body: await json(request), atMs: Date.now() });
    response.end("ok");
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, messages };
}
