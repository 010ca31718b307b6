import { createHash, createHmac } from "node:crypto";
import { UsageError } from "../../../core/errors.js";
import { SECOND_MS } from "../../../core/time/units.js";

// A header holds only ASCII, loses the spaces at its ends, and has a limit on its size.
const FITS_A_HEADER = /^(?! )[ -~]{1,512}(?<! )$/;

/** Decodes a secret as Standard Webhooks writes it: `whsec_` and then base64. */
export function signingKeyOf(secret: string): Buffer {
  const base64 = /^(?:whsec_)?([A-Za-z\d+/]{2,})={0,2}$/.exec(secret)?.[1];
  if (base64 === undefined || base64.length % 4 === 1)
    throw new UsageError(
      '--webhook-secret must be whsec_ and then base64. Make one with: echo "whsec_$(openssl rand -base64 32)"',
    );
  return Buffer.from(base64, "base64");
}

/** Returns the headers of Standard Webhooks for one attempt, with a signature for each key. */
export function webhookHeaders(signalId: string, body: string, keys: readonly Buffer[]): Record<string, string> {
  const id = FITS_A_HEADER.test(signalId) ? signalId : `sha256-${createHash("sha256").update(signalId).digest("hex")}`;
  const timestamp = String(Math.floor(Date.now() / SECOND_MS));
  const signatures = keys.map(
    (key) => `v1,${createHmac("sha256", key).update(`${id}.${timestamp}.${body}`).digest("base64")}`,
  );
  return {
    "webhook-id": id,
    "webhook-timestamp": timestamp,
    ...(keys.length > 0 && { "webhook-signature": signatures.join(" ") }),
  };
}
