import type { IncomingMessage } from "node:http";
import { HttpError } from "../http-error.js";

const PROXY_HEADER = /^(forwarded|via|x-forwarded(-.*)?|(x-real|x-client|true-client|cf-connecting)-ip)$/;

/** A proxy makes every caller look local, so without a token nobody behind one may reset or publish. */
export function assertDirect({ headers, httpVersion }: IncomingMessage): void {
  const header = Object.keys(headers).find((name) => PROXY_HEADER.test(name));
  // A plain proxy_pass of nginx adds no header, but speaks HTTP/1.0.
  if (header === undefined && httpVersion !== "1.0") return;
  const sign = header === undefined ? "uses HTTP/1.0" : `has the header ${header}`;
  throw new HttpError(
    403,
    "token-required",
    `This request ${sign}, so it seems to come through a proxy, and may not reset or publish. ` +
      "Nothing was stored. Start the service with a --token, and send that.",
  );
}
