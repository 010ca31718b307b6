import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ensurePrograms } from "../stack/system-packages.js";

export const KEY_PASSWORD = "key-hunter2";

/** An authority, a server for 127.0.0.1 and a client, as files in `folder`. */
export function makeCertificates(folder) {
  ensurePrograms("openssl");
  const make = (name, ...flags) => {
    const key = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-keyout", `${name}.key`];
    const args = ["req", "-x509", "-days", "2", "-subj", `/CN=${name}`, ...key, "-out", `${name}.crt`, ...flags];
    execFileSync("openssl", args, { cwd: folder, stdio: "pipe" });
  };
  const signed = ["-CA", "ca.crt", "-CAkey", "ca.key", "-addext", "basicConstraints=CA:FALSE"];
  make("ca", "-nodes");
  make("server", "-nodes", ...signed, "-addext", "subjectAltName=IP:127.0.0.1");
  make("client", "-passout", `pass:${KEY_PASSWORD}`, ...signed);
  const file = (name) => join(folder, name);
  writeFileSync(file("server.pem"), ["server.key", "server.crt"].map((name) => readFileSync(file(name))).join(""));
  return {
    ca: file("ca.crt"),
    server: file("server.pem"),
    clientCert: file("client.crt"),
    clientKey: file("client.key"),
  };
}
