import type { OptionSpec } from "../core/options/option-spec.js";
import type { SettingFlags, SettingUse } from "../core/options/setting-flag.js";
import { DOWNLOAD_OPTIONS } from "./download/options.js";
import { KAFKA_OPTIONS, REDIS_OPTIONS } from "./options/access-options.js";
import type { Invocation } from "./options/invocation.js";
import type { OptionName } from "./options/option-table.js";

export interface CommandSpec {
  readonly usage: string;
  readonly help: string;
  readonly options: readonly OptionName[];
  /** Replaces the help of options that mean something else to this command. */
  readonly optionHelp?: Partial<Record<OptionName, string>>;
  /** Flags that are not declared stay among the arguments, and the command checks them itself. */
  readonly readsOtherFlags?: true;
  /** Options that take every word up to the next flag. */
  readonly lists?: readonly OptionName[];
  /** The options of a command that a pipeline adds. */
  readonly ownOptions?: Readonly<Record<string, OptionSpec>>;
  /** The command has the flags of each pipeline's settings that have one of these uses, and `--set`. */
  readonly settingUses?: readonly SettingUse[];
  /** A pipeline's own command has that pipeline's flags alone. */
  readonly settingFlags?: SettingFlags;
  /** Imports the command on demand, so that no command pays to load another's libraries. */
  readonly load: () => Promise<{ run: (invocation: Invocation) => Promise<void> }>;
}

const RUNNING = ["reading", "pipeline"] as const;
const LIVE = ["header", "apiKey", "apiSecret", "silenceSeconds", "host", "metricsPort", "logLevel"] as const;
const TRAINING = [
  "model",
  "features",
  "param",
  "only",
  "line",
  "weekday",
  "minDelay",
  "maxDelay",
  "folds",
  "rejected",
] as const;
export const TOPIC = [...Object.keys(KAFKA_OPTIONS), "topicPrefix"] as OptionName[];
const NEW_TOPIC = ["partitions", "replicationFactor", "minInsyncReplicas"] as const;
const SERVICE = [...TOPIC, "url", "token"] as const;
const HTTP = ["host", "port", "token", "readToken", "allowHost", "allowOrigin"] as const;
const WEBHOOK = ["webhookSecret", "header", "template", "chat", "timeoutSeconds"] as const;
const WEBHOOK_HEADER = 'such as "x-api-key: KEY"; may be repeated, and is taken from flags only';
const FORWARDER_FOLDER = "the forwarder's folder (default: ~/.local/state/signalbox)";
const CLUSTER = [...TOPIC, ...Object.keys(REDIS_OPTIONS), "outputPrefix", "group"] as OptionName[];

export const COMMANDS: readonly CommandSpec[] = [
  {
    usage: "demo [pipeline] [files...]",
    help: "watch the simulators, or your own files, in a browser",
    options: ["seed", "minutes", "speed", ...HTTP],
    settingUses: RUNNING,
    load: () => import("./commands/demo.js"),
  },
  {
    usage: "init <folder>",
    help: "start a pipeline of your own, with a sample log, a test and the types that an editor needs",
    options: [],
    load: () => import("./commands/init.js"),
  },
  {
    usage: "inspect <pipeline-or-file> [files...]",
    help: "show how files are understood, and the options that pin that reading; without a pipeline, finds the best",
    options: ["json", "maxKeys"],
    settingUses: RUNNING,
    load: () => import("./commands/inspect.js"),
  },
  {
    usage: "replay <pipeline> <files...>",
    help: "turn files into signals, as JSON Lines; a .jsonl file, or -, is a log of events",
    options: ["out", "rejected", "maxKeys"],
    settingUses: RUNNING,
    load: () => import("./commands/replay.js"),
  },
  {
    usage: "check <pipeline> <files...>",
    help: "find what would make live signals differ from a replay of these files",
    options: [],
    settingUses: RUNNING,
    load: () => import("./commands/check.js"),
  },
  {
    usage: "schemas [pipelines...]",
    help: "write the JSON Schemas of events, signals and settings, with the OpenAPI and AsyncAPI documents",
    options: ["outDir"],
    settingUses: [],
    load: () => import("./commands/schemas.js"),
  },
  {
    usage: "features <pipeline> <files...>",
    help: "write a pipeline's features as CSV: for market, each bar with its 54 indicators",
    options: ["out", "rejected", "windows", "steps"],
    settingUses: RUNNING,
    load: () => import("./commands/features.js"),
  },
  {
    usage: "serve [pipelines...]",
    help: "run the service, on Kafka or in a folder",
    options: [
      ...CLUSTER,
      ...NEW_TOPIC,
      "dataDir",
      "journalMegabytes",
      ...HTTP,
      "workers",
      "snapshotSeconds",
      "sessionSeconds",
      "stuckSeconds",
      "maxKeys",
      "coldStart",
      "rebuild",
      "logLevel",
    ],
    settingUses: ["pipeline"],
    load: () => import("./commands/serve.js"),
  },
  {
    usage: "feed <pipeline> <sources...>",
    help: "send the events of files, binance:SYMBOL, alpaca:SYMBOL, ccxt:EXCHANGE:SYMBOL, a GTFS-Realtime or SIRI URL or simulated",
    options: [...SERVICE, ...NEW_TOPIC, "dryRun", "speed", "warmUp", "rejected", "seed", "minutes", "follow", ...LIVE],
    settingUses: ["reading", "feed"],
    load: () => import("./commands/feed.js"),
  },
  {
    usage: "download [pipeline] [sources...]",
    help: "save the history of a feed, such as binance:BTCUSDT, to a file; run it again to resume or extend that file",
    options: ["header", "apiKey", "apiSecret", "silenceSeconds"],
    ownOptions: DOWNLOAD_OPTIONS,
    settingUses: ["feed"],
    load: () => import("./commands/download.js"),
  },
  {
    usage: "tail <pipeline>",
    help: "follow committed signals: a table on a terminal, and JSON Lines in a pipe",
    options: [...SERVICE, "outputPrefix", "fromBeginning", "rejections", "json"],
    load: () => import("./commands/tail.js"),
  },
  {
    usage: "forward <pipeline>",
    help: "send committed signals to PostgreSQL or a webhook, and keep the place across restarts",
    options: [
      "to",
      ...SERVICE,
      "readToken",
      "outputPrefix",
      "fromBeginning",
      "filter",
      "when",
      "changes",
      "once",
      ...WEBHOOK,
      "concurrency",
      "retentionDays",
      "readerRole",
      "group",
      "sessionSeconds",
      "dataDir",
      "host",
      "metricsPort",
      "logLevel",
    ],
    optionHelp: {
      readToken: "the service's read-only token, which is enough in place of --token",
      fromBeginning: "if it has no place yet, start with the oldest signal that is kept",
      group: "the name that its place is kept under (default: one for each pipeline, target and set of filters)",
      header: WEBHOOK_HEADER,
      dataDir: "for a webhook: where its files are kept (default: ~/.local/state/signalbox)",
    },
    readsOtherFlags: true,
    settingUses: [],
    load: () => import("./commands/forward.js"),
  },
  {
    usage: "set-aside <pipeline> [ids...]",
    help: "list the signals that a webhook refused for good, each with its reason",
    options: ["dataDir", "json", "discard", "all"],
    optionHelp: { dataDir: FORWARDER_FOLDER, all: "with --discard: every signal" },
    load: () => import("./commands/set-aside.js"),
  },
  {
    usage: "resend <pipeline> [ids...]",
    help: "post those signals again, oldest first, and remove each that is accepted",
    options: ["to", "dataDir", ...WEBHOOK, "all"],
    optionHelp: {
      to: "the webhook's address",
      header: WEBHOOK_HEADER,
      dataDir: FORWARDER_FOLDER,
      all: "also those that another address refused",
    },
    load: () => import("./commands/resend.js"),
  },
  {
    usage: "export <pipeline>",
    help: "write the event log as JSON Lines, for replay",
    options: [...TOPIC, "outputPrefix", "group", "dataDir", "maxKeys"],
    settingUses: [],
    load: () => import("./commands/export.js"),
  },
  {
    usage: "train <pipeline> <files...>",
    help: "fit a model, and write it to one file; train news fits one that scores headlines",
    options: [...TRAINING, "out"],
    settingUses: RUNNING,
    load: () => import("./commands/train.js"),
  },
  {
    usage: "evaluate <pipeline> <files...>",
    help: "compare models with the baselines, on rows that they were not fitted to",
    options: [...TRAINING, "testShare", "json", "report", "stations", "correlation"],
    lists: ["model", "features"],
    settingUses: RUNNING,
    load: () => import("./commands/evaluate.js"),
  },
  {
    usage: "publish <pipeline> <model>",
    help: "put a model file, or an online kind, in charge of the running service",
    options: [...SERVICE, "group", "key", "dryRun"],
    load: () => import("./commands/publish.js"),
  },
  {
    usage: "reset <pipeline> [keys...]",
    help: "make the service forget keys",
    options: [...SERVICE, "all"],
    load: () => import("./commands/reset.js"),
  },
  {
    usage: "status [pipelines...]",
    help: "show each partition's offset, lag and snapshot, and any record that blocks it",
    options: [...CLUSTER, "dataDir", "json"],
    settingUses: [],
    load: () => import("./commands/status.js"),
  },
  {
    usage: "skip <pipeline>",
    help: "reject the record that the pipeline fails on, so that its partition goes on",
    options: [...CLUSTER, "dataDir", "partition", "offset"],
    settingUses: [],
    load: () => import("./commands/skip.js"),
  },
  {
    usage: "rebuild [pipelines...]",
    help: "learn the state for new settings from the log, while the old ones are served; sends no signals",
    options: [...CLUSTER, "maxKeys", "workers", "stuckSeconds"],
    settingUses: ["pipeline"],
    load: () => import("./commands/rebuild.js"),
  },
];
