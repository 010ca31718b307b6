import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { ROOT } from "../../scripts/bootstrap.js";
import { PostgresServer } from "../../scripts/stack/postgres-server.js";
import { PrometheusServer } from "../../scripts/stack/prometheus-server.js";
import { start } from "../../services/testing/command.js";
import { deployment, eventually } from "../../services/testing/deployment.js";
import { grafanaOver } from "./grafana.js";

const PIPELINES = ["market", "rail", "daily", "listings"];

const addressOf = (running) =>
  eventually(() => /"url":"http:\/\/([^"/]+)/.exec(running.stderr)?.[1] ?? expect.unreachable(running.stderr));

/** Two replicas with the Compose stack's settings, a forwarder for each pipeline, and what Grafana reads from them. */
export async function observedDeployment(...serviceFlags) {
  const live = await deployment({ partitions: 2 });
  const flags = [...PIPELINES.slice(1), "--config", join(ROOT, "deploy/signalbox.yaml"), ...serviceFlags];
  const replicas = [0, 1].map(() => live.serve(...flags, "--snapshot-seconds", 1));
  const postgres = await PostgresServer.start();
  onTestFinished(() => postgres.remove());
  await postgres.query("CREATE ROLE grafana LOGIN PASSWORD 'reader'");
  for (const replica of replicas)
    await eventually(async () => expect(await replica.metric("signalbox_partition_ready")).toBe(PIPELINES.length));

  const watched = (...args) => start([...args, ...live.topicFlags, "--metrics-port", 0]);
  const forwarders = PIPELINES.map((name) =>
    watched("forward", name, "--to", postgres.url, "--from-beginning", "--reader-role", "grafana"),
  );
  const feed = watched("feed", "listings", "simulated", "--follow", "--minutes", 600);
  const prometheus = await PrometheusServer.start(await Promise.all([...replicas, ...forwarders, feed].map(addressOf)));
  onTestFinished(() => prometheus.remove());
  const grafana = await grafanaOver(prometheus.address, postgres.urlOf("signalbox", "grafana", "reader"));
  return { live, replicas, postgres, grafana };
}
