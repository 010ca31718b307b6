import { expect, test } from "vitest";
import { parse } from "yaml";
import { read } from "../deploy/testing/manifests.js";
import { dashboards, isSql, panels } from "./testing/grafana.js";

test("each panel has a unit and a description, and takes its data source from a variable of that type", () => {
  for (const { panels: each, templating } of dashboards) {
    const sources = templating.list.map(({ name, query }) => ({ uid: `\${${name}}`, type: query }));
    for (const { title, description, fieldConfig, datasource } of each) {
      expect([description, fieldConfig.defaults.unit], title).toEqual([expect.any(String), expect.any(String)]);
      expect(sources, title).toContainEqual(datasource);
    }
  }
});

test("the dashboards open on the PostgreSQL source that is provisioned", () => {
  const [{ uid, type }] = parse(read("grafana/provisioning/datasources/postgres.yaml")).datasources;
  for (const { templating } of dashboards.filter((each) => each.panels.some(isSql)))
    expect(templating.list.find(({ name }) => name === "database")).toMatchObject({
      query: type,
      current: { value: uid },
    });
});

test("no panel draws the gauges that repeat a symbol's latest signal", () => {
  expect(JSON.stringify(panels)).not.toMatch(/market_symbol_(?!last_bar)/);
});

test("each row of panels is full", () => {
  for (const { panels: each, title } of dashboards) {
    const rows = new Set(each.map(({ gridPos }) => gridPos.y));
    expect(
      each.reduce((width, { gridPos }) => width + gridPos.w, 0),
      title,
    ).toBe(24 * rows.size);
  }
});
