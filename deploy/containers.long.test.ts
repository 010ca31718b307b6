import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { ROOT } from "../scripts/bootstrap.js";
import { PostgresServer } from "../scripts/stack/postgres-server.js";
import { freePort } from "../scripts/stack/server-process.js";
import { run } from "../scripts/testing/shell.js";
import { OPTIONS } from "../services/cli/options/option-table.js";
import { scratchFolder, start } from "../services/testing/command.js";
import { brokers, deployment, eventually } from "../services/testing/deployment.js";
import { startChat } from "./testing/chat.js";
import { compose, dockerfile, imageEnvironment, kustomized, madeSecrets, podsOf, read } from "./testing/manifests.js";

const PIPELINES = ["market", "rail", "daily", "listings"];

/** What the containers talk to: Kafka, Redis, a chat, and a PostgreSQL that has run the shipped script. */
async function startServers() {
  const [live, database, chat] = [await deployment(), await PostgresServer.start(), await startChat()];
  onTestFinished(() => database.remove());
  const psql = ["psql", "--set=ON_ERROR_STOP=1", "--file=deploy/postgres/reader-role.sql", database.url];
  await run(ROOT, "env", "POSTGRES_READER_PASSWORD=reads", ...psql);
  const asGrafana = (sql) => run(ROOT, "psql", "-At", "-c", sql, database.urlOf("signalbox", "grafana", "reads"));
  return { ...live, database, chat, asGrafana };
}

/**
 * Starts the command as a container would, with its files under a scratch root. Only the addresses change, to this
 * test's servers and to loopback, and only where the container had set them.
 */
async function startContainer(live, { args, environment, files }, main) {
  const root = scratchFolder();
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
  }
  const port = String(await freePort());
  const addresses = {
    SIGNALBOX_BROKERS: brokers,
    SIGNALBOX_REDIS: live.redisServer.url,
    SIGNALBOX_HOST: "127.0.0.1",
    SIGNALBOX_METRICS_PORT: port,
  };
  const moved = Object.entries({ ...imageEnvironment, ...environment }).map(([name, value]) => [
    name,
    addresses[name] ?? value.replace(/^\//, `${root}/`),
  ]);
  const running = start(
    args.map((arg) => arg.replace("=/data", `=${root}/data`)),
    {
      main,
      env: { ...Object.fromEntries(moved), SIGNALBOX_PORT: port, SIGNALBOX_TOPIC_PREFIX: live.prefix },
    },
  );
  const get = (path, options) => fetch(`http://127.0.0.1:${port}${path}`, options);
  const answers = (path) =>
    eventually(async () => expect((await get(path).catch(() => ({}))).status, running.stderr).toBe(200));
  return { running, port, get, answers };
}

function fromCompose({ command, environment, volumes, secrets = [] }, secretOf) {
  const files = volumes
    .map((volume) => volume.split(":"))
    .filter(([source]) => source.startsWith("."))
    .map(([source, target]) => [target, read(join("deploy", source))]);
  const mounted = secrets.map((name) => [`/run/secrets/${name}`, secretOf(name)]);
  return { args: command, environment, files: Object.fromEntries([...files, ...mounted]) };
}

function fromPod({ containers: [container], volumes }, resources, live) {
  const dataOf = (name) => resources.find((each) => each.kind === "ConfigMap" && each.metadata.name === name).data;
  const secrets = {
    "signalbox-redis": { url: live.redisServer.url },
    "signalbox-postgres": { url: live.database.url },
    "signalbox-chat": { url: live.chat.url },
    "signalbox-tokens": { token: "writes", "read-token": "reads" },
  };
  function filesIn({ configMap, secret } = {}) {
    if (configMap) return dataOf(configMap.name);
    if (!secret || secret.optional) return {};
    const name = Object.keys(secrets).find((each) => secret.secretName.startsWith(each));
    // A Secret is the operator's to make, as the manual says.
    for (const key of Object.keys(secrets[name]))
      expect(read("docs/deployment.md")).toMatch(new RegExp(`create secret generic ${name} .*--from-\\w+=${key}=`));
    return secrets[name];
  }
  const files = container.volumeMounts.flatMap(({ name, mountPath }) =>
    Object.entries(filesIn(volumes.find((volume) => volume.name === name))).map(([file, content]) => [
      join(mountPath, file),
      content,
    ]),
  );
  const valueOf = ({ value, valueFrom }) =>
    value ?? dataOf(valueFrom.configMapKeyRef.name)[valueFrom.configMapKeyRef.key];
  const environment = Object.fromEntries(container.env.map((variable) => [variable.name, valueOf(variable)]));
  expect(Object.values(environment)).not.toContain(undefined);
  return {
    args: container.args,
    // The tests' cluster has one broker.
    environment: { ...environment, SIGNALBOX_REPLICATION_FACTOR: "1", SIGNALBOX_MIN_INSYNC_REPLICAS: "1" },
    files: Object.fromEntries(files),
  };
}

async function expectTokenNeeded(service, token) {
  const statusWith = async (headers) => (await service.get("/v1", { headers })).status;
  expect([await statusWith({}), await statusWith({ authorization: `Bearer ${token}` })]).toEqual([401, 200]);
}

/** Does what each instruction says in a clean folder for each stage, and returns the last stage's root. */
async function followDockerfile() {
  const ignored = read(".dockerignore").trim().split("\n");
  const stages = new Map();
  let [root, workdir] = [];
  for (const [name, rest] of dockerfile) {
    const words = rest.split(/ +/);
    if (name === "FROM") stages.set(words[2], (root = scratchFolder()));
    if (name === "WORKDIR") mkdirSync((workdir = join(root, rest)), { recursive: true });
    // tfjs-node's download is left out, and so is the change of owner, which only root may make.
    if (name === "RUN") {
      const script = rest.replaceAll(" /data", ` ${root}/data`).replace("chown 1000:1000", "test -d");
      await run(workdir, "env", "NATIVE_TENSORFLOW=false", "sh", "-c", script);
    }
    if (name === "COPY") {
      const from = words[0].startsWith("--from=") ? stages.get(words.shift().slice("--from=".length)) : ROOT;
      const target = words.pop();
      const filter = (path) => from !== ROOT || !ignored.includes(relative(ROOT, path));
      for (const source of words) {
        cpSync(join(from, source), join(workdir, target, target.endsWith("/") ? basename(source) : ""), {
          recursive: true,
          filter,
          verbatimSymlinks: true,
        });
      }
    }
  }
  return root;
}

const execForm = (instruction) =>
  JSON.parse(/\[.*\]/.exec(dockerfile.findLast(([name]) => name === instruction)[1])[0]);

// Live feeds are never started, since they would reach their providers.
describe.skipIf(!brokers)("the command, started as the deployment files say", () => {
  test("from the Dockerfile's own build, Compose's containers take simulated events to PostgreSQL and a chat", async () => {
    const root = await followDockerfile();
    expect(existsSync(join(root, "app/node_modules/typescript"))).toBe(false);
    await run(join(root, "app"), "node", "--eval", 'import("ccxt")');
    const main = join(root, execForm("ENTRYPOINT")[1]);
    const [live, folder] = [await startServers(), await madeSecrets()];
    const secretOf = (name) =>
      ({ "postgres-url": live.database.url, "chat-url": live.chat.url })[name] ??
      readFileSync(join(folder, compose.secrets[name].file), "utf8");
    const startService = async (name) => {
      const container = await startContainer(live, fromCompose(compose.services[name], secretOf), main);
      await container.answers("/readyz");
      return container;
    };

    const service = await startService("signalbox");
    await expectTokenNeeded(service, secretOf("read-token"));
    const healthCheck = (port) => run(root, "env", `SIGNALBOX_PORT=${port}`, ...execForm("HEALTHCHECK"));
    await healthCheck(service.port);
    await expect(healthCheck(await freePort())).rejects.toThrow();

    await startService("chat");
    for (const name of PIPELINES)
      await Promise.all([startService(`forward-${name}`), startService(`simulated-${name}`)]);
    for (const name of PIPELINES)
      await eventually(async () =>
        expect(Number(await live.asGrafana(`SELECT count(*) FROM ${name}_signals`)), name).toBeGreaterThan(50),
      );
    await expect(live.asGrafana("DELETE FROM market_signals")).rejects.toThrow(/read-only/);
    await eventually(() =>
      expect(live.chat.messages.map(({ body }) => body.text)).toContainEqual(
        expect.stringMatching(/^SIM-\w: (buy|sell) at [\d.]+, to a position of -?\d/),
      ),
    );
    expect(await (await service.get("/metrics")).text()).not.toMatch(/^signalbox_rejected_total.* [1-9]/m);
  }, 600_000);

  test.for(["overlays/development", "overlays/production"])(
    "in %s, the service and the forwarders answer their probes, and a rebuild ends well",
    { timeout: 400_000 },
    async (folder, context) => {
      const resources = await kustomized(context, folder);
      const live = await startServers();
      const podsThat = (command) =>
        podsOf(resources).flatMap(({ spec }) => (spec.containers[0].args?.[0] === command ? [spec] : []));
      const started = [];
      for (const pod of [...podsThat("serve"), ...podsThat("forward")]) {
        const [{ startupProbe, livenessProbe, readinessProbe, ports }] = pod.containers;
        started.push(await startContainer(live, fromPod(pod, resources, live)));
        for (const probe of [startupProbe, livenessProbe, readinessProbe])
          await started.at(-1).answers(probe.httpGet.path);
        expect(ports).toEqual([{ name: "http", containerPort: OPTIONS.port.default }]);
      }
      expect(started).toHaveLength(6);
      await expectTokenNeeded(started[0], "reads");
      const rebuild = await startContainer(live, fromPod(podsThat("rebuild")[0], resources, live));
      expect(await rebuild.running.exited).toMatchObject({ code: 0 });
      for (const { running } of started.toReversed()) {
        running.child.kill("SIGTERM");
        expect(await running.exited).toMatchObject({ code: 0 });
      }
    },
  );
});
