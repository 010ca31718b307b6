import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse, stringify } from "yaml";
import { daily } from "../grafana/source/daily.js";
import { listings } from "../grafana/source/listings.js";
import { market } from "../grafana/source/market.js";
import { rail } from "../grafana/source/rail.js";
import { service } from "../grafana/source/service.js";
import { PIPELINES } from "../services/cli/pipelines.js";
import { schemaDocuments } from "../services/web/documents/schema-documents.js";
import { ROOT } from "./bootstrap.js";

const ALERTS = "deploy/prometheus/alerts.yaml";
const READER_ROLE = "deploy/postgres/reader-role.sql";

/** Every committed file that derives from another, by its path. */
export async function generatedFiles(): Promise<Record<string, string>> {
  const pipelines = await Promise.all(PIPELINES.map(async (each) => ({ ...each, ...(await each.configure({})) })));
  const read = (file: string): string => readFileSync(join(ROOT, file), "utf8");
  const { version } = JSON.parse(read("package.json")) as { version: string };
  const inFolder = (folder: string, documents: Record<string, unknown>): [string, string][] =>
    Object.entries(documents).map(([name, document]) => [
      `${folder}/${name}.json`,
      `${JSON.stringify(document, null, 2)}\n`,
    ]);
  const rule = {
    apiVersion: "monitoring.coreos.com/v1",
    kind: "PrometheusRule",
    metadata: { name: "signalbox" },
    spec: parse(read(ALERTS)) as unknown,
  };
  return Object.fromEntries([
    ...inFolder("schemas", schemaDocuments(pipelines, version)),
    ...inFolder("grafana/dashboards", { market, rail, daily, listings, service }),
    [
      "k8s/overlays/development/reader-role.sql",
      `-- Made from ${READER_ROLE} by \`npm run generate\`.\n${read(READER_ROLE)}`,
    ],
    [
      "k8s/overlays/production/alert-rules.yaml",
      `# Made from ${ALERTS} by \`npm run generate\`.\n${stringify(rule, { lineWidth: 0 })}`,
    ],
  ]);
}
