import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse, parseAllDocuments } from "yaml";
import { ROOT } from "../../scripts/bootstrap.js";
import { deploymentTools } from "../../scripts/stack/deployment-tools.js";
import { needs } from "../../scripts/testing/needs.js";
import { run } from "../../scripts/testing/shell.js";
import { scratchFolder } from "../../services/testing/command.js";

export const read = (file) => readFileSync(join(ROOT, file), "utf8");

export const compose = parse(read("deploy/compose.yaml"), { merge: true });

/** Runs kubectl or a validator. */
export function tool(context, name, ...args) {
  const programs = needs(context, deploymentTools);
  return run(ROOT, join(programs, name), ...args);
}

export async function kustomized(context, folder) {
  return parseAllDocuments(await tool(context, "kubectl", "kustomize", join("k8s", folder))).map((document) =>
    document.toJS(),
  );
}

/** The pod templates of workloads and of CronJobs. */
export function podsOf(resources) {
  return resources.flatMap(({ spec }) => (spec?.jobTemplate?.spec ?? spec)?.template ?? []);
}

/** Runs make-secrets.sh in a scratch folder that stands for deploy/, and returns that folder. */
export async function madeSecrets() {
  const folder = scratchFolder();
  copyFileSync(join(ROOT, "deploy/make-secrets.sh"), join(folder, "make-secrets.sh"));
  await run(folder, "sh", "make-secrets.sh");
  return folder;
}

/** Each instruction as [name, rest], with continued lines joined. */
export const dockerfile = read("deploy/Dockerfile")
  .replaceAll("\\\n", " ")
  .split("\n")
  .filter((line) => /^[A-Z]/.test(line))
  .map((line) => /^(\w+) +(.*)$/.exec(line).slice(1));

export const imageEnvironment = Object.fromEntries(
  dockerfile.filter(([name]) => name === "ENV").map(([, rest]) => rest.split("=")),
);
