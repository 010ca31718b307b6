import type { ConfiguredPipeline } from "../../core/contract/configured-pipeline.js";
import type { InputRecord } from "../../core/contract/input-record.js";
import { TableFindings } from "../../core/contract/table-findings.js";
import { SignalboxError } from "../../core/errors.js";
import { formatIsoTime } from "../../core/time/iso.js";
import { blaming, failureSiteOf } from "../../runtime/processing/failure-site.js";
import type { Rejection } from "../../runtime/processing/rejection.js";
import { Screen } from "../../runtime/processing/screen.js";
import type { LogPiece } from "../../runtime/replay/event-log.js";
import { Intake } from "../input/intake.js";
import { readFiles } from "../input/read-files.js";
import { Progress } from "../output/terminal.js";
import { EventDigest } from "./event-digest.js";
import { SeriesProfile } from "./series-profile.js";

const EVENTS_SHOWN = 5;
const EXAMPLES_KEPT = 3;

/** One pipeline's reading of some files. It can pause, and keeps what it understood if it fails. */
export class TrialReading {
  readonly findings = new Map<string, TableFindings>();
  readonly firstEvents: unknown[] = [];
  readonly series = new Map<string, SeriesProfile>();
  readonly rejections = new Map<string, { count: number; examples: Rejection[] }>();
  readonly warnings: string[] = [];
  readonly digest = new EventDigest();
  readonly intake: Intake;
  readonly screen: Screen;
  error: Error | undefined;
  private readonly pieces: AsyncGenerator<LogPiece>;
  private readonly startedMs = Date.now();

  constructor(
    readonly configured: ConfiguredPipeline,
    readonly files: readonly string[],
    maxKeys: number,
  ) {
    const keep = (file: string, findings: TableFindings | readonly string[]): void => this.keep(file, findings);
    this.intake = new Intake(configured.pipeline, files, configured.sideTables);
    this.screen = new Screen(configured.pipeline, maxKeys, { collectsAccepted: true });
    this.pieces = this.intake.counted(readFiles(configured, files, formatIsoTime, { onOpen: keep, explain: keep }));
  }

  get name(): string {
    return this.configured.pipeline.name;
  }

  /** Reads on until this many events have been read in all, or to the end. */
  async readUpTo(eventCount: number): Promise<void> {
    const progress = new Progress("Read");
    try {
      while (!this.error && this.intake.readCount < eventCount) {
        const next = await this.pieces.next();
        if (next.done) return;
        if (!("kind" in next.value)) progress.advance(await this.take(next.value));
        else if (next.value.kind === "partition") this.screen.startPartition();
      }
    } catch (error) {
      if (!(error instanceof SignalboxError || failureSiteOf(error))) throw error;
      this.error = error as Error;
    }
  }

  async close(): Promise<void> {
    await this.pieces.return(undefined);
  }

  private async take(records: readonly InputRecord[]): Promise<number> {
    const { accepted, rejections, warnings } = await this.screen.check(records, { nowMs: this.startedMs });
    this.digest.add(records);
    this.warnings.push(...warnings);
    this.intake.addRejections(rejections);
    for (const rejection of rejections) {
      const kind = this.rejections.get(rejection.code) ?? { count: 0, examples: [] };
      if (kind.count++ < EXAMPLES_KEPT) kind.examples.push(rejection);
      this.rejections.set(rejection.code, kind);
    }
    for (const record of records) {
      if (this.firstEvents.length === EVENTS_SHOWN) break;
      const event = eventIn(record);
      if (event !== undefined) this.firstEvents.push(event);
    }
    blaming(this.name, () => accepted.forEach((event) => this.measure(event)));
    return records.length;
  }

  private measure(event: unknown): void {
    const { pipeline } = this.configured;
    const name = pipeline.inputGuide?.seriesOf?.(event) ?? pipeline.keyOf(event);
    let profile = this.series.get(name);
    if (!profile) this.series.set(name, (profile = new SeriesProfile(name)));
    profile.add(pipeline.timeMsOf(event), pipeline.inputGuide?.isPeriodic?.(event) ?? true);
  }

  private keep(file: string, findings: TableFindings | readonly string[]): void {
    if ("warnings" in findings) return void this.findings.set(file, findings);
    const known = this.findings.get(file) ?? new TableFindings();
    for (const note of findings) known.add(note);
    this.findings.set(file, known);
  }
}

/** Returns undefined for a record that could not be decoded, which is shown among the rejections. */
function eventIn(record: InputRecord): unknown {
  if (record.kind === "row") return record.fault ? undefined : record.event;
  try {
    return JSON.parse(String(record.value));
  } catch {
    return undefined;
  }
}
