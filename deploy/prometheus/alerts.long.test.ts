import { readFileSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { parse } from "yaml";
import { ROOT } from "../../scripts/bootstrap.js";
import { AlertmanagerServer } from "../../scripts/stack/alertmanager-server.js";
import { KafkaBroker } from "../../scripts/stack/kafka-broker.js";
import { PostgresServer } from "../../scripts/stack/postgres-server.js";
import { PrometheusServer } from "../../scripts/stack/prometheus-server.js";
import { freePort } from "../../scripts/stack/server-process.js";
import { run } from "../../scripts/testing/shell.js";
import { simulateBars } from "../../services/pipelines/market/simulator.js";
import { scratchFile, scratchFolder, start } from "../../services/testing/command.js";
import { brokers, deployment, eventually, replica } from "../../services/testing/deployment.js";
import { startChat } from "../testing/chat.js";
import { read } from "../testing/manifests.js";

const MINUTE_MS = 60_000;
const LIMIT_MS = 5 * MINUTE_MS;

async function removedAfter(starting) {
  const server = await starting;
  onTestFinished(() => server.remove());
  return server;
}

/** Five symbols' bars, up to the last minute that has ended. */
function recentBars(minutes = 30) {
  const endMs = Math.floor(Date.now() / MINUTE_MS) * MINUTE_MS;
  return [...simulateBars({ seed: 1, startMs: endMs - minutes * MINUTE_MS, endMs }, [..."ABCDE"])];
}

async function served(options, ...flags) {
  const live = await deployment(options);
  const service = live.serve("--session-seconds", 30, ...flags);
  await service.ready();
  return { live, service, targets: { signalbox: new URL(service.url()).host } };
}

async function withOwnBroker(fail) {
  const broker = await removedAfter(KafkaBroker.start({ isShortLived: true }));
  const { targets } = await served({ brokers: broker.address });
  return { alert: "SignalboxKafkaDown", targets, fail: () => fail(broker) };
}

async function simulated(...pipelines) {
  const service = replica([...pipelines, "--data-dir", scratchFolder()]);
  await service.ready();
  const feeds = pipelines.map((name) =>
    start(["feed", name, "simulated", "--follow", "--minutes", 30, "--url", service.url()]),
  );
  for (const name of pipelines)
    await eventually(async () =>
      expect(await service.metric(`signalbox_events_total{pipeline="${name}"}`)).toBeGreaterThan(0),
    );
  return { feeds, targets: { signalbox: new URL(service.url()).host } };
}

async function forwarded(...otherPipelines) {
  const { targets } = await simulated("market", ...otherPipelines);
  const [database, port] = [await removedAfter(PostgresServer.start()), await freePort()];
  const flags = ["--url", `http://${targets.signalbox}`, "--data-dir", scratchFolder(), "--metrics-port", port];
  const forwarder = start(["forward", "market", "--to", database.url, ...flags]);
  await eventually(async () => expect((await fetch(`http://127.0.0.1:${port}/readyz`)).status).toBe(200));
  return { database, forwarder, targets: { ...targets, "signalbox-forward": `127.0.0.1:${port}` } };
}

/** Each sets something up, and says how to break it and which alert that must raise. One with no alert must raise none. */
const CASES = {
  "killed-broker": () => withOwnBroker((broker) => broker.kill()),
  "frozen-broker": () => withOwnBroker((broker) => broker.freeze()),

  async "no-broker-at-start"() {
    const live = await deployment();
    const port = await freePort();
    const flags = ["--port", port, "--brokers", `127.0.0.1:${await freePort()}`, "--redis", live.redisServer.url];
    return {
      alert: "SignalboxDown",
      targets: { signalbox: `127.0.0.1:${port}` },
      fail: () => start(["serve", ...flags]),
    };
  },

  async "killed-redis"() {
    const { live, targets } = await served();
    return { alert: "SignalboxRedisDown", targets, fail: () => live.redisServer.kill() };
  },

  async "flat-lag"() {
    const { live, targets } = await served();
    const producer = await live.producer({ transactionalId: live.prefix, transactionTimeout: 10 * MINUTE_MS });
    // Nothing behind an open transaction can be read.
    async function fail() {
      const transaction = await producer.transaction();
      await transaction.send({ topic: live.topic("events"), messages: Array(20_000).fill({ key: "A", value: "{}" }) });
    }
    return { alert: "SignalboxLagHigh", targets, fail };
  },

  async "five-silent-symbols"() {
    const { live, targets } = await served({ partitions: 2 });
    return { alert: "SignalboxFeedSilent", targets, fail: () => live.feed(recentBars()) };
  },

  async "closed-market"() {
    const day = new Date(Date.now() + 3 * 24 * 60 * MINUTE_MS).toUTCString().slice(0, 3);
    const { live, targets } = await served({ partitions: 4 }, "--set", `market.hours=${day} 09:30-16:00`);
    return { targets, fail: () => live.feed(recentBars()) };
  },

  async "silent-railway"() {
    const { feeds, targets } = await simulated("rail");
    return { alert: "SignalboxFeedSilent", targets, fail: () => feeds[0].child.kill("SIGKILL") };
  },

  async "killed-database"() {
    const { database, targets } = await forwarded();
    return { alert: "SignalboxForwarderStalled", targets, fail: () => database.kill() };
  },

  async "killed-forwarder"() {
    const { forwarder, targets } = await forwarded();
    return { alert: "SignalboxForwarderDown", targets, fail: () => forwarder.child.kill("SIGKILL") };
  },

  async "forwarder-that-exits-at-once"() {
    const address = `127.0.0.1:${await freePort()}`;
    return { alert: "SignalboxContainerMissing", targets: {}, expected: { name: "chat", address, isLate: true } };
  },

  async healthy() {
    const { targets } = await forwarded("rail");
    return { targets, expected: { name: "forward-market", address: targets["signalbox-forward"] } };
  },
};

/** Runs the containers' entry point, and moves the target that it leaves to this test's own address. */
async function expectContainer(folder, namespace, { name, address }) {
  const own = scratchFolder();
  await run(ROOT, "sh", "deploy/expect-container.sh", own, "true");
  const [{ labels }] = parse(readFileSync(join(own, `${hostname()}.yaml`), "utf8").replaceAll(hostname(), name));
  writeFileSync(
    join(folder, `${name}.yaml`),
    JSON.stringify([{ targets: [address], labels: { ...labels, namespace } }]),
  );
}

test.skipIf(!brokers)(
  "each fault reaches a chat within five minutes, by the shipped rules and routes",
  async () => {
    const cases = {};
    for (const [name, setUp] of Object.entries(CASES)) cases[name] = await setUp();

    const chat = await startChat();
    const routes = read("deploy/alertmanager/alertmanager.yaml");
    const alertmanager = await removedAfter(
      AlertmanagerServer.start(routes.replace("/run/secrets/alert-url", scratchFile("alert-url", `${chat.url}\n`))),
    );
    const targetsOf = (job) =>
      Object.entries(cases).flatMap(([namespace, { targets }]) =>
        targets[job] ? [{ targets: [targets[job]], labels: { namespace } }] : [],
      );
    const shipped = parse(read("deploy/prometheus/prometheus.yaml"));
    const expectedFolder = scratchFolder();
    const expectContainers = async (areLate) => {
      for (const [namespace, { expected }] of Object.entries(cases))
        if (expected && Boolean(expected.isLate) === areLate)
          await expectContainer(expectedFolder, namespace, expected);
    };
    await expectContainers(false);
    const startedMs = Date.now();
    await removedAfter(
      PrometheusServer.startWith({
        global: shipped.global,
        rule_files: [join(ROOT, "deploy/prometheus/alerts.yaml")],
        alerting: { alertmanagers: [{ static_configs: [{ targets: [alertmanager.address] }] }] },
        scrape_configs: shipped.scrape_configs.map((job) =>
          job.file_sd_configs
            ? { ...job, file_sd_configs: [{ ...job.file_sd_configs[0], files: [join(expectedFolder, "*.yaml")] }] }
            : { job_name: job.job_name, static_configs: targetsOf(job.job_name) },
        ),
      }),
    );
    // Prometheus sees everything healthy first, except for the service that never starts.
    await setTimeout(25_000);
    const failedMs = Date.now();
    await expectContainers(true);
    await Promise.all(Object.values(cases).map(({ fail }) => fail?.()));
    await setTimeout(LIMIT_MS - (Date.now() - failedMs));

    const messages = chat.messages.map(({ body, atMs }) => ({ title: body.attachments[0].title, atMs }));
    expect
      .soft(chat.messages.map(({ body }) => body.attachments[0].text))
      .toContainEqual(expect.stringMatching(/^\[chat\] A feed or/));
    for (const [name, { alert }] of Object.entries(cases)) {
      const own = messages.filter(({ title }) => title.endsWith(` ${name}`));
      const sinceMs = name === "no-broker-at-start" ? startedMs : failedMs;
      console.log(
        name,
        own.map(({ title, atMs }) => `${title} after ${Math.round((atMs - sinceMs) / 1000)} s`),
      );
      const titles = own.map(({ title }) => title);
      expect
        .soft(titles, name)
        .toEqual(alert ? expect.arrayContaining([expect.stringContaining(`FIRING: ${alert} `)]) : []);
    }
  },
  15 * MINUTE_MS,
);
