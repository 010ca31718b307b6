import { SignalboxError } from "../../core/errors.js";
import type { Persistent } from "../../core/state/archive.js";
import type { InputRecord } from "../../core/contract/input-record.js";
import { KeyedStore } from "./keyed-store.js";
import type { Fault, Input, Model, Pipeline, Plot } from "../../core/contract/pipeline.js";
import type { SetItem } from "../../core/contract/route.js";
import { Admission, type AdmissionResult } from "./admission.js";
import type { ControlEvent } from "./control.js";
import { blame } from "./failure-site.js";
import { ModelStore } from "./model-store.js";
import { checkedFault, rejectionOf, type Rejection } from "./rejection.js";
import { signalsOf } from "./signals-of.js";

export interface Outcome<Signal = unknown> {
  readonly signals: Signal[];
  readonly rejections: Rejection[];
  readonly plots: Plot[];
  /** By key and name, the last value of each item that was set since the key's last reset. */
  readonly items: ReadonlyMap<string, ReadonlyMap<string, unknown>>;
  /** The warnings that no earlier batch gave. */
  readonly warnings: string[];
  readonly resets: Reset[];
}

/** A reset, with its place among a batch's signals and plots. */
export interface Reset {
  /** Undefined for a reset of every key. */
  readonly key: string | undefined;
  readonly signalsBefore: number;
  readonly plotsBefore: number;
}

export interface ProcessOptions {
  /** Stands in for the timestamp of a record that has none. */
  readonly nowMs?: number;
  /** Whether the outcome is to have plots and items, which only a view needs. */
  readonly collectsPlots?: boolean;
  /** Whether the records came before the pipeline's policy took over. */
  readonly isPast?: boolean;
  /** What admission made of each record, if the caller has asked it already. */
  readonly admissions?: readonly AdmissionResult[];
  /** Wraps each call into the pipeline's code, such as to limit its time. */
  readonly guard?: <Result>(work: () => Promise<Result>) => Promise<Result>;
}

/** Inputs for the pipeline, with the record that each came from. */
interface Admitted<Event, State> {
  readonly inputs: Input<Event, State>[];
  readonly origins: InputRecord[];
}

/** Runs a pipeline over one partition's records. Every host is this, plus a source and a sink. */
export class Processor<Event = unknown, State extends Persistent = Persistent, Signal = unknown> {
  readonly store: KeyedStore<State>;
  private readonly admission: Admission<Event>;
  private readonly models: ModelStore;
  private readonly warned = new Set<string>();

  constructor(
    readonly pipeline: Pipeline<Event, State, Signal>,
    maxKeys: number,
  ) {
    const takesNone = (): Promise<Model> =>
      Promise.reject(new SignalboxError("bad-model", `${pipeline.name} takes no models.`));
    this.models = new ModelStore((text) => pipeline.loadModel?.(text) ?? takesNone());
    this.store = new KeyedStore((keyInfo) => pipeline.createState(keyInfo), maxKeys, this.models);
    this.admission = new Admission(pipeline);
  }

  /** Loads the published models that a restored snapshot holds. `process` does so too, if they are not loaded yet. */
  loadModels(): Promise<void> {
    return this.models.prepare();
  }

  /** Processes a batch. Calls must not overlap. If one throws, keys may be half changed and the store must be dropped. */
  async process(
    records: readonly InputRecord[],
    {
      nowMs = Infinity,
      collectsPlots = false,
      isPast = false,
      admissions,
      guard = (work) => work(),
    }: ProcessOptions = {},
  ): Promise<Outcome<Signal>> {
    await this.loadModels();
    const warnedBefore = this.warned.size;
    const warn = (message: string): void => void this.warned.add(message);
    const [plots, resets]: [Plot[], Reset[]] = [[], []];
    const plot = collectsPlots ? (each: Plot): void => void plots.push(each) : undefined;
    const items = new Map<string, Map<string, unknown>>();
    const keepsItems = collectsPlots && this.pipeline.routes !== undefined;
    const itemSetterOf =
      (key: string): SetItem =>
      (name, value) =>
        void items.set(key, (items.get(key) ?? new Map<string, unknown>()).set(name, value));
    const faults = new Map<InputRecord, Fault>();
    let signals: Signal[] = [];
    let next = 0;

    const inputOf = (record: InputRecord, event: Event, key: string): Input<Event, State> | undefined => {
      const state = this.store.open(key);
      const reject = (fault: Fault): void => void faults.set(record, checkedFault(fault));
      if (!state) {
        reject(this.tooManyKeys(key));
        return undefined;
      }
      const setItem = keepsItems ? itemSetterOf(key) : undefined;
      return { event, state, model: this.models.modelOf(key), isPast, warn, plot, setItem, reject };
    };

    /** Adds the record to `admitted` if it is an event, and returns it if it is a control event. */
    const admit = (place: number, admitted: Admitted<Event, State>): ControlEvent | undefined => {
      const record = records[place]!;
      let key: string | undefined;
      try {
        const result =
          (admissions?.[place] as AdmissionResult<Event> | undefined) ?? this.admission.check(record, nowMs);
        if (result.kind === "control") return result.event;
        if (result.kind === "fault") return void faults.set(record, result.fault);
        const input = inputOf(record, result.event, (key = result.key));
        if (input) admitted.origins[admitted.inputs.push(input) - 1] = record;
        return undefined;
      } catch (error) {
        throw blame(error, { pipelineName: this.pipeline.name, source: record.source, key });
      }
    };

    /** Runs the pipeline over the records up to the next control event, and returns that event. */
    const runToControl = async (): Promise<ControlEvent | undefined> => {
      const admitted: Admitted<Event, State> = { inputs: [], origins: [] };
      let control: ControlEvent | undefined;
      while (next < records.length && !control) control = admit(next++, admitted);
      signals = signals.concat(await signalsOf(this.pipeline, admitted.inputs, admitted.origins));
      return control;
    };

    while (next < records.length) {
      const control = await guard(runToControl);
      if (control?.type === "reset") {
        resets.push({ key: control.key, signalsBefore: signals.length, plotsBefore: plots.length });
        if (control.key === undefined) items.clear();
        else items.delete(control.key);
      }
      const fault = control && (await this.applyControl(control));
      if (fault) faults.set(records[next - 1]!, fault);
    }

    // Rejections follow the order of the log, whichever stage found each fault.
    const rejected = faults.size === 0 ? [] : records.filter((record) => faults.has(record));
    return {
      signals,
      plots,
      items,
      resets,
      rejections: rejected.map((record) => rejectionOf(record, faults.get(record)!)),
      warnings: [...this.warned].slice(warnedBefore),
    };
  }

  /** Frees the memory of published models. */
  dispose(): void {
    this.models.dispose();
  }

  private async applyControl(event: ControlEvent): Promise<Fault | undefined> {
    if (event.type === "model") {
      this.store.willChangeShared();
      return this.models.receive(event, this.store.maxKeys);
    }
    for (const key of event.key === undefined ? this.store.keys() : [event.key]) this.store.reset(key);
    return undefined;
  }

  private tooManyKeys(key: string): Fault {
    return {
      code: "too-many-keys",
      message: `${JSON.stringify(key)} is new, and its partition already has ${this.store.maxKeys} keys. Reset dead keys, or raise --max-keys.`,
    };
  }
}
