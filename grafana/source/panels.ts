import * as barchart from "@grafana/grafana-foundation-sdk/barchart";
import * as bargauge from "@grafana/grafana-foundation-sdk/bargauge";
import * as candlestick from "@grafana/grafana-foundation-sdk/candlestick";
import * as common from "@grafana/grafana-foundation-sdk/common";
import * as dashboard from "@grafana/grafana-foundation-sdk/dashboard";
import * as geomap from "@grafana/grafana-foundation-sdk/geomap";
import * as stat from "@grafana/grafana-foundation-sdk/stat";
import * as table from "@grafana/grafana-foundation-sdk/table";
import * as timeseries from "@grafana/grafana-foundation-sdk/timeseries";
import { POSTGRES, PROMETHEUS, targetsOf, type PanelData, type Shape } from "./targets.js";

const HEIGHT = 8;

export type PanelSpec = PanelData & {
  readonly title: string;
  readonly description: string;
  readonly unit: string;
  /** The panel's width, in columns of Grafana's grid of 24. */
  readonly width: number;
};

export type PanelBuilder =
  | timeseries.PanelBuilder
  | stat.PanelBuilder
  | bargauge.PanelBuilder
  | barchart.PanelBuilder
  | candlestick.PanelBuilder
  | geomap.PanelBuilder
  | table.PanelBuilder;

export function lines(spec: PanelSpec): timeseries.PanelBuilder {
  return applySpec(new timeseries.PanelBuilder(), spec, "range")
    .legend(legend())
    .tooltip(
      new common.VizTooltipOptionsBuilder().mode(common.TooltipDisplayMode.Multi).sort(common.SortOrder.Descending),
    )
    .showPoints(common.VisibilityMode.Never);
}

export function stacked(spec: PanelSpec): timeseries.PanelBuilder {
  return lines(spec)
    .min(0)
    .fillOpacity(60)
    .stacking(new common.StackingConfigBuilder().mode(common.StackingMode.Normal).group("A"));
}

/** Draws the columns open, high, low, close and volume. Each column in `marks` is drawn as dots of that colour. */
export function candles(spec: PanelSpec, marks: Readonly<Record<string, string>> = {}): candlestick.PanelBuilder {
  const panel = applySpec(new candlestick.PanelBuilder(), spec, "range")
    .mode(candlestick.VizDisplayMode.CandlesVolume)
    .includeAllFields(true)
    .legend(legend());
  for (const [column, colour] of Object.entries(marks)) {
    panel.overrideByName(column, [
      { id: "custom.drawStyle", value: common.GraphDrawStyle.Points },
      { id: "custom.showPoints", value: common.VisibilityMode.Always },
      { id: "custom.pointSize", value: 9 },
      fixedColour(colour),
    ]);
  }
  return panel;
}

export function fixedColour(colour: string): dashboard.DynamicConfigValue {
  return { id: "color", value: { mode: dashboard.FieldColorModeId.Fixed, fixedColor: colour } };
}

/** Makes a table. `units` has those of the columns that differ from the panel's. */
export function rows(spec: PanelSpec, units: Readonly<Record<string, string>> = {}): table.PanelBuilder {
  const panel = applySpec(new table.PanelBuilder(), spec, "table").showHeader(true);
  for (const [column, unit] of Object.entries(units)) panel.overrideByName(column, [{ id: "unit", value: unit }]);
  return panel;
}

/** Draws a group of bars for each row, all on one scale. The first column of text names the groups. */
export function groupedBars(spec: PanelSpec): barchart.PanelBuilder {
  return applySpec(new barchart.PanelBuilder(), spec, "table").legend(legend()).fillOpacity(80).min(0);
}

/** Marks each row at its columns latitude and longitude. `column` has the unit, and gives the colour by `steps`. */
export function map(spec: PanelSpec, column: string, ...steps: [value: number, colour: string][]): geomap.PanelBuilder {
  const location = new common.FrameGeometrySourceBuilder()
    .mode(common.FrameGeometrySourceMode.Coords)
    .latitude("latitude")
    .longitude("longitude");
  const markers = new common.MapLayerOptionsBuilder()
    .type("markers")
    .name(column)
    .location(location)
    .tooltip(true)
    .config({ showLegend: true, style: { color: { field: column }, size: { fixed: 7 }, opacity: 0.8 } });
  return applySpec(new geomap.PanelBuilder(), { ...spec, unit: "none" }, "table")
    .overrideByName(column, [{ id: "unit", value: spec.unit }])
    .view(new geomap.MapViewConfigBuilder().id(geomap.MapCenterID.Fit).allLayers(true).zoom(13).padding(10))
    .basemap(new common.MapLayerOptionsBuilder().type("default").name("Map"))
    .layers([markers])
    .controls(new geomap.ControlsOptionsBuilder().showZoom(true).showAttribution(true))
    .tooltip(new geomap.TooltipOptionsBuilder().mode(geomap.TooltipMode.Details))
    .colorScheme(new dashboard.FieldColorBuilder().mode(dashboard.FieldColorModeId.Thresholds))
    .thresholds(thresholds("green", steps));
}

/** Makes a stat panel. Each of `steps` gives the colour from its value up. */
export function statPanel(
  spec: PanelSpec,
  baseColour = "text",
  ...steps: [value: number, colour: string][]
): stat.PanelBuilder {
  return applySpec(new stat.PanelBuilder(), spec, "instant")
    .reduceOptions(latest())
    .textMode(common.BigValueTextMode.ValueAndName)
    .graphMode(common.BigValueGraphMode.None)
    .thresholds(thresholds(baseColour, steps));
}

/** Draws a bar for each series, or for each row of SQL. */
export function bars(spec: PanelSpec): bargauge.PanelBuilder {
  return applySpec(new bargauge.PanelBuilder(), spec, "instant")
    .reduceOptions(latest().values("sql" in spec))
    .orientation(common.VizOrientation.Horizontal)
    .displayMode(common.BarGaugeDisplayMode.Basic)
    .min(0)
    .thresholds(thresholds("blue", []));
}

function applySpec<Builder extends PanelBuilder>(builder: Builder, spec: PanelSpec, shape: Shape): Builder {
  builder
    .title(spec.title)
    .description(spec.description)
    .unit(spec.unit)
    .datasource("sql" in spec ? POSTGRES : PROMETHEUS)
    .span(spec.width)
    .height(HEIGHT)
    .targets(targetsOf(spec, shape));
  return builder;
}

function legend(): common.VizLegendOptionsBuilder {
  return new common.VizLegendOptionsBuilder()
    .showLegend(true)
    .displayMode(common.LegendDisplayMode.List)
    .placement(common.LegendPlacement.Bottom);
}

function latest(): common.ReduceDataOptionsBuilder {
  return new common.ReduceDataOptionsBuilder().calcs(["lastNotNull"]);
}

function thresholds(baseColour: string, steps: readonly [number, string][]): dashboard.ThresholdsConfigBuilder {
  const above = steps.map(([value, color]) => ({ value, color }));
  return new dashboard.ThresholdsConfigBuilder()
    .mode(dashboard.ThresholdsMode.Absolute)
    .steps([{ value: null, color: baseColour }, ...above]);
}
