import { SignalboxError, UsageError } from "../../core/errors.js";
import type { LogPiece, PartitionStart } from "../../runtime/replay/event-log.js";
import { EventEncoder } from "../../runtime/processing/event-encoder.js";
import { recordsOf, type InputRecord } from "../../core/contract/input-record.js";
import type { ConfiguredPipeline } from "../../core/contract/configured-pipeline.js";
import { count, fixed } from "../../core/text/number-format.js";
import { formatIsoTime } from "../../core/time/iso.js";
import { DAY_MS, MINUTE_MS } from "../../core/time/units.js";
import { configure } from "../options/configure.js";
import { openDestination, type Destination } from "../feeding/destination.js";
import { FileCheck } from "../feeding/file-check.js";
import { atSpeed, paced, type Schedule } from "../feeding/pacing.js";
import type { Invocation } from "../options/invocation.js";
import type { Options } from "../options/option-table.js";
import { Intake } from "../input/intake.js";
import { readFiles } from "../input/read-files.js";
import { RejectionReport } from "../output/rejection-report.js";
import { note, Progress } from "../output/terminal.js";

const SIMULATED = "simulated";
const DEFAULT_MINUTES = 5000;

export async function run(invocation: Invocation): Promise<void> {
  const {
    args: [name, ...files],
    options,
  } = invocation;
  const configured = await configure(name!, invocation);
  const isSimulated = files.includes(SIMULATED);
  if (isSimulated && files.length > 1) throw new UsageError("Feed the simulator and files with separate commands.");
  if (options.follow && !isSimulated) throw new UsageError(`--follow is for the source "${SIMULATED}".`);

  const live = await configured.openFeed?.(files);
  if (live && options.speed !== undefined) throw new UsageError("--speed is for files and the simulator.");

  const report = await RejectionReport.open(options.rejected, [...files, ...(configured.sideTables ?? [])]);
  const destination = await openDestination(configured.pipeline.name, invocation);
  const encoder = new EventEncoder(configured.pipeline, options.warmUp ? { warmUp: true } : undefined);
  const schedule = scheduleFor(options);
  const progress = new Progress("Sent");
  const intake = new Intake(configured.pipeline, files, configured.sideTables);
  const check = live || isSimulated ? undefined : new FileCheck(configured.pipeline, intake);
  const watched =
    options.follow && options.metricsPort !== undefined
      ? await (await import("../feeding/watch-feed.js")).watchFeed(configured.pipeline.name, SIMULATED, options)
      : undefined;
  watched?.monitor.connected();

  async function send(records: readonly InputRecord[]): Promise<number> {
    // A simulator's events are prepared ahead of their time, and sent only when it has come.
    const admissions = encoder.admit(records, isSimulated ? Infinity : Date.now());
    const { events, rejections } = encoder.encodeAdmitted(records, admissions);
    await report.add((await check?.rejectionsOf(records, admissions, rejections)) ?? rejections);
    for await (const due of paced(events, schedule)) {
      await destination.send(due);
      progress.advance(due.length);
      watched?.monitor.sent(due.length, 0);
    }
    return rejections.length;
  }

  try {
    if (live) {
      await (await import("../feeding/feed-live.js")).feedLive(live, configured.pipeline, destination, options, send);
    } else {
      for await (const piece of isSimulated
        ? simulate(configured, options)
        : intake.counted(readFiles(configured, files, formatIsoTime))) {
        if (!("kind" in piece)) await send(piece);
        else if (piece.kind === "partition") {
          encoder.controlPartition = matchPartition(piece, destination);
          check?.startPartition();
        }
      }
    }
  } finally {
    watched?.close();
    await destination.close?.();
  }
  const summary = await report.finish();
  note(
    `Sent ${count(progress.count, "event")} to ${destination.name} in ${fixed(progress.seconds, 1)} s. ${check?.conclude(summary, options.dryRun) ?? summary}`,
  );
}

function simulate(
  configured: ConfiguredPipeline,
  { seed, minutes = DEFAULT_MINUTES, follow }: Options,
): Iterable<LogPiece> {
  note(`These events are simulated, from seed ${seed}.`);
  const nowMs = Math.floor(Date.now() / MINUTE_MS) * MINUTE_MS;
  const pastMs = nowMs - minutes * MINUTE_MS;
  // A followed simulation starts at midnight, so that a feed which is restarted that day repeats the same events.
  const span = follow
    ? { startMs: Math.floor(pastMs / DAY_MS) * DAY_MS, endMs: Infinity }
    : { startMs: pastMs, endMs: nowMs };
  return recordsOf(configured.simulate({ seed, ...span }), SIMULATED);
}

function scheduleFor({ speed, follow }: Options): Schedule {
  const asked: Schedule = speed === undefined ? () => -Infinity : atSpeed(speed);
  return follow ? (timeMs) => Math.max(asked(timeMs), timeMs) : asked;
}

function matchPartition({ partition, of }: PartitionStart, { name, partitionCount }: Destination): number {
  if (partitionCount === "any" || partitionCount === of) return partition;
  const reason = partitionCount === "hidden" ? "--url cannot choose one" : `${name} has ${partitionCount}`;
  throw new SignalboxError(
    "partition-mismatch",
    `This log was exported from ${of} partitions and depends on them, but ${reason}. Feed it to a topic with ${of}.`,
  );
}
