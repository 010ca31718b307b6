import type { Builder, Dataquery } from "@grafana/grafana-foundation-sdk/cog";
import * as prometheus from "@grafana/grafana-foundation-sdk/prometheus";

/** Each source is a variable, so that an imported dashboard can be pointed at any. */
export const PROMETHEUS = { type: "prometheus", uid: "${datasource}" };
export const POSTGRES = { type: "grafana-postgresql-datasource", uid: "${database}" };

/** What a panel draws: PromQL queries keyed by their legends, or one SQL query. */
export type PanelData = { readonly queries: Readonly<Record<string, string>> } | { readonly sql: string };

/** Series over time, each series' latest value, or rows. */
export type Shape = "range" | "instant" | "table";

export function targetsOf(data: PanelData, shape: Shape): Builder<Dataquery>[] {
  if ("sql" in data) return [sqlTarget(data.sql, shape)];
  return Object.entries(data.queries).map(([legend, expression], index) => {
    const query = new prometheus.DataqueryBuilder().refId("ABCDEF".charAt(index)).expr(expression).legendFormat(legend);
    return shape === "table" ? query.instant().format(prometheus.PromQueryFormat.Table) : query[shape]();
  });
}

/** The SDK has no builder for PostgreSQL's queries. */
function sqlTarget(rawSql: string, shape: Shape): Builder<Dataquery> {
  const format = shape === "range" ? "time_series" : "table";
  const target = { refId: "A", editorMode: "code", rawQuery: true, format, rawSql };
  return { build: () => ({ ...target, _implementsDataqueryVariant: () => undefined }) };
}
