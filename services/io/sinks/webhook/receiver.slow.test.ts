import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ensurePrograms } from "../../../../scripts/stack/system-packages.js";
import { makeCertificates } from "../../../../scripts/testing/certificates.js";
import { needs } from "../../../../scripts/testing/needs.js";
import { scratchFolder, signalbox } from "../../../testing/command.js";
import { webhookReceiver } from "../../../testing/webhook-receiver.js";
import { Receiver } from "./receiver.js";
import { SetAsideFolder } from "./set-aside-folder.js";

test("a receiver with its own authority is reached only with NODE_EXTRA_CA_CERTS, and the failure says so", async (context) => {
  needs(context, () => ensurePrograms("openssl"));
  const dataDir = scratchFolder();
  const { ca, server } = makeCertificates(dataDir);
  const { url, ids } = await webhookReceiver(undefined, readFileSync(server));
  const untrusting = new Receiver({ url: new URL(url), headers: {}, signingSecrets: [], timeoutMs: 20_000 });
  const { finding } = await untrusting.post({ id: "untrusted", body: "{}" }, new AbortController().signal);
  expect(finding).toContain("NODE_EXTRA_CA_CERTS");

  const entry = { id: "trusted", key: "k", reason: "Old.", json: "{}", target: url, targetDigest: "" };
  await new SetAsideFolder(dataDir, "market").add(entry);
  const args = ["resend", "market", "--all", "--to", url, "--data-dir", dataDir];
  expect(await signalbox(args, { env: { NODE_EXTRA_CA_CERTS: ca } })).toMatchObject({ code: 0 });
  expect(ids()).toEqual(["trusted"]);
});
