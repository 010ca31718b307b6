import type { ConfiguredPipeline } from "../core/contract/configured-pipeline.js";
import type { MessageRecord } from "../core/contract/input-record.js";
import type { Pipeline } from "../core/contract/pipeline.js";
import type { OptionSpec } from "../core/options/option-spec.js";
import type { Persistent } from "../core/state/archive.js";

/** A command that a pipeline adds to the command line. */
export interface PipelineCommand<Options = Readonly<Record<string, unknown>>> {
  /** The command's name and arguments, such as `report <kind> [files...]`. */
  readonly usage: string;
  readonly help: string;
  readonly options: Readonly<Record<string, OptionSpec>>;
  /** Whether it takes the flags that reach the pipeline's signals on Kafka. */
  readonly readsSignals?: boolean;
  run(context: CommandContext<Options>): Promise<void>;
}

/** What the command line gives a pipeline's command. */
export interface CommandContext<Options> {
  readonly args: readonly string[];
  /** The command's own options, from flags, variables or the config file. */
  readonly options: Options;
  /** The pipeline's settings, as they were given. */
  readonly settings: Readonly<Record<string, unknown>>;
  /** When the command began, in epoch milliseconds. An event that is dated well after that is a mistake. */
  readonly startedMs: number;
  /** Whether an option came as a flag. A variable or a config file may be meant for another command. */
  readonly isFlag: (option: string) => boolean;
  /** Writes lines of results to standard output. */
  readonly write: (lines: readonly string[]) => Promise<void>;
  /** Writes anything else to standard error. */
  readonly note: (text: string) => void;
  /** Shows how far a long job has come, in a line that the next one replaces. */
  readonly showProgress: (text: string) => void;
  /**
   * Checks that a file can be written and is none of `inputs`, nor another file that the command line names. The function
   * that it returns writes the file whole or not at all.
   */
  readonly openOutput: (file: string, inputs: readonly string[]) => Promise<(content: string) => Promise<void>>;
  readonly replay: <State extends Persistent, Signal>(job: ReplayJob<State, Signal>) => Promise<Replayed<State>>;
  /** Opens the pipeline's committed signals. It is undefined unless `--brokers` is set. */
  readonly openSignals: (() => Promise<StoredSignals>) | undefined;
}

export interface ReplayJob<State extends Persistent, Signal> {
  readonly pipeline: Pipeline<unknown, State, Signal>;
  readonly reader: Pick<ConfiguredPipeline, "readTables" | "sideTables">;
  readonly files: readonly string[];
  /** Other files that the command reads, which `--rejected` must not overwrite. */
  readonly otherInputs?: readonly string[];
  /** Returns how many rows the reader has accepted by itself, without making events of them. */
  directCount?(): number;
  /** Takes each batch's signals, and returns how many events they stand for, which is shown as progress. */
  take(signals: readonly Signal[]): number | Promise<number>;
}

export interface Replayed<State> {
  readonly states: State[];
  readonly seconds: number;
  /** A sentence on what was rejected, with lines of advice below it if much was rejected or held. */
  readonly rejectionSummary: string;
}

export interface StoredSignals {
  readonly name: string;
  /** Each reads one partition, up to where it ended when it was opened. */
  readonly partitions: readonly (() => AsyncIterable<readonly MessageRecord[]>)[];
}
