import { buildDashboard } from "./dashboard.js";
import { FEED_PANELS, FORWARDER_PANELS } from "./feeds-and-forwarders.js";
import { statPanel, lines, stacked } from "./panels.js";
import { gauge, perMinute, perSecond, quantile, series, total } from "./promql.js";

const inLast = (window: string, name: string, by: string): string =>
  `sum by (${by}) (increase(${series(name)}[${window}]))`;

/** A replica recovers its partitions before it is first scraped, so `increase` alone would miss those. */
const sinceStartOrInLast15Minutes = (name: string): string =>
  `(sum by (instance) (${series(name)}) and on (instance) time() - ${series("process_start_time_seconds")} < 900) or ${inLast("15m", name, "instance")}`;

const REPLICA_PANELS = [
  lines({
    title: "Lag",
    description: "Records that are in the log but not yet committed. It should stay near 0.",
    unit: "short",
    width: 10,
    queries: { "{{pipeline}}": total("lag_records", ["pipeline"]) },
  }).min(0),
  statPanel(
    {
      title: "Partitions recovering",
      description: "Partitions that a replica owns, but that give no signals yet.",
      unit: "short",
      width: 4,
      queries: { "{{pipeline}}": `sum by (pipeline) (1 - ${gauge("partition_ready")})` },
    },
    "green",
    [1, "orange"],
  ),
  lines({
    title: "Latency",
    description: "From a record's timestamp to the commit of its signals, over five minutes.",
    unit: "s",
    width: 10,
    queries: {
      "{{instance}} p99": quantile(0.99, "latency_seconds", "instance"),
      "{{instance}} median": quantile(0.5, "latency_seconds", "instance"),
    },
  }).min(0),
  stacked({
    title: "Throughput",
    description: "Records committed a second.",
    unit: "cps",
    width: 8,
    queries: { "{{instance}} {{pipeline}}": perSecond("events_total", "instance", "pipeline") },
  }),
  stacked({
    title: "Rejections by code",
    description: "Rejections a minute. Each is in the pipeline's .rejected topic, with its reason.",
    unit: "cpm",
    width: 8,
    queries: { "{{code}}": perMinute("rejected_total", ["code"]) },
  }),
  stacked({
    title: "Partitions by replica",
    description: "How the live partitions are spread.",
    unit: "short",
    width: 8,
    queries: { "{{instance}}": `sum by (instance) (${series("partition_ready")})` },
  }),
  lines({
    title: "Commits",
    description: "Transactions a second.",
    unit: "cps",
    width: 8,
    queries: { "{{instance}}": perSecond("commit_duration_seconds_count", "instance") },
  }).min(0),
  lines({
    title: "Commit time",
    description: "The 99th percentile of writing a batch's outputs and its offset.",
    unit: "s",
    width: 8,
    queries: { "{{instance}}": quantile(0.99, "commit_duration_seconds", "instance") },
  }).min(0),
  lines({
    title: "Recoveries",
    description:
      "In the last 15 minutes, those at start-up included. An interruption is an outage that made a partition start its recovery again.",
    unit: "short",
    width: 8,
    queries: {
      "{{instance}} recovered": sinceStartOrInLast15Minutes("recoveries_total"),
      "{{instance}} interrupted": sinceStartOrInLast15Minutes("interruptions_total"),
    },
  }).min(0),
  lines({
    title: "Snapshots",
    description: "In the last five minutes. While they fail signals go on, but the next recovery grows longer.",
    unit: "short",
    width: 12,
    queries: { "{{instance}} {{result}}": inLast("5m", "snapshots_total", "instance, result") },
  }).min(0),
  lines({
    title: "Oldest snapshot",
    description: "The age of the oldest snapshot among each replica's partitions.",
    unit: "s",
    width: 12,
    queries: { "{{instance}}": `time() - min by (instance) (${series("last_snapshot_timestamp_seconds")})` },
  }).min(0),
  lines({
    title: "Memory",
    description: "Resident memory of each replica.",
    unit: "bytes",
    width: 8,
    queries: { "{{instance}}": series("process_resident_memory_bytes") },
  }).min(0),
  lines({
    title: "Processor",
    description: "The share of one core in use. A replica near 100% needs a second beside it.",
    unit: "percentunit",
    width: 8,
    queries: { "{{instance}}": perSecond("process_cpu_seconds_total", "instance") },
  }).min(0),
  lines({
    title: "Event-loop delay",
    description:
      "The 99th percentile, which includes the sampler's own 10 ms. Seconds of it would cost a replica its place in the group.",
    unit: "s",
    width: 8,
    queries: { "{{instance}}": series("nodejs_eventloop_lag_p99_seconds") },
  }).min(0),
];

export const service = buildDashboard({
  name: "service",
  description: "Whether signalbox is keeping up: its replicas, its live feeds and its forwarders.",
  span: "1h",
  panels: [...REPLICA_PANELS, ...FEED_PANELS, ...FORWARDER_PANELS],
});
