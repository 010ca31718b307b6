import { SECOND_MS } from "../../core/time/units.js";
import type { RecordFailure } from "../failures/record-failure.js";
import { NO_OUTPUTS, type Committed, type PartitionLog } from "../host/partition-log.js";
import type { PartitionSetup } from "../host/partition-setup.js";
import { SliceRunner } from "../host/slice-runner.js";
import { Outage } from "../outage.js";
import type { SnapshotWriter } from "../snapshots/snapshot-writer.js";
import { restoreItems } from "../views/restore-items.js";
import { EMPTY_VIEW } from "../views/view-store.js";
import { ignoreOutage, ViewWriter } from "../views/view-writer.js";
import { changedSettings, generationOf } from "./history.js";
import type { Remedy } from "./recovery-plan.js";
import { replaySilently, secondsLeft, type ReplayProgress } from "./silent-replay.js";
import type { StartingPoint } from "./starting-point.js";
import { takeOver } from "./takeover.js";

const PROGRESS_LOG_MS = 10 * SECOND_MS;

export interface Recovered {
  readonly runner: SliceRunner;
  readonly position: Required<Committed>;
  /** This is false for a group that has yet to make its first commit. */
  readonly isCommitted: boolean;
  /** Where the snapshot that it began from was taken. */
  readonly snapshotOffset: number;
  readonly writer: SnapshotWriter;
  readonly view: ViewWriter;
}

export interface RecoveryOptions {
  readonly remedy: Remedy | undefined;
  readonly suspects: RecordFailure | undefined;
  readonly signal: AbortSignal;
  /** By default the progress goes to the log. */
  readonly onProgress?: (progress: ReplayProgress) => void;
}

/** Brings the state from its starting point to the committed offset, and commits the history if that has changed. */
export async function recover(
  setup: PartitionSetup,
  log: PartitionLog,
  start: StartingPoint,
  { remedy, suspects, signal, onProgress = progressLogger(setup) }: RecoveryOptions,
): Promise<Recovered> {
  const { settings, metrics, logger } = setup;
  const { plan, committed, slots, processor, restoreMs } = start;
  const { history, previous, resumeAt } = plan;
  const startedMs = performance.now() - restoreMs;
  const position = { offset: resumeAt, history };
  explain(setup, start, remedy);
  metrics.committedOffset = resumeAt;

  // Checkpoints are valid only in the committed generation, so a new one is committed first. New settings are committed
  // last, so that a rollout which is called off meanwhile leaves no trace.
  const isNewGeneration = generationOf(history) !== generationOf(previous);
  const isStandby = history !== previous && !isNewGeneration;
  if (isNewGeneration) await log.commit(NO_OUTPUTS, position);
  else if (start.isSkipping) await log.commit(NO_OUTPUTS, { offset: resumeAt, history: previous });

  const view = await openView(setup, resumeAt);
  const runner = new SliceRunner(processor, { history, resumeAt, stuckMs: settings.stuckMs, suspects });
  const writer = slots.writerFor(plan, processor.store, false);
  await replaySilently({
    log,
    plan,
    runner,
    view,
    restoreMs,
    signal,
    async checkpoint(offset) {
      await writer.write({ offset, history, isStandby: isStandby || undefined }, view.save()).catch(ignoreOutage);
    },
    async takeOver(takeover) {
      const subjects = await takeOver(processor, log.signals, takeover, signal);
      const message = "Some subjects' last signals are no longer stored, so their decisions start afresh.";
      if (subjects > 0) logger.warn({ code: "signals-gone", subjects }, message);
    },
    onBatch(recordCount, progress) {
      metrics.replayed(recordCount, progress.remaining);
      onProgress(progress);
    },
  });
  view.offset = resumeAt;

  if (plan.carriesOn) {
    // The log cannot give this state again, so it must be stored before any signal depends on it.
    const { result } = await writer.write({ ...position, isStandby: true }, view.save());
    if (result !== "published") throw new Outage("The last owner replaced the snapshot during the recovery.");
    const message = `The log is no longer whole, so the state carries on from the snapshot at offset ${plan.replayFrom} under the new settings.`;
    logger.warn({ code: "state-carried-on", offset: plan.replayFrom }, message);
  }
  if (isStandby) {
    await log.commit(NO_OUTPUTS, position);
    const changes = changedSettings(previous.settings, history.settings);
    if (changes.length > 0)
      logger.warn({ code: "settings-changed", offset: resumeAt }, `From offset ${resumeAt} on, ${changes.join(", ")}.`);
  }
  if (history.policy !== previous.policy) {
    const change = history.policy ? "starts afresh" : "is switched off";
    logger.warn(
      { code: "policy-changed", offset: resumeAt },
      `From offset ${resumeAt} on, the rule that decides the signals ${change}.`,
    );
  }
  if (history !== previous) await slots.retireOther(plan).catch(ignoreOutage);
  await restoreItems(view, processor.store);

  const seconds = (performance.now() - startedMs) / SECOND_MS;
  metrics.recovered(seconds);
  const [fromSnapshot, replayed] = [plan.snapshot !== undefined, resumeAt - plan.replayFrom];
  logger.info({ offset: resumeAt, fromSnapshot, replayed, seconds }, "Partition recovered.");
  const isCommitted = committed !== undefined || isNewGeneration;
  return { runner, position, isCommitted, snapshotOffset: plan.replayFrom, writer, view };
}

function explain({ logger }: PartitionSetup, { plan, committed, slots }: StartingPoint, remedy?: Remedy): void {
  if (slots.snapshots.includes("damaged"))
    logger.warn({ code: "snapshot-damaged" }, "The snapshot is damaged, and is not used.");
  if (plan.remedied) logger.warn({ code: remedy }, `${plan.remedied} Going on, as --${remedy!} allows.`);
  else if (committed && !committed.history) {
    const message = `Something else set the group's offset. Signals go on from ${committed.offset}, sent before or not.`;
    logger.warn({ code: "offset-set" }, message);
  }
}

/** A view that shows records past `resumeAt` is of another log, and starts again. */
export async function openView({ pipeline, views, metrics }: PartitionSetup, resumeAt: number): Promise<ViewWriter> {
  const stored = (await views.load(metrics.partition).catch(ignoreOutage)) ?? EMPTY_VIEW;
  if (stored.offset > resumeAt) await views.clear(metrics.partition).catch(ignoreOutage);
  const items = pipeline.routes && (await views.items.load(metrics.partition).catch(ignoreOutage));
  return new ViewWriter(pipeline, views, metrics, stored.offset > resumeAt ? EMPTY_VIEW : stored, items);
}

function progressLogger({ logger }: PartitionSetup): (progress: ReplayProgress) => void {
  const startedMs = performance.now();
  let loggedMs = startedMs;
  return (progress) => {
    if (performance.now() - loggedMs < PROGRESS_LOG_MS) return;
    loggedMs = performance.now();
    logger.info({ ...progress, secondsLeft: secondsLeft(progress, loggedMs - startedMs) }, "Replaying the log.");
  };
}
