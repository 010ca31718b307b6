import { ignoreElements, map, type Observable } from "rxjs";
import type { InputRecord } from "../../core/contract/input-record.js";
import type { Input, Pipeline } from "../../core/contract/pipeline.js";
import type { Persistent } from "../../core/state/archive.js";
import { Processor, type Outcome, type ProcessOptions } from "./processor.js";

type AnyInput = Input<unknown, Persistent>;

export interface Screened extends Pick<Outcome, "rejections" | "warnings"> {
  /** With `collectsAccepted`, the events that passed, as the pipeline's schema parsed them. */
  readonly accepted: unknown[];
}

/** Finds what a service that starts empty would reject, by running no more of a pipeline than can reject. */
export class Screen {
  private readonly pipeline: Pipeline;
  private processor: Processor;
  private readonly earlierStates: Persistent[][] = [];
  private readonly passing = new Set<AnyInput>();

  constructor(
    whole: Pipeline,
    private readonly maxKeys: number,
    { collectsAccepted = false } = {},
  ) {
    const { inputGuide } = whole;
    const process = (inputs: Observable<AnyInput>): Observable<never> => {
      const watched = collectsAccepted ? inputs.pipe(map((input) => this.watched(input))) : inputs;
      return (inputGuide?.screen?.(watched) ?? whole.process(watched)).pipe(ignoreElements());
    };
    // A user's pipeline may be an instance of a class, whose methods a copy would lose.
    this.pipeline = Object.create(whole, { process: { value: process } }) as Pipeline;
    this.processor = new Processor(this.pipeline, maxKeys);
  }

  async check(records: readonly InputRecord[], options: ProcessOptions): Promise<Screened> {
    this.passing.clear();
    const { rejections, warnings } = await this.processor.process(records, options);
    return { rejections, warnings, accepted: Array.from(this.passing, ({ event }) => event) };
  }

  /** The records that follow share no state with those before. */
  startPartition(): void {
    this.earlierStates.push(this.processor.store.states());
    this.processor.dispose();
    this.processor = new Processor(this.pipeline, this.maxKeys);
  }

  states(): Persistent[] {
    return [...this.earlierStates.flat(), ...this.processor.store.states()];
  }

  private watched(input: AnyInput): AnyInput {
    this.passing.add(input);
    return {
      ...input,
      reject: (fault) => {
        this.passing.delete(input);
        input.reject(fault);
      },
    };
  }
}
