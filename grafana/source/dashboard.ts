import * as dashboard from "@grafana/grafana-foundation-sdk/dashboard";
import type { PanelBuilder } from "./panels.js";
import { POSTGRES, PROMETHEUS } from "./targets.js";

interface DashboardSpec {
  readonly name: string;
  readonly description: string;
  /** How far back it looks when it opens, in Grafana's units. */
  readonly span: string;
  readonly refresh?: string;
  /** The SQL that lists each variable's choices. A variable can use those before it. */
  readonly variables?: Readonly<Record<string, string>>;
  /** They fill rows from the top left, so the most important should come first. */
  readonly panels: readonly PanelBuilder[];
}

export function buildDashboard({
  name,
  description,
  span,
  refresh = "30s",
  variables,
  panels,
}: DashboardSpec): dashboard.Dashboard {
  const builder = new dashboard.DashboardBuilder(`signalbox: ${name}`)
    .uid(`signalbox-${name}`)
    .description(description)
    .tags(["signalbox"])
    .time({ from: `now-${span}`, to: "now" })
    .refresh(refresh)
    .tooltip(dashboard.DashboardCursorSync.Crosshair)
    .link(
      new dashboard.DashboardLinkBuilder("signalbox").type(dashboard.DashboardLinkType.Dashboards).tags(["signalbox"]),
    )
    .withVariable(new dashboard.DatasourceVariableBuilder("datasource").label("Prometheus").type(PROMETHEUS.type))
    .withVariable(
      variable("job", "label_values(signalbox_events_total, job)")
        .datasource(PROMETHEUS)
        .refresh(dashboard.VariableRefresh.OnTimeRangeChanged),
    );
  if (variables) {
    builder.withVariable(
      new dashboard.DatasourceVariableBuilder("database")
        .label("PostgreSQL")
        .type(POSTGRES.type)
        .current({ text: "PostgreSQL", value: "signalbox-postgres" }),
    );
    for (const [each, sql] of Object.entries(variables))
      builder.withVariable(variable(each, sql).datasource(POSTGRES).refresh(dashboard.VariableRefresh.OnDashboardLoad));
  }
  for (const [index, panel] of panels.entries()) builder.withPanel(panel.id(index + 1));
  return builder.build();
}

function variable(name: string, query: string): dashboard.QueryVariableBuilder {
  return new dashboard.QueryVariableBuilder(name)
    .label(name.charAt(0).toUpperCase() + name.slice(1))
    .query(query)
    .sort(dashboard.VariableSort.AlphabeticalAsc);
}
