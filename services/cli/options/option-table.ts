import { DEFAULT_MAX_KEYS } from "../../runtime/processing/limits.js";
import { KAFKA_OPTIONS, REDIS_OPTIONS } from "./access-options.js";
import { SELECTION_OPTIONS, WEBHOOK_OPTIONS } from "./webhook-options.js";
import type { OptionSpec, OptionValues } from "../../core/options/option-spec.js";
import {
  anyNumber,
  names,
  several,
  share,
  matching,
  oneOf,
  origins,
  positiveNumber,
  text,
  toggle,
  webAddress,
  wholeNumber,
  paths,
} from "../../core/options/parsers.js";

const KAFKA_NAME = "made of letters, digits, dots, hyphens and underscores";
const prefix = matching(/^[\w.-]*$/, KAFKA_NAME);
const token = { value: "secret", parse: matching(/^[!-~]+$/, "ASCII with no spaces"), isSecret: true } as const;

/** Every option of every command. `topicPrefix` is `--topic-prefix`, `SIGNALBOX_TOPIC_PREFIX`, or that name in a config file. */
export const OPTIONS = {
  ...KAFKA_OPTIONS,
  ...REDIS_OPTIONS,
  ...SELECTION_OPTIONS,
  ...WEBHOOK_OPTIONS,
  module: { value: "file", help: "a TypeScript or JavaScript module with a pipeline; may be repeated", parse: paths },
  topicPrefix: { value: "text", help: "put before each topic's name", parse: prefix, default: "" },
  outputPrefix: {
    value: "text",
    help: "the same for .signals and .rejected alone (default: the topic prefix)",
    parse: prefix,
  },
  partitions: { value: "count", help: "for a topic that must be created (default: 4)", parse: wholeNumber(1, 10_000) },
  replicationFactor: {
    value: "count",
    help: "the copies that such a topic keeps (default: the brokers' own)",
    parse: wholeNumber(1, 2 ** 15 - 1),
  },
  minInsyncReplicas: {
    value: "count",
    help: "how many of them must have each write (default: the brokers' own)",
    parse: wholeNumber(1, 2 ** 15 - 1),
  },
  group: {
    value: "name",
    help: 'the consumer group (default: the output prefix and "signalbox")',
    parse: matching(/^[\w.-]+$/, KAFKA_NAME),
  },
  dataDir: {
    value: "folder",
    help: "run embedded: keep journals and snapshots here, with no Kafka or Redis",
    parse: matching(/./, "a folder's path"),
  },
  journalMegabytes: {
    value: "size",
    help: "past this size, trim each journal behind its snapshot",
    parse: positiveNumber,
    default: 1000,
  },
  url: { value: "address", help: "a running service, in place of --brokers", parse: webAddress },
  token: { ...token, help: "the bearer token that /v1 needs, as it must beyond loopback or behind a proxy" },
  readToken: { ...token, help: "a second token, which can read and subscribe but not post, reset or publish" },
  allowOrigin: {
    value: "origins",
    help: "a site whose pages may call /v1, such as https://app.example.com; may be repeated",
    parse: origins,
  },
  allowHost: { value: "names", help: "what a proxy calls a service on loopback", parse: names },
  host: { value: "address", help: "where HTTP listens", parse: matching(/./, "an address"), default: "127.0.0.1" },
  port: { value: "number", help: "its port; 0 takes a free one", parse: wholeNumber(0, 65_535), default: 8080 },
  snapshotSeconds: { value: "seconds", help: "the time between snapshots", parse: positiveNumber, default: 60 },
  sessionSeconds: {
    value: "seconds",
    help: "how long the group waits for a silent replica",
    parse: wholeNumber(1, 3600),
    default: 10,
  },
  stuckSeconds: {
    value: "seconds",
    help: "how long a pipeline may spend on a few records before it counts as stuck",
    parse: positiveNumber,
    default: 15,
  },
  partition: {
    value: "number",
    help: "the one partition that it is for (default: all that are blocked)",
    parse: wholeNumber(0),
  },
  offset: { value: "number", help: "refuse unless the blocking record has this offset", parse: wholeNumber(0) },
  workers: {
    value: "count",
    help: "the threads that share a replica's partitions",
    parse: wholeNumber(1, 64),
    default: 2,
  },
  maxKeys: {
    value: "count",
    help: "the most keys that a partition may hold",
    parse: wholeNumber(1),
    default: DEFAULT_MAX_KEYS,
  },
  coldStart: {
    help: "where a partition cannot resume exactly, forget its state and go on",
    parse: toggle,
    default: false,
  },
  rebuild: { help: "where a partition cannot resume exactly, learn again from its log", parse: toggle, default: false },
  logLevel: {
    value: "level",
    help: "debug, info, warn or error",
    parse: oneOf("debug", "info", "warn", "error"),
    default: "info",
  },
  rejected: { value: "file", help: "write each rejection to this file, as JSON Lines", parse: text },
  dryRun: { help: "print the events as JSON Lines, and send nothing", parse: toggle, default: false },
  speed: {
    value: "factor",
    help: "send at this many times event time (default: full speed; 30 in the demo)",
    parse: positiveNumber,
  },
  warmUp: { help: "mark bars to be learned from but never acted on", parse: toggle, default: false },
  seed: { value: "number", help: "the simulator's seed", parse: wholeNumber(0), default: 1 },
  minutes: {
    value: "count",
    help: "how much of the past to simulate (default: 5000; in the demo, what each pipeline needs)",
    parse: wholeNumber(1, 10_000_000),
  },
  follow: { help: "after the simulated past, keep simulating in real time", parse: toggle, default: false },
  header: {
    value: "header",
    help: 'for a live feed or a webhook, such as "x-api-key: KEY"; may be repeated',
    parse: (given): string => [given].flat().map(text).join("\n"),
    isRepeatable: true,
    isSecret: true,
  },
  apiKey: { value: "id", help: "Alpaca's key id", parse: text, isSecret: true },
  apiSecret: { value: "secret", help: "Alpaca's secret key", parse: text, isSecret: true },
  silenceSeconds: { value: "seconds", help: "how long a provider may say nothing", parse: positiveNumber, default: 30 },
  metricsPort: {
    value: "number",
    help: "serve a live feed's or a forwarder's metrics here",
    parse: wholeNumber(0, 65_535),
  },
  to: { value: "target", help: "where signals go: a postgres:// or https:// address", parse: text, isSecret: true },
  filter: {
    value: "name=value",
    help: "forward only signals that match, as in the signal stream; each filter is also a flag of its own name",
    parse: several,
  },
  retentionDays: { value: "days", help: "for PostgreSQL: remove signals older than this", parse: positiveNumber },
  readerRole: { value: "name", help: "for PostgreSQL: an existing role that may read the tables", parse: text },
  fromBeginning: { help: "start with the oldest that the topic still has", parse: toggle, default: false },
  rejections: { help: "follow rejections instead of signals", parse: toggle, default: false },
  all: { help: "forget every key", parse: toggle, default: false },
  discard: { help: "delete the signals that are named, or --all, without sending them", parse: toggle, default: false },
  model: {
    value: "kind",
    help: "boosting, forest, svm, elastic-net, dense or lstm; evaluate takes online kinds too",
    parse: names,
  },
  features: { value: "set", help: "the feature set (default: the pipeline's own)", parse: names },
  param: { value: "name=values", help: "a parameter, such as trees=100; depth=3,5 makes a grid", parse: several },
  out: { value: "file", help: "the file to write: a model, or results as .parquet, .jsonl or .csv", parse: text },
  json: { help: "print JSON, and no table", parse: toggle, default: false },
  report: { value: "file", help: "write a report as one HTML file", parse: text },
  stations: { value: "file", help: "a table of stops with their coordinates, for the report's map", parse: text },
  testShare: { value: "share", help: "the share of the rows to test on (default: 0.5)", parse: share },
  folds: {
    value: "count",
    help: "how many folds to test on (default: 10 for listings, 5 for news)",
    parse: wholeNumber(2, 100),
  },
  correlation: {
    value: "method",
    help: "pearson or spearman",
    parse: oneOf("pearson", "spearman"),
    default: "pearson",
  },
  only: {
    value: "symbols",
    help: "for market: keep only the rows of these, with their peers as context",
    parse: names,
  },
  line: { value: "names", help: "for rail: keep only these lines", parse: names },
  weekday: { value: "days", help: "for rail: keep only these local days, such as sat,sun", parse: names },
  minDelay: { value: "seconds", help: "for rail: keep only trains that are at least this late now", parse: anyNumber },
  maxDelay: { value: "seconds", help: "for rail: keep only trains that are at most this late now", parse: anyNumber },
  windows: { value: "file", help: "write LSTM windows and labels to this .npz file instead", parse: text },
  steps: { value: "count", help: "bars in each of those windows", parse: wholeNumber(2, 32), default: 10 },
  outDir: { value: "folder", help: "write each document to a file here", parse: text },
  key: { value: "name", help: "the one key that it is for (default: every key)", parse: text },
} as const satisfies Record<string, OptionSpec>;

export type OptionName = keyof typeof OPTIONS;

export type Options = OptionValues<typeof OPTIONS>;

/** Names the option that reads a secret from a file, such as `kafkaPasswordFile` for `kafkaPassword`. */
export function fileOptionOf(name: string): string {
  return `${name}File`;
}

export function isOption(name: string): boolean {
  const specs = Object.entries<OptionSpec>(OPTIONS);
  return specs.some(([each, { isSecret }]) => name === each || (isSecret && name === fileOptionOf(each)));
}

export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

export function variableOf(...names: string[]): string {
  return ["signalbox", ...names].join("_").replace(/[A-Z]/g, "_$&").toUpperCase();
}
