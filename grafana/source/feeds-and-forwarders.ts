import { lines, statPanel } from "./panels.js";

// Feeds and forwarders may be scraped under jobs of their own, so the variable `job` does not select them.
const FEED = "{{pipeline}} {{source}}";
const FORWARDER = "{{pipeline}} {{target}}";
const ofFeeds = (aggregate: string, query: string): string => `${aggregate} by (pipeline, source) (${query})`;
const ofForwarders = (aggregate: string, query: string): string => `${aggregate} by (pipeline, target) (${query})`;

export const FEED_PANELS = [
  statPanel(
    {
      title: "Feeds connected",
      description: "1 while the provider answers with current data. A feed needs --metrics-port to show here.",
      unit: "none",
      width: 6,
      queries: { [FEED]: ofFeeds("min", "signalbox_feed_connected") },
    },
    "red",
    [1, "green"],
  ),
  lines({
    title: "Feed events",
    description: "Events a minute that were sent, or held back because the service would reject them.",
    unit: "cpm",
    width: 10,
    queries: {
      [`${FEED} sent`]: ofFeeds("sum", "60 * rate(signalbox_feed_events_total[5m])"),
      [`${FEED} held back`]: ofFeeds("sum", "60 * rate(signalbox_feed_rejected_total[5m])"),
    },
  }).min(0),
  lines({
    title: "Feed interruptions",
    description: "Times in the last 15 minutes that a provider failed, and was tried again.",
    unit: "short",
    width: 8,
    queries: { [FEED]: ofFeeds("sum", "increase(signalbox_feed_interruptions_total[15m])") },
  }).min(0),
];

export const FORWARDER_PANELS = [
  statPanel(
    {
      title: "Forwarders stalled",
      description: "How long each has been unable to read its source or to deliver. It is 0 when all is well.",
      unit: "s",
      width: 6,
      queries: { [FORWARDER]: ofForwarders("max", "signalbox_forward_stalled_seconds") },
    },
    "green",
    [1, "orange"],
    [120, "red"],
  ),
  lines({
    title: "Signals forwarded",
    description: "Signals delivered a minute.",
    unit: "cpm",
    width: 6,
    queries: { [FORWARDER]: ofForwarders("sum", "60 * rate(signalbox_forward_signals_total[5m])") },
  }).min(0),
  lines({
    title: "Forwarder lag",
    description: "Records yet to be delivered, for the forwarders that read Kafka.",
    unit: "short",
    width: 6,
    queries: { [FORWARDER]: ofForwarders("sum", "signalbox_forward_lag_records") },
  }).min(0),
  lines({
    title: "Forwarder failures",
    description: "In the last 15 minutes: attempts that will be repeated, and signals that were refused for good.",
    unit: "short",
    width: 6,
    queries: {
      [`${FORWARDER} failed`]: ofForwarders("sum", "increase(signalbox_forward_failures_total[15m])"),
      [`${FORWARDER} set aside`]: ofForwarders("sum", "increase(signalbox_forward_set_aside_total[15m])"),
    },
  }).min(0),
];
