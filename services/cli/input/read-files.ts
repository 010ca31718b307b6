import { UsageError } from "../../core/errors.js";
import { MAX_LINE_BYTES, piecesOf, type LogPiece } from "../../runtime/replay/event-log.js";
import type { LineRecord } from "../../core/contract/input-record.js";
import type { ConfiguredPipeline, TableReading, TimeWriter } from "../../core/contract/configured-pipeline.js";
import { assertReadable, readBytes, STANDARD_INPUT } from "../../io/tables/files/file-bytes.js";
import { containerOf } from "../../io/tables/files/table-text.js";
import { readLines } from "../../io/tables/files/lines.js";
import { tablesOnlyFormOf } from "../../core/contract/tables-only-form.js";
import { note } from "../output/terminal.js";
import type { TableFindings } from "../../core/contract/table-findings.js";

const explained = new Set<string>();
/** The warnings of each file that have been shown. A warning may come only when a late row is read. */
const shownWarnings = new Map<TableFindings, { file: string; count: number }>();

/** Reads files in the order given. Neighbouring tables are read together, so that the pipeline can merge them. */
export async function* readFiles(
  configured: Pick<ConfiguredPipeline, "readTables" | "sideTables">,
  files: readonly string[],
  writeTime: TimeWriter,
  listener: Omit<TableReading, "writeTime"> = { explain },
): AsyncGenerator<LogPiece> {
  const { sideTables = [] } = configured;
  for (const file of [...files, ...sideTables]) await assertReadable(await containerOf(file));
  if (sideTables.length > 0 && files.every(isEventLog)) {
    throw new UsageError(
      `${sideTables.join(" and ")} can be merged only with tables. Put its events in the log itself.`,
    );
  }
  const reading = { writeTime, ...listener };
  let tables: string[] = [];
  for (const file of files) {
    if (isEventLog(file)) {
      if (tables.length > 0) yield* configured.readTables(tables, reading);
      tables = [];
      yield* readEventLog(file);
    } else {
      tables.push(file);
    }
  }
  if (tables.length > 0) yield* configured.readTables(tables, reading);
  for (const [findings, { file }] of shownWarnings) warn(file, findings);
  shownWarnings.clear();
}

/** Prints what was recognised in a file. Files that are read alike, such as one vendor's, get one line between them. */
function explain(file: string, findings: TableFindings | readonly string[]): void {
  const text = [...findings].join("; ");
  if (!explained.has(text)) note(`${file}: ${text}.`);
  explained.add(text);
  if ("warnings" in findings) warn(file, findings);
}

function warn(file: string, findings: TableFindings): void {
  const warnings = [...findings.warnings];
  for (const warning of warnings.slice(shownWarnings.get(findings)?.count)) note(`Warning: ${file}: ${warning}`);
  shownWarnings.set(findings, { file, count: warnings.length });
}

/** Returns the cheapest form of the pipeline that can replay these files. */
export function formFor<Some extends object>(pipeline: Some, files: readonly string[]): Some {
  return files.some(isEventLog) ? pipeline : tablesOnlyFormOf(pipeline);
}

export function isEventLog(file: string): boolean {
  return file === STANDARD_INPUT || /\.(jsonl|ndjson)(\.gz)?$/i.test(file);
}

async function* readEventLog(file: string): AsyncGenerator<LogPiece> {
  for await (const lines of readLines(readBytes(file), MAX_LINE_BYTES)) {
    yield* piecesOf(
      lines.map(({ line, bytes }): LineRecord => ({ kind: "line", source: { file, line }, value: bytes })),
    );
  }
}
