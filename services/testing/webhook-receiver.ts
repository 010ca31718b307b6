import { once } from "node:events";
import { createServer } from "node:http";
import { createServer as createSecureServer } from "node:https";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";

/**
 * A webhook's receiver on loopback. `answer` returns or promises a status, or [status, body, headers], or nothing if it has
 * used the response itself or leaves the request hanging. With `pem`, a key and its certificate, it serves https.
 */
export async function webhookReceiver(answer = undefined, pem = undefined) {
  const receiver = { requests: [], accepted: [], answer: answer ?? (() => 204) };
  const server = (pem ? createSecureServer({ key: pem, cert: pem }) : createServer()).on(
    "request",
    async (incoming, response) => {
      const body = await text(incoming).catch(() => undefined);
      if (body === undefined) return;
      const { url, method, headers } = incoming;
      const request = { id: headers["webhook-id"], url, method, headers, body, receivedMs: performance.now() };
      receiver.requests.push(request);
      const [status, reply, replyHeaders] = [await receiver.answer(request, response)].flat();
      if (status < 300) receiver.accepted.push(request);
      if (status) response.writeHead(status, replyHeaders).end(reply);
    },
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return Object.assign(receiver, {
    url: `${pem ? "https" : "http"}://127.0.0.1:${server.address().port}`,
    /** Each accepted id once, in the order of its first arrival. */
    ids: () => [...new Set(receiver.accepted.map(({ id }) => id))],
  });
}

function jsonIn({ headers, body }) {
  try {
    return headers["content-type"] === "application/json" ? JSON.parse(body) : undefined;
  } catch {
    return undefined;
  }
}

/** Answers as Slack's incoming webhooks do. */
export function slack(request) {
  const message = jsonIn(request);
  if (!message) return [400, "invalid_payload"];
  return message.text ? [200, "ok"] : [400, "no_text"];
}

/** Answers as Discord's Execute Webhook does. */
export function discord(request) {
  const message = jsonIn(request);
  const error = (code, text) => [400, JSON.stringify({ message: text, code })];
  if (!message) return error(50109, "The request body contains invalid JSON.");
  if (!message.content) return error(50006, "Cannot send an empty message");
  if (message.content.length > 2000) return error(50035, "Invalid Form Body");
  return request.url.includes("wait=true") ? [200, JSON.stringify({ id: "1", content: message.content })] : 204;
}
