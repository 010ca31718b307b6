import type { Observable } from "rxjs";
import type { ZodObject, ZodRawShape, ZodType } from "zod";
import type {
  DemoSource,
  FeatureTable,
  SignalTable,
  Simulation,
  TableReading,
} from "../core/contract/configured-pipeline.js";
import type { RowRecord } from "../core/contract/input-record.js";
import type { LiveFeed } from "../core/contract/live-feed.js";
import type { Fault, KeyInfo, LearningSettings, Measurement, Pipeline } from "../core/contract/pipeline.js";
import type { Route, SetItem } from "../core/contract/route.js";
import type { SettingFlags } from "../core/options/setting-flag.js";
import type { Persistent } from "../core/state/archive.js";
import type { Training } from "../evaluation/trainer.js";
import type { PipelineCommand } from "./pipeline-command.js";
import type { SignalDatabase } from "../core/contract/signal-database.js";

/** What any pipeline may tell `definePipeline`, besides how it turns events into signals. */
export interface CommonSpec<Event, Schema extends ZodObject, Settings> {
  /** The name used in commands, topics and metrics. It has only lower-case letters and digits. */
  readonly name: string;
  readonly description?: string;
  /** Validates and parses an event. The event types `reset` and `model` are reserved for the host. */
  readonly eventSchema: ZodType<Event>;
  /** Describes a signal, for `signalbox schemas`. Signals are not checked against it. */
  readonly signalSchema?: ZodType;
  /** The settings that `--set PIPELINE.NAME=VALUE` can give. Text is read as the type that the schema asks for. */
  readonly settingsSchema?: Schema;
  /** Flags that are short for some of those settings. */
  readonly flags?: SettingFlags;
  /** Reads CSV and other tables. By default each column is the field of `eventSchema` with its name. */
  readonly tables?: TableReader<Settings>;
  /** Generates seeded events in their JSON form and in time order, for `demo` and `feed PIPELINE simulated`. */
  simulate?(simulation: Simulation, settings: Settings): Iterable<object>;
  /** How `signalbox demo` shows the pipeline. */
  readonly demo?: DemoSpec<Settings>;
  /** Opens a live feed from the sources that `feed` is given, or returns undefined if they are files. */
  openFeed?(sources: readonly string[], settings: Settings): Promise<LiveFeed | undefined>;
  /** How `tail` shows signals on a terminal. By default it shows their JSON. */
  readonly signalTable?: SignalTable<never>;
  /** The typed columns that `forward` gives a database. By default they are the plain fields of `signalSchema`. */
  readonly database?: SignalDatabase<never>;
  /** What `signalbox features` writes. */
  featureTable?(settings: Settings): Promise<FeatureTable>;
  /** What `train`, `evaluate` and `publish` work with. */
  readonly training?: Training;
  readonly commands?: readonly PipelineCommand<never>[];
}

export interface DemoSpec<Settings> {
  /** The demo's defaults for these settings. A flag, a variable or a config file overrides them. */
  readonly settings?: Readonly<Record<string, unknown>>;
  /** How many simulated minutes to learn from before the page opens, unless `--minutes` is given. The default is 1,500. */
  readonly minutes?: number;
  /** Returns sentences to add to the demo's notice, given the settings that are really in force. */
  notice?(settings: Settings, source: DemoSource): string | undefined;
}

export interface TableReader<Settings> {
  read(files: readonly string[], settings: Settings, reading: TableReading): AsyncIterable<RowRecord[]>;
  /** Further files that the settings name, whose events `read` merges in. */
  sideTablesOf?(settings: Settings): readonly (string | undefined)[];
  /** Settings of its own, which join the pipeline's and never affect learning. */
  readonly settings?: ZodRawShape;
  readonly flags?: SettingFlags;
}

/** A pipeline in the short form: a key, a time and a pipe. */
export interface PipeSpec<Event, Signal, Schema extends ZodObject, Settings, State> extends CommonSpec<
  Event,
  Schema,
  Settings
> {
  /** Events with the same key share one state, and are processed in order. */
  keyOf(event: Event): string;
  /** Returns when the event happened, in epoch milliseconds. Windows and timeouts need it. */
  timeMsOf?(event: Event): number;
  /** Whether the event counts only once however often it is sent, as after `deduplicate`, so that a feed may repeat it. */
  isSafeToRepeat?(event: Event): boolean;
  /** Makes a key's state, for the pipe's `state()`. It may hold plain data and signalbox's own classes. */
  createState?(settings: Settings, keyInfo: KeyInfo): State;
  /** Turns events into signals. It must pass each event on, or drop it, before it takes the next. */
  pipe(events: Observable<Event>, context: PipeContext<Settings, State>): Observable<Signal>;
  /** Returns what a signal is about, which becomes its Kafka key. By default that is the event's key. */
  subjectOf?(signal: NoInfer<Signal>): string;
  /** The codes that the pipe passes to `reject`, so that each has a counter from the start. */
  readonly rejectionCodes?: readonly string[];
  /** By rejection code, the likely cause and cure that a run over files prints when it rejects much of them. */
  readonly cures?: Readonly<Record<string, string>>;
  /** The settings that no state depends on. A change to any other makes the host learn again from the log. */
  readonly statelessSettings?: readonly (keyof Settings & string)[];
  /** Raise it when the shape of `createState`'s value changes. The default is 1. */
  readonly stateVersion?: number;
  /** Under each earlier `stateVersion`, the function that turns a key's state into that of the next version. */
  readonly migrations?: Readonly<Record<number, (state: never, keyInfo: KeyInfo) => unknown>>;
  /** Returns gauges over a partition's states, which Prometheus gets as `signalbox_<pipeline>_<name>`. */
  metrics?(states: readonly State[], settings: Settings): Measurement[];
  /** Returns a summary of all states, which is printed after a replay. */
  scorecard?(states: readonly State[], settings: Settings): string;
  /** The pipeline's own routes, by their paths under `/v1/<pipeline>/`. They answer from what `setItem` stored. */
  readonly routes?: Readonly<Record<string, Route>>;
}

/** Call these functions inside operators. They answer for the event that is passing. */
export interface PipeContext<Settings, State> {
  readonly settings: Settings;
  readonly key: () => string;
  /** Returns the key's state. Change it in place, and the host saves it. */
  readonly state: () => State;
  /** Sends the event to the rejected topic. It returns false, to suit `filter((event) => isValid(event) || reject(…))`. */
  readonly reject: (fault: Fault) => false;
  /** Logs a warning. Each distinct message is logged only once. */
  readonly warn: (message: string) => void;
  /** Sets one of the key's items, which `routes` answer from. In a replay it does nothing. */
  readonly setItem: SetItem;
}

/** The fields that the short form puts before those of each signal, unless it has its own of these names. */
export interface SignalIdentity {
  /** Unique among the pipeline's signals, and the same in every replay. */
  readonly id: string;
  readonly key: string;
}

/** A pipeline in the long form, which builds a `Pipeline` itself and so decides its saved format, models and view. */
export interface FullSpec<Event, Signal, Schema extends ZodObject, Settings> extends CommonSpec<
  Event,
  Schema,
  Settings
> {
  /** Parses the settings as they were given, and loads any files that they name. By default it parses them alone. */
  prepare?(given: Readonly<Record<string, unknown>>): Promise<Settings>;
  /** Every command loads every definition, so a large pipeline should be imported here, when it is wanted. */
  pipeline(settings: Settings): Pipeline<unknown, Persistent, Signal> | Promise<Pipeline<unknown, Persistent, Signal>>;
  /** Returns `settings` with other learning settings, to replay a log that was served under several. */
  withLearningSettings?(settings: Settings, learningSettings: LearningSettings): Settings;
}
