import { EmptyError, Observable } from "rxjs";
import type { ZodObject } from "zod";
import type { KeyInfo, LearningSettings, Migration, Pipeline } from "../../core/contract/pipeline.js";
import { DEFAULT_VIEW_LIMITS } from "../../core/contract/default-view.js";
import { SignalboxError } from "../../core/errors.js";
import { OPERATOR_SETTING_PREFIX, type OperatorDeclaration } from "../../core/operators/keyed/keyed-context.js";
import { loadState } from "../../core/state/archive-reader.js";
import { saveState } from "../../core/state/archive-writer.js";
import { EARLIEST_TIME_MS, LATEST_TIME_MS } from "../../core/time/iso.js";
import type { PipeSpec, SignalIdentity } from "../pipeline-spec.js";
import { learningSettingsOf } from "../text-settings.js";
import { badPipeline } from "../validate.js";
import { KeyState } from "./key-state.js";
import { layoutOf } from "./pipe-layout.js";
import { PipeRun, type Lags, type Pipe } from "./pipe-run.js";
import { pipeScorecard } from "./pipe-scorecard.js";
import { signalOf } from "./signal.js";

type Settings = Readonly<Record<string, unknown>>;
type Spec = PipeSpec<unknown, object, ZodObject, Settings, unknown>;
type PipePipeline = Pipeline<unknown, KeyState, SignalIdentity>;

/** Builds the `Pipeline` that the short form of `definePipeline` stands for. */
export function pipelineOfPipe(spec: Spec, settings: Settings): PipePipeline {
  const pipe: Pipe = (events, context) => spec.pipe(events, { ...context, settings });
  const { operators, lags } = layoutOf(pipe);
  const timed = operators.find(({ graceMs }) => graceMs !== undefined);
  if (timed && !spec.timeMsOf) throw badPipeline(`${timed.name} works on event time, so ${spec.name} needs timeMsOf.`);

  const subjectOf = (signal: SignalIdentity): string => textOf(spec.subjectOf ? spec.subjectOf(signal) : signal.key);
  const createState = (keyInfo: KeyInfo): KeyState =>
    new KeyState(keyInfo, () => ({
      operators: Object.fromEntries(operators.map((operator) => [operator.name, operator.createState()])),
      state: spec.createState?.(settings, keyInfo),
    }));
  const migrationOf =
    (migrate: (state: never, keyInfo: KeyInfo) => unknown): Migration =>
    (saved, keyInfo) => {
      const keyState = loadState(createState(keyInfo), saved);
      keyState.value.state = migrate(keyState.value.state as never, keyInfo);
      return saveState(keyState);
    };

  return {
    name: spec.name,
    eventSchema: spec.eventSchema,
    rejectionCodes: [...new Set([spec, ...operators].flatMap(({ rejectionCodes = [] }) => rejectionCodes))],
    learningSettings: { ...ownLearningSettings(spec, settings), ...operatorSettings(operators) },
    stateVersion: spec.stateVersion ?? 1,
    migrations: Object.fromEntries(
      Object.entries(spec.migrations ?? {}).map(([version, migrate]) => [version, migrationOf(migrate)]),
    ),

    keyOf: (event) => spec.keyOf(event),
    timeMsOf: (event) => spec.timeMsOf?.(event),
    isSafeToRepeat: (event) => spec.isSafeToRepeat?.(event) ?? false,
    subjectOf,
    createState,
    process: processWith(pipe, lags, spec, timed !== undefined),

    scorecard: (keyStates) =>
      pipeScorecard([...keyStates], operators, (states) => ({
        text: () => spec.scorecard?.(states, settings) ?? "",
        measurements: () => spec.metrics?.(states, settings) ?? [],
      })),
    view: {
      ...DEFAULT_VIEW_LIMITS,
      filters: { key: "The key.", subject: "What the signal is about." },
      subjectOf: (signal) => (spec.subjectOf ? `${signal.key}/${subjectOf(signal)}` : subjectOf(signal)),
      keyOf: ({ key }) => key,
      valuesOf: (signal, filter) => [filter === "key" ? signal.key : subjectOf(signal)],
    },
    routes: spec.routes,
    inputGuide: { cures: spec.cures },
  };
}

function processWith(pipe: Pipe, lags: Lags, spec: Spec, needsTime: boolean): PipePipeline["process"] {
  return (inputs) =>
    new Observable((subscriber) => {
      const run = new PipeRun(lags);
      const fail = (error: unknown): void => subscriber.error(error instanceof EmptyError ? emptyBatch() : error);
      const guarded =
        <Value>(work: (value: Value) => void) =>
        (value: Value): void => {
          try {
            if (!subscriber.closed) work(value);
          } catch (error) {
            fail(error);
          }
        };
      run.start(pipe, { next: guarded((result) => subscriber.next(signalOf(result, run.input.state))), error: fail });
      return inputs.subscribe({
        next: guarded((input) => {
          const timeMs = spec.timeMsOf?.(input.event) ?? NaN;
          const hasTime = isTime(timeMs);
          input.state.countEvent(hasTime ? timeMs : NaN);
          if (!needsTime || hasTime) run.push(input, timeMs);
          else
            input.reject({
              code: "invalid",
              message: `timeMsOf gave ${textOf(timeMs)}, which is not epoch milliseconds. Parse the time with timeField.`,
            });
        }),
        error: fail,
        complete() {
          guarded((finished: PipeRun) => finished.finish())(run);
          subscriber.complete();
        },
      });
    });
}

function emptyBatch(): SignalboxError {
  return new SignalboxError(
    "closure-state",
    "An RxJS operator such as first, last or single found no event. It sees only one batch, of all keys. Use filter, with scanByKey or the key's state.",
  );
}

function ownLearningSettings({ settingsSchema, statelessSettings = [] }: Spec, settings: Settings): LearningSettings {
  const names = Object.keys(settingsSchema?.shape ?? {}).filter((name) => !statelessSettings.includes(name));
  return learningSettingsOf(Object.fromEntries(names.map((name) => [name, settings[name]])));
}

/** An operator that is added, removed or resized then makes the host learn again, as a changed setting does. */
function operatorSettings(operators: readonly OperatorDeclaration[]): LearningSettings {
  const describe = ({ options = {} }: OperatorDeclaration): string =>
    Object.entries(options)
      .flatMap(([name, value]) => (value === undefined ? [] : `${name}=${value}`))
      .join(" ") || "present";
  return Object.fromEntries(operators.map((operator) => [OPERATOR_SETTING_PREFIX + operator.name, describe(operator)]));
}

// A module runs with no type check, so these values may be of any type.

function isTime(value: unknown): boolean {
  return typeof value === "number" && value >= EARLIEST_TIME_MS && value <= LATEST_TIME_MS;
}

function textOf(value: unknown): string {
  return String(value);
}
