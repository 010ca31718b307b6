import type { Persistent } from "../state/archive.js";
import type { LiveFeed } from "./live-feed.js";
import type { RowRecord } from "./input-record.js";
import type { LearningSettings, Pipeline } from "./pipeline.js";
import type { TableFindings } from "./table-findings.js";

export interface SignalTable<Signal> {
  /** Each column's heading, with its width in characters. */
  readonly widths: Readonly<Record<string, number>>;
  /** The headings of columns that are left out until a signal has a cell for them that is not empty. */
  readonly optionalColumns?: readonly string[];
  cellsOf(signal: Signal): string[];
}

/** A pipeline that was built with the user's settings, and the ways to get events for it. */
export interface ConfiguredPipeline<Signal = unknown> {
  readonly pipeline: Pipeline<unknown, Persistent, Signal>;
  /** Builds the pipeline with other learning settings, to replay a log that was served under several. */
  readonly withLearningSettings?: (learningSettings: LearningSettings) => Promise<Pipeline>;
  /** Further files that the settings name. `readTables` merges their events in. */
  readonly sideTables?: readonly string[];
  /** Reads the events in these table files, in the order in which the pipeline should see them. */
  readTables(files: readonly string[], reading: TableReading): AsyncIterable<RowRecord[]>;
  /** Opens a live feed from these sources, or returns undefined if they are files. */
  openFeed?(sources: readonly string[]): Promise<LiveFeed | undefined>;
  /** Generates seeded, synthetic events in time order. */
  simulate(simulation: Simulation): Iterable<object>;
  /** Returns what the demo should say of this pipeline, if anything. */
  demoNotice?(source: DemoSource): string | undefined;
  readonly featureTable?: () => Promise<FeatureTable>;
}

/** What a demo is playing. */
export interface DemoSource {
  /** False for the user's own files. */
  readonly isSimulated: boolean;
}

/** What `signalbox features` writes: a pipeline whose signals are rows, and their text. */
export interface FeatureTable<Row = unknown> {
  readonly pipeline: Pipeline<unknown, Persistent, Row>;
  /** Is called for each batch in turn, so the first call may add a header. */
  toText(rows: readonly Row[]): string;
}

export interface TableReading {
  readonly writeTime: TimeWriter;
  /** Is called before a table is read. Its findings fill in from then on, so they can be shown even if reading fails. */
  readonly onOpen?: (file: string, findings: TableFindings) => void;
  /** Is called with what was recognised in each file, such as its columns, so that it can be shown to the user. */
  readonly explain?: (file: string, findings: TableFindings | readonly string[]) => void;
}

/**
 * Formats the time of an event that is read from a table. Events that are sent get ISO 8601 text, while those that go
 * straight to a pipeline can keep epoch milliseconds.
 */
export type TimeWriter = (timeMs: number) => string | number;

export interface Simulation {
  readonly seed: number;
  readonly startMs: number;
  readonly endMs: number;
}
