import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { ROOT } from "../../scripts/bootstrap.js";
import { ensurePrograms } from "../../scripts/stack/system-packages.js";
import { needs } from "../../scripts/testing/needs.js";
import { run } from "../../scripts/testing/shell.js";
import { read } from "../testing/manifests.js";

const alerts = parse(read("deploy/prometheus/alerts.yaml")).groups.flatMap(({ rules }) =>
  rules.filter(({ alert }) => alert),
);
const CASE_FILES = ["alerts.test.yaml", "prompt-alerts.test.yaml", "weekly-alerts.test.yaml"];
const cases = CASE_FILES.flatMap((file) => parse(read(`deploy/prometheus/${file}`)).tests).flatMap(
  (each) => each.alert_rule_test,
);

test("promtool accepts the configuration, and the rules pass their cases", async (context) => {
  needs(context, () => ensurePrograms("promtool"));
  const promtool = (...args) => run(join(ROOT, "deploy/prometheus"), "promtool", ...args);
  expect(await promtool("check", "config", "prometheus.yaml")).toContain("rules found");
  expect(await promtool("test", "rules", ...CASE_FILES)).toContain("SUCCESS");
});

test.each(alerts)("$alert has a runbook entry, a case that fires and one that does not", ({ alert, annotations }) => {
  expect(annotations.runbook).toBe(`docs/runbook.md#${alert.toLowerCase()}`);
  expect(read("docs/runbook.md")).toContain(`\n## ${alert}\n`);
  const outcomes = cases.filter(({ alertname }) => alertname === alert).map((each) => each.exp_alerts.length > 0);
  expect(new Set(outcomes)).toEqual(new Set([true, false]));
});
