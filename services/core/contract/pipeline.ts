import type { Observable } from "rxjs";
import type { ZodType } from "zod";
import type { Persistent } from "../state/archive.js";
import type { KeptView, Route, SetItem } from "./route.js";

/**
 * A pipeline turns one key's ordered events into signals, deterministically.
 *
 * It must read no clock, no unseeded random number and no network, and its signals must depend neither on how events
 * are batched nor on other keys. Replay, recovery and live serving then all give the same signals.
 */
export interface Pipeline<Event = unknown, State extends Persistent = Persistent, Signal = unknown> {
  /** The name used in the pipeline's topics and metrics. It has only lower-case letters and digits. */
  readonly name: string;
  /** Validates and parses an event. The event types `reset` and `model` are reserved for the host. */
  readonly eventSchema: ZodType<Event>;
  /** Every code that the pipeline passes to `Input.reject`, so that each has a counter from the start. */
  readonly rejectionCodes: readonly string[];
  /**
   * Every setting that affects learning. When one changes, the host learns the state again from the log. A setting with
   * many entries has a name for each, such as `timezones.ACME`.
   */
  readonly learningSettings: LearningSettings;
  /**
   * For a setting with many entries, says whether a key's state has made use of one. For example, `timezones` is asked
   * about `ACME`. A change to an entry that no state has used needs no learning again.
   */
  readonly hasUsed?: Readonly<Record<string, EntryUse<State>>>;
  /**
   * The learning settings under whose every value the saved state is valid. When one changes and the log is no longer
   * whole, so that the host cannot learn again, it carries on from the snapshot under the new value.
   */
  readonly adjustableSettings?: readonly string[];
  /** The version of the saved state's format. Raise it whenever what `State` persists changes, and add a migration. */
  readonly stateVersion: number;
  /** Under each earlier `stateVersion`, the function that turns a key's saved state into that of the next version. */
  readonly migrations?: Readonly<Record<number, Migration>>;
  /** The part of the pipeline that turns what it has learned into decisions, if that can be replaced while it serves. */
  readonly policy?: Policy<State, Signal>;
  /** Whether a signal replaces the earlier ones of its subject. If so, the signals topic is created compacted. */
  readonly signalsSupersede?: boolean;

  /** Returns the event's key. Events with the same key share one state, and are processed in order. */
  keyOf(event: Event): string;
  /** Returns when the event happened, in epoch milliseconds, or undefined if the event has no time. */
  timeMsOf(event: Event): number | undefined;
  /**
   * Whether the event counts only once however often it is sent. A feed repeats a post that may have been stored only if
   * this holds for all of its events. By default it holds for none.
   */
  isSafeToRepeat?(event: Event): boolean;
  /** Returns what the signal is about, such as a symbol. This becomes the signal's Kafka key. */
  subjectOf(signal: Signal): string;

  /** Creates the empty state of a key. The host also calls it to get an object to load saved state into. */
  createState(keyInfo: KeyInfo): State;
  /**
   * The RxJS operator that turns inputs into signals. The host subscribes afresh for each batch, so whatever must be
   * remembered belongs in an input's `state`.
   */
  process(inputs: Observable<Input<Event, State>>): Observable<Signal>;
  /**
   * Loads a model from the text that `signalbox publish` sent. Throw a `SignalboxError` with the code `bad-model` to
   * reject the text and keep the current model.
   */
  loadModel?(text: string): Promise<Model>;
  /** Classifies signals for the counter `signalbox_<pipeline>_signals_total`. */
  readonly signalKinds?: SignalKinds<Signal>;
  /** Reports how well the pipeline has done over these keys' states. It must not change them. */
  scorecard?(states: Iterable<State>): Scorecard;
  /** Sets what a service keeps of the recent signals, and how clients can filter them. */
  readonly view?: View<Signal>;
  /** The pipeline's own routes, by their paths under `/v1/<pipeline>/`. They answer from what `Input.setItem` stored. */
  readonly routes?: Readonly<Record<string, Route>>;
  /**
   * Returns all of a key's items after a recovery, by name. This fills in those that the view lacks, as when the state is
   * older than the routes. It must not change the state. By default the items stay as they were.
   */
  restoreItems?(state: State, kept: KeptView): Iterable<readonly [string, unknown]>;
  /** Helps the commands that read files to check them, and to explain what became of them. No signal depends on it. */
  readonly inputGuide?: InputGuide<Event, State>;
}

/** What a pipeline knows of its input that a host cannot. */
export interface InputGuide<Event, State> {
  /**
   * The first stages of `process`, up to the last that can reject an event. `feed` and `inspect` run them to find what a
   * service would reject. By default they run all of `process`.
   */
  screen?(inputs: Observable<Input<Event, State>>): Observable<unknown>;
  /** By rejection code, the likely cause of many such rejections and its cure, in whole sentences. */
  readonly cures?: Readonly<Record<string, string>>;
  /** The codes of rejections that a service may not make, because it has seen events that the files lack. */
  readonly codesNeedingHistory?: readonly string[];
  /** Returns sentences on accepted input that came to little, from the states at the end of a run over files. */
  adviseOn?(states: readonly State[]): string[];
  /** What `inspect` calls a series of events, and the time between two of them. The defaults are "key" and "usual step". */
  readonly seriesNoun?: string;
  readonly stepNoun?: string;
  /** Names the series that an event belongs to. By default that is its key. */
  seriesOf?(event: Event): string;
  /** Whether events such as this one come at even steps. By default all do. */
  isPeriodic?(event: Event): boolean;
}

export type LearningSettings = Readonly<Record<string, string | number | boolean>>;

/**
 * A rule whose decisions were acted on, such as a trading strategy. A new one must not decide the past again, so it takes
 * over from the signals that were really sent.
 */
export interface Policy<State, Signal> {
  /** At most 32 characters, which differ for any rule that could decide otherwise. */
  readonly id: string;
  /** Returns the subjects whose last decision the state lacks, as their last input was past or came under no policy. */
  staleSubjectsOf(state: State): string[];
  /** Names a signal's subject as `staleSubjectsOf` does. It must differ between keys. */
  subjectOf(signal: Signal): string;
  /**
   * Starts this rule afresh. `lastSignals` has the last signal of each stale subject, where that is still stored. It is
   * undefined if no policy has ever been in force.
   */
  takeOver(state: State, lastSignals: ReadonlyMap<string, Signal> | undefined): void;
}

// A method's type, so that a pipeline with a state of its own still counts as a `Pipeline` of any state.
type EntryUse<State> = { hasUsed(entry: string, state: State): boolean }["hasUsed"];

/** Takes a key's state as `saveState` wrote it in one version, and returns it as the next version would write it. */
export type Migration = (saved: Uint8Array, keyInfo: KeyInfo) => Uint8Array;

/** Identifies the key that a state is created for. */
export interface KeyInfo {
  readonly key: string;
  /**
   * How many times the key has been reset. Put it in signal ids, so that they stay unique when the same events come
   * again.
   */
  readonly resets: number;
}

/** @deprecated Use `KeyInfo`. */
export type KeyLife = KeyInfo;

/** An event that passed the host's checks, with the state of its key. */
export interface Input<Event, State> {
  readonly event: Event;
  /** The state of the event's key. Change it in place, and the host saves it. */
  readonly state: State;
  /** The model that was last published for this key, or undefined if none was. */
  readonly model: Model | undefined;
  /** Whether the event came before the present `policy` took over. Learn from it, but decide nothing. */
  readonly isPast?: boolean;
  /** Reports this event as rejected. The caller must then leave it unapplied. */
  reject(fault: Fault): void;
  /** Logs a warning for whoever runs the service. Each distinct message is logged only once. */
  readonly warn: (message: string) => void;
  /**
   * Adds a point to a subject's chart history. The point is kept only if that subject also gets a signal. This function
   * is absent in a replay, which keeps no history.
   */
  readonly plot?: (plot: Plot) => void;
  /** Sets one of the key's items, which `routes` answer from. It is absent in a replay, and where there are no routes. */
  readonly setItem?: SetItem;
}

/** One point in the chart history of a subject. */
export interface Plot {
  readonly subject: string;
  /** Any object that can be written as JSON. */
  readonly point: object;
}

/** What a service keeps of the recent signals, and how a client can filter them. No signal depends on the view. */
export interface View<Signal> {
  /** How many subjects of a partition have their latest signal kept. The least recently updated are dropped first. */
  readonly maxSubjects: number;
  /** How many history points are kept for each subject. */
  readonly historyLength: number;
  /** Whether each signal is itself a history point, in place of what the pipeline plots. */
  readonly keepsSignals?: boolean;
  /** The query parameters that filter signals, each with its description. */
  readonly filters: Readonly<Record<string, string>>;
  /** Returns the signal's subject in the view, which must differ between keys that have subjects of the same name. */
  subjectOf(signal: Signal): string;
  /** Returns the key that the signal came from, so that a reset removes it. By default that is the subject. */
  keyOf?(signal: Signal): string;
  /** Returns the values of the query parameter `filter` that match this signal. */
  valuesOf(signal: Signal, filter: string): readonly unknown[];
}

/** A published model. Many keys share it, so scoring must not change it. */
export interface Model {
  readonly name: string;
  /** Frees memory that the garbage collector cannot. The host calls it when it drops the model. */
  dispose?(): void;
}

/** The reason why an event was rejected. */
export interface Fault {
  /** A short, stable name for the kind of fault, which labels the rejection counter. */
  readonly code: string;
  /** Says what was found and, where possible, how to fix it. */
  readonly message: string;
}

/** Prometheus labels, by name. */
export type Labels = Readonly<Record<string, string>>;

export interface SignalKinds<Signal> {
  /** The labels of every kind of signal, so that each has a counter from the start. */
  readonly all: readonly Labels[];
  /** Returns the index in `all` of this signal's kind. */
  indexOf(signal: Signal): number;
}

/** A pipeline's quality measures, such as its accuracy so far. */
export interface Scorecard {
  /** Returns the summary that is printed after a replay. */
  text(): string;
  /**
   * Returns the values that Prometheus gets, as gauges named `signalbox_<pipeline>_<name>`. A service passes the time,
   * for values that depend on it.
   */
  measurements(nowMs?: number): Measurement[];
}

/** One sample of a Prometheus gauge. */
export interface Measurement {
  readonly name: string;
  readonly help: string;
  readonly labels?: Labels;
  readonly value: number;
}
