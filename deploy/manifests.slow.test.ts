import { existsSync, readdirSync, readFileSync } from "node:fs";
import { hostname } from "node:os";
import { dirname, join } from "node:path";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { ROOT } from "../scripts/bootstrap.js";
import { ensurePrograms } from "../scripts/stack/system-packages.js";
import { needs } from "../scripts/testing/needs.js";
import { run } from "../scripts/testing/shell.js";
import { simulateBars } from "../services/pipelines/market/simulator.js";
import { scratchFile, scratchFolder } from "../services/testing/command.js";
import { compose, dockerfile, kustomized, madeSecrets, podsOf, read, tool } from "./testing/manifests.js";

const KUSTOMIZATIONS = readdirSync(join(ROOT, "k8s"), { recursive: true })
  .filter((file) => file.endsWith("kustomization.yaml"))
  .map(dirname);
// PostgreSQL's versions have two parts.
const PINNED = /:v?\d+\.\d+\.\d+|^postgres:\d+\.\d+/;
const CUSTOM_MODELS = {
  ScaledObject: "@kubernetes-models/keda/keda.sh/v1alpha1/ScaledObject",
  TriggerAuthentication: "@kubernetes-models/keda/keda.sh/v1alpha1/TriggerAuthentication",
  ServiceMonitor: "@kubernetes-models/prometheus-operator/monitoring.coreos.com/v1/ServiceMonitor",
  PrometheusRule: "@kubernetes-models/prometheus-operator/monitoring.coreos.com/v1/PrometheusRule",
};
const isCustom = ({ kind }) => kind in CUSTOM_MODELS;

/** A model checks values by its definition, but lets unknown fields through. Its type, made from the same, does not. */
async function customResourceErrors(resources) {
  if (resources.length === 0) return [];
  for (const resource of resources)
    new (await import(CUSTOM_MODELS[resource.kind]))[resource.kind](resource).validate();
  const file = join(ROOT, "deploy/custom-resources.ts");
  const source = resources.map(
    (each) => `(${JSON.stringify(each)}) satisfies import("${CUSTOM_MODELS[each.kind]}").I${each.kind};`,
  );
  const options = { module: ts.ModuleKind.NodeNext, strict: true, types: [] };
  const host = {
    ...ts.createCompilerHost(options),
    readFile: (name) => (name === file ? source.join("\n") : ts.sys.readFile(name)),
  };
  host.getSourceFile = (name, target) => ts.createSourceFile(name, host.readFile(name), target);
  const program = ts.createProgram([file], options, host);
  return program
    .getSemanticDiagnostics(program.getSourceFile(file))
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " "));
}

function validateBuiltIn(context, resources) {
  const file = scratchFile("all.yaml", resources.map((resource) => JSON.stringify(resource)).join("\n---\n"));
  return tool(context, "kubernetes-validate", "--strict", file);
}

describe("Kubernetes", () => {
  test.for(KUSTOMIZATIONS)("%s builds, and passes strict schemas", async (folder, context) => {
    const resources = await kustomized(context, folder);
    const builtIn = resources.filter((resource) => !isCustom(resource));
    expect((await validateBuiltIn(context, builtIn)).match(/passed for resource/g)).toHaveLength(builtIn.length);
    expect(await customResourceErrors(resources.filter(isCustom))).toEqual([]);

    for (const pod of podsOf(resources).map(({ spec }) => spec)) {
      expect(pod).toMatchObject({
        enableServiceLinks: false,
        securityContext: { runAsNonRoot: true, seccompProfile: { type: "RuntimeDefault" } },
      });
      expect(pod.containers).toMatchObject([
        {
          image: expect.stringMatching(PINNED),
          resources: { limits: {} },
          securityContext: { allowPrivilegeEscalation: false, capabilities: { drop: ["ALL"] } },
        },
      ]);
    }
  });

  test("a mistyped field fails, in a custom resource too", async (context) => {
    const resources = await kustomized(context, "overlays/production");
    const mistyped = (kind) =>
      resources
        .filter((each) => each.kind === kind)
        .slice(0, 1)
        .map((each) => ({ ...each, spec: { ...each.spec, replicaz: 2 } }));
    await expect(validateBuiltIn(context, mistyped("Deployment"))).rejects.toThrow(/replicaz/);
    const errors = await customResourceErrors(Object.keys(CUSTOM_MODELS).flatMap(mistyped));
    expect(errors).toEqual(Array(4).fill(expect.stringContaining("replicaz")));
  });

  test("production scales on the service's own brokers, group and topics, up to its partitions", async (context) => {
    const resources = await kustomized(context, "overlays/production");
    const named = (kind, name = "signalbox") =>
      resources.find((each) => each.kind === kind && each.metadata.name.startsWith(name));
    const { group, partitions } = parse(named("ConfigMap", "signalbox-settings").data["signalbox.yaml"]);
    const [, ...pipelines] = named("Deployment").spec.template.spec.containers[0].args;
    const bootstrapServers = named("ConfigMap", "signalbox-kafka").data.brokers;
    expect(named("ScaledObject").spec).toMatchObject({
      maxReplicaCount: partitions,
      triggers: pipelines.map((name) => ({
        metadata: { bootstrapServers, consumerGroup: group, topic: `${name}.events` },
      })),
    });
    for (const { authenticationRef } of named("ScaledObject").spec.triggers)
      expect(authenticationRef.name).toBe(named("TriggerAuthentication").metadata.name);
    expect(named("Deployment").spec.replicas).toBe(named("ScaledObject").spec.minReplicaCount);
  });

  test("in production Prometheus reaches every pod with a port, and the Ingress reaches the service", async (context) => {
    const resources = await kustomized(context, "overlays/production");
    const all = (kind) => resources.filter((each) => each.kind === kind);
    const selects = ({ matchLabels = {}, matchExpressions = [] }, labels) =>
      Object.entries(matchLabels).every(([key, value]) => labels[key] === value) &&
      matchExpressions.every(({ key, values }) => values.includes(labels[key]));
    const admitted = (labels) =>
      all("NetworkPolicy")
        .filter(({ spec }) => selects(spec.podSelector, labels))
        .flatMap(({ spec }) => spec.ingress.flatMap(({ from }) => from))
        .map(({ namespaceSelector }) => namespaceSelector?.matchLabels["kubernetes.io/metadata.name"]);
    const monitored = all("Service").filter(({ metadata }) =>
      all("ServiceMonitor").some(({ spec }) => selects(spec.selector, metadata.labels ?? {})),
    );
    const pods = podsOf(resources).filter(({ spec }) => spec.containers[0].ports);
    expect(pods).toHaveLength(8);
    for (const { labels } of pods.map(({ metadata }) => metadata)) {
      expect(monitored.filter(({ spec }) => selects({ matchLabels: spec.selector }, labels))).toHaveLength(1);
      expect(admitted(labels)).toContain("monitoring");
    }
    const { name } = all("Ingress")[0].spec.rules[0].http.paths[0].backend.service;
    expect(admitted(all("Service").find(({ metadata }) => metadata.name === name).spec.selector)).toContain(
      "ingress-nginx",
    );
  });
});

describe("Compose", () => {
  test("passes its schema, which a mistyped field would not", async (context) => {
    const check = (content) =>
      tool(
        context,
        "check-jsonschema",
        "--builtin-schema",
        "vendor.compose-spec",
        scratchFile("compose.json", JSON.stringify(content)),
      );
    expect(await check(compose)).toContain("ok");
    await expect(check({ services: { redis: { ...compose.services.redis, helthcheck: {} } } })).rejects.toThrow(
      /helthcheck/,
    );
  });

  test.each(Object.entries(compose.services))("%s is pinned, on loopback, and mounts what exists", (_, service) => {
    for (const image of service.image
      ? [service.image]
      : dockerfile.filter(([name]) => name === "FROM").map(([, rest]) => rest)) {
      expect(image).toMatch(PINNED);
    }
    for (const port of service.ports ?? []) expect(port).toMatch(/^127\.0\.0\.1:/);
    for (const [source] of service.volumes.map((volume) => volume.split(":"))) {
      expect(
        source.startsWith(".") ? existsSync(join(ROOT, "deploy", source)) : source in compose.volumes,
        source,
      ).toBe(true);
    }
  });

  test("the script makes every secret that is named, once, in a folder that git ignores", async () => {
    const folder = await madeSecrets();
    const services = Object.values(compose.services);
    const files = [
      ...services.flatMap(({ secrets = [] }) => secrets.map((name) => compose.secrets[name].file)),
      ...services.flatMap(({ env_file = [] }) => env_file),
    ];
    expect(new Set(files)).toEqual(new Set(readdirSync(join(folder, "secrets")).map((name) => `secrets/${name}`)));
    const token = () => readFileSync(join(folder, "secrets/token"), "utf8");
    const first = token();
    await run(folder, "sh", "make-secrets.sh");
    expect([first, token()]).toEqual([expect.stringMatching(/^[\da-f]{48}$/), first]);
    for (const file of [".gitignore", ".dockerignore"]) expect(read(file)).toMatch(/^deploy\/secrets/m);
  });

  test("each feed and forwarder tells Prometheus to expect it, and then runs the image's own command", async () => {
    const { files } = parse(read("deploy/prometheus/prometheus.yaml")).scrape_configs.at(-1).file_sd_configs[0];
    const [folder, script] = [dirname(files[0]), "/etc/signalbox/expect-container.sh"];
    const imageCommand = JSON.parse(dockerfile.find(([name]) => name === "ENTRYPOINT")[1]);
    const clients = Object.entries(compose.services).filter(([, { command }]) => /^(feed|forward)$/.test(command?.[0]));
    expect(clients).toHaveLength(10);
    for (const [name, service] of clients)
      expect(service).toMatchObject({
        hostname: name,
        entrypoint: ["sh", script, folder, ...imageCommand],
        volumes: expect.arrayContaining([`expected:${folder}`, `./expect-container.sh:${script}:ro`]),
      });
    expect(compose.services.prometheus.volumes).toContain(`expected:${folder}`);

    const scratch = scratchFolder();
    expect(await run(ROOT, "sh", "deploy/expect-container.sh", scratch, "echo", "{a}  b")).toContain("{a}  b");
    expect(readdirSync(scratch).map((file) => parse(readFileSync(join(scratch, file), "utf8")))).toEqual([
      [{ targets: [`${hostname()}:8080`], labels: { compose_service: hostname() } }],
    ]);
  });

  test("amtool accepts Alertmanager's routes", async (context) => {
    needs(context, () => ensurePrograms("amtool"));
    expect(await run(ROOT, "amtool", "check-config", "deploy/alertmanager/alertmanager.yaml")).toContain("SUCCESS");
  });

  test("Grafana is given the dashboards where its provider looks for them", () => {
    const { path } = parse(read("grafana/provisioning/dashboards/signalbox.yaml")).providers[0].options;
    expect(compose.services.grafana.volumes).toContain(`../grafana/dashboards:${path}:ro`);
  });
});

test.each(["deploy", "k8s/base", "k8s/overlays/production"])("%s gives the hours of the shipped feeds", (folder) => {
  const simulated = [...simulateBars({ seed: 1, startMs: 0, endMs: 1 })].map(({ symbol }) => symbol);
  const live = ["deploy/compose.yaml", "k8s/base/live-feeds.yaml"].flatMap((file) =>
    /binance:([A-Z,]+)/.exec(read(file))[1].split(","),
  );
  expect(parse(read(`${folder}/signalbox.yaml`)).market.symbolHours).toEqual(
    Object.fromEntries([...simulated, ...live].map((symbol) => [symbol, "always"])),
  );
});
