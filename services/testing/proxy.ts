import { once } from "node:events";
import { createServer, request as forward } from "node:http";
import { connect } from "node:net";
import { onTestFinished } from "vitest";

/**
 * A proxy on loopback that tunnels and forwards, and takes every host for 127.0.0.1. `asked` lists what it let through.
 */
export async function localProxy(credentials = undefined, { hangsUp = false } = {}) {
  const [asked, tunnels] = [[], []];
  const admits = ({ method, url, headers }) =>
    (!credentials || headers["proxy-authorization"] === `Basic ${btoa(credentials)}`) && asked.push(`${method} ${url}`);
  const server = createServer((request, response) => {
    if (!admits(request)) return void response.writeHead(407).end();
    const { port, pathname, search } = new URL(request.url);
    const { "proxy-authorization": _, ...headers } = request.headers;
    const onward = { host: "127.0.0.1", port, method: request.method, path: pathname + search, headers, agent: false };
    request.pipe(forward(onward, (reply) => reply.pipe(response.writeHead(reply.statusCode, reply.headers))));
  }).on("connect", (request, client) => {
    tunnels.push(client.on("error", () => undefined));
    if (!admits(request)) return void client.end("HTTP/1.1 407 Proxy Authentication Required\r\n\r\n");
    if (hangsUp) return void client.destroy();
    const far = connect(Number(request.url.split(":").at(-1)), "127.0.0.1", () => {
      client.write("HTTP/1.1 200 Connection established\r\n\r\n");
      client.pipe(far).pipe(client);
    });
    tunnels.push(far.on("error", () => client.destroy()));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    for (const socket of tunnels) socket.destroy();
    server.close().closeAllConnections();
  });
  return { asked, host: `127.0.0.1:${server.address().port}` };
}
