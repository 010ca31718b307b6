import { describeSource } from "../../core/contract/input-record.js";
import type { TableFindings } from "../../core/contract/table-findings.js";
import { isEventLog } from "../input/read-files.js";
import type { SeriesSummary } from "./series-profile.js";
import type { TrialReading } from "./trial-reading.js";

export interface InspectedColumn {
  /** From 1, as `--columns` counts. */
  readonly number: number;
  readonly heading: string;
  /** Null for a column that is ignored. */
  readonly role: string | null;
  readonly spelling: string | null;
}

export interface InspectedFile {
  readonly file: string;
  readonly format: string | null;
  readonly encoding: string | null;
  readonly layout: string | null;
  readonly timeZone: string | null;
  readonly columns: readonly InspectedColumn[];
  readonly notes: readonly string[];
}

export interface InspectedRejections {
  readonly code: string;
  readonly count: number;
  readonly examples: readonly string[];
}

/** What a reading came to. */
export interface ReadingSummary {
  readonly files: readonly InspectedFile[];
  readonly read: number;
  readonly accepted: number;
  readonly series: readonly SeriesSummary[];
  readonly firstEvents: readonly unknown[];
  readonly rejections: readonly InspectedRejections[];
  readonly warnings: readonly string[];
}

/** What `inspect --json` prints. */
export interface Inspection extends ReadingSummary {
  readonly pipeline: string;
  /** Null if the user named the pipeline. */
  readonly otherPipelines: readonly string[] | null;
  /** The flags that pin the reading, as a program would pass them, and a whole command with them for a shell. */
  readonly options: readonly string[] | null;
  readonly command: string | null;
  readonly error: string | null;
}

export function summaryOf(reading: TrialReading): ReadingSummary {
  const { findings, intake, files, error } = reading;
  const tableWarnings = [...findings].flatMap(([file, { warnings }]) =>
    [...warnings].map((each) => `${file}: ${each}`),
  );
  return {
    files: [...files.filter(isEventLog).map(inspectedLog), ...Array.from(findings, inspectedTable)],
    read: intake.readCount,
    accepted: intake.acceptedCount,
    series: Array.from(reading.series.values(), (profile) => profile.summary()),
    firstEvents: reading.firstEvents,
    rejections: Array.from(reading.rejections, ([code, { count, examples }]) => ({
      code,
      count,
      examples: examples.map(({ source, message }) => `${describeSource(source)}: ${message}`),
    })),
    warnings: [...tableWarnings, ...reading.warnings, ...(error ? [] : intake.advice(reading.screen.states()))],
  };
}

function inspectedTable([file, findings]: readonly [string, TableFindings]): InspectedFile {
  const { format = null, encoding = null, layout = null, timeZone = null } = findings;
  const columns = findings.columns.flatMap(({ heading, role = null, spelling = null }, index) => ({
    number: index + 1,
    heading,
    role,
    spelling,
  }));
  return { file, format, encoding, layout, timeZone, columns, notes: [...findings] };
}

function inspectedLog(file: string): InspectedFile {
  return {
    file,
    format: "JSON Lines",
    encoding: "UTF-8",
    layout: "a log, with one event a line",
    timeZone: "as each event states",
    columns: [],
    notes: [],
  };
}
